"""The rule templates of Ngai and Florian's fnTBL, such as `pos_0 word_-1 pos:[1,3] => pos`.

A line has its predicates, an arrow and the target. Each predicate tests a feature at an offset or
in a range, and gets a value of its own in a rule. A line `name = predicate` defines `$name`.
"""

import re
from collections.abc import Iterator, Mapping

from mutbl import progress
from mutbl.corpus.data import TAG, WORD
from mutbl.errors import error_at
from mutbl.language.conditions import At, Equals, Place, Var, offset_range
from mutbl.language.limits import MAX_CONDITIONS, MAX_OFFSET, MAX_TEMPLATES
from mutbl.language.terms import Scope, Template, variables_of

Item = tuple[str, Place]  # what stands between spaces, and where

_ARROW = "=>"
_OLD, _NEW = Var("A"), Var("B")

# A comment, a definition or a template. None of them can begin a file in mutbl's own notation,
# where a named set starts with a brace and ends with a full stop or on a later line.
_FIRST_LINE = re.compile(r"#.*|\w+\s+=\s+(?!\{(.*\}\.|.*,$|$))\S+|[^%'/#.]*=>[^%'/#.]*(#.*)?")
_ITEM = re.compile(r"#.*|=>|(?:(?!=>)\S)+")
_OFFSET = r"([+-]?[0-9]{1,9})"
_PREDICATE = re.compile(rf"([^:]+?)(?:_{_OFFSET}|:\[{_OFFSET},{_OFFSET}\])?")

# The predicates that no condition means exactly, what they test, and the features that come close.
_OTHERS = {
    r"::~~": ("an ending", "suffix or suffix1 to suffix4"),
    r"::\d+~~": ("a beginning", "prefix or prefix1 to prefix4"),
    r"::--": ("an ending to remove", "delete_suffix"),
    r"::\d+--": ("a beginning to remove", "delete_prefix"),
    r"::\+\+": ("an ending to add", "add_suffix"),
    r"::\d+\+\+": ("a beginning to add", "add_prefix"),
    r"::\d+<>": ("a part of a word", "char"),
    r"\^\^": ("words seen together", "seen_after or seen_before"),
    r"^\{": ("any of several features", "a template for each"),
}


def fntbl_templates(text: str, source: str, scope: Scope) -> list[Template] | None:
    """Return the templates of a text in fnTBL's notation, or None if it is in another."""
    if not _FIRST_LINE.fullmatch(text.lstrip().partition("\n")[0].rstrip()):
        return None
    templates: list[Template] = []
    target = None
    for predicates, (name, place) in _statements(text, source):
        # fnTBL always names its target. A corpus whose target is just tag takes the file's name.
        is_unnamed = scope.target in (None, TAG) and name not in scope.features
        target = target or (name if is_unnamed else scope.target)
        if name not in (TAG, target):
            raise place.error(Scope(target).refusal(name))
        if len(templates) == MAX_TEMPLATES:
            raise place.error(f"more than {MAX_TEMPLATES} templates")
        if len(predicates) > MAX_CONDITIONS:
            raise place.error(f"more than {MAX_CONDITIONS} conditions in one template")
        own = scope._replace(target=name if name != TAG else target)
        templates.append(_template(f"t{len(templates) + 1}", predicates, own))
    if not templates:
        raise error_at(source, None, "no template; one of fnTBL's looks like: pos_0 pos_-1 => pos")
    if scope.target:
        guess = f", with {target} for the column {scope.target}" * (target != scope.target)
        progress.note(f"Templates: read as fnTBL's{guess}")
    return templates


def _statements(text: str, source: str) -> Iterator[tuple[list[Item], Item]]:
    """Yield the predicates and the target of each template, with every `$name` written out."""
    defined: dict[str, str] = {}
    for number, line in enumerate(text.split("\n"), 1):
        found = (each for each in _ITEM.finditer(line) if not each[0].startswith("#"))
        items = [(each[0], Place(source, number, each.start() + 1, line)) for each in found]
        words = [word for word, _ in items]
        if len(words) == 3 and words[1] == "=":
            defined[f"${words[0]}"] = words[2]
        elif _ARROW in words[:-2]:
            extra = items[words.index(_ARROW) + 2][1]
            raise extra.error("a rule changes one column, so a template can have only one target")
        elif words[-2:-1] == [_ARROW]:
            *predicates, _, target = (_written_out(item, defined) for item in items)
            yield predicates, target
        elif words:
            raise items[-1][1].error("a template of fnTBL ends with => and the target")


def _written_out(item: Item, defined: Mapping[str, str]) -> Item:
    word, place = item
    if word.startswith("$") and word not in defined:
        raise place.error(f"no earlier line defines {word}")
    return defined.get(word, word), place


def _template(name: str, predicates: list[Item], scope: Scope) -> Template:
    """The target at offset 0 is the old tag. Without that, a rule changes any tag."""
    tested = {_tested(*predicate, scope): predicate[1] for predicate in predicates}
    source = _OLD if tested.pop((TAG, (0,)), None) else None
    conditions = tuple(
        At(Equals(feature, _variable(number)), offsets, place)
        for number, ((feature, offsets), place) in enumerate(tested.items())
    )
    return Template(name, variables_of(source, _NEW, conditions), source, _NEW, conditions)


def _variable(number: int) -> Var:
    """Return C, D and so on to Z, and then C1."""
    lap, letter = divmod(number, 24)
    return Var(f"{chr(ord('C') + letter)}{lap or ''}")


def _tested(predicate: str, place: Place, scope: Scope) -> tuple[str, tuple[int, ...]]:
    """Return the feature that a predicate tests, by mutbl's name for it, and the offsets."""
    if predicate == scope.target or predicate in scope.features:  # even if it ends like an offset
        return _feature(predicate, scope), (0,)
    for mark, (what, nearest) in _OTHERS.items():
        if re.search(mark, predicate):
            raise place.error(
                f"mutbl has no exact match for fnTBL's test of {what}, {predicate}; "
                f"the nearest is {nearest}"
            )
    if not (found := _PREDICATE.fullmatch(predicate)):
        raise place.error("expected feature, feature_offset or feature:[from,to], with no space")
    first, last = (int(offset or found[2] or 0) for offset in found.group(3, 4))
    if not -MAX_OFFSET <= first <= last <= MAX_OFFSET:
        raise place.error(f"offsets go upwards, and lie between -{MAX_OFFSET} and {MAX_OFFSET}")
    return _feature(found[1], scope), offset_range(first, last)


def _feature(name: str, scope: Scope) -> str:
    if name == scope.target:
        return TAG
    return WORD if name == "word" and name not in scope.features else name
