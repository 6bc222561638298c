"""Atomic terms: the conditions that evolved templates are made of.

Every term calls its own variables C and D. A and B, if it has them, are those of the head.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from statistics import fmean

from mutbl.errors import InputError
from mutbl.features.available import derived_features
from mutbl.language.conditions import At, Condition, Equals, Term, Var, is_plain
from mutbl.language.parser import parse_templates
from mutbl.language.terms import TAG, Template, conditions_of, features_of, reach_of, variables_of

_OLD, _NEW, _VALUE = Var("A"), Var("B"), Var("C")
_CURRENT_TAG = At(Equals(TAG, _VALUE), (0,))
_LIKE_WORDS = [name for name, feature in derived_features().items() if feature.is_word]
_REACH = 2
_RANGES = ((-3, -2, -1), (1, 2, 3))


def weighted_terms(
    given: Sequence[Template], columns: Sequence[str], own: bool, window: bool
) -> dict[Condition, float]:
    """Return the terms, and how likely each is. The templates are the user's `own` or a task's."""
    terms = terms_of(given) if own else default_terms(given, columns)
    if window:
        terms = window_terms(terms) + (terms if own else [])
    rarities = {} if own else rarities_of(given, columns)
    return {term: weight(term, rarities) for term in terms}


def one_term_templates(terms: Sequence[str]) -> str:
    """Return the user's terms, such as pos:C@[-1], as the text of a template each."""
    if not isinstance(terms, list | tuple) or not all(isinstance(term, str) for term in terms):
        raise InputError("terms must be a list of conditions, such as ['pos:C@[-1]']")
    text = "\n".join(f"tag:Old>New <- {term}." for term in terms)
    parse_templates(text, "terms")  # so that a syntax error names the right option
    return text


def terms_of(templates: Iterable[Template]) -> list[Condition]:
    """Return the test of the current tag, and each different condition of these templates."""
    terms: list[Condition] = [_CURRENT_TAG]
    for template in templates:
        named = (template.source, _OLD), (template.target, _NEW)
        head: dict[Term, Term] = {term: name for term, name in named if isinstance(term, Var)}
        terms += [_renamed(each, head, _fresh_variables()) for each in conditions_of([template])]
    return list(dict.fromkeys(terms))


def default_terms(templates: Sequence[Template], columns: Sequence[str]) -> list[Condition]:
    """Return the paper's terms for the tag and for each column that a task's templates read.

    A derived feature, such as the shape of a word, is tested only as those templates test it.
    """
    read = [name for name in features_of(templates) if name in (*columns, *_LIKE_WORDS)]
    reach = min(_REACH, reach_of(templates))  # a table's rows have no neighbours
    ranges = [At(Equals(name, _VALUE), span) for name in read for span in _RANGES if reach]
    others = [
        t for t in terms_of(templates) if not is_plain(t) or t.test.feature not in (TAG, *read)
    ]
    return [*_grid([TAG, *read], reach), *ranges, *others]


def window_terms(terms: Sequence[Condition]) -> list[Condition]:
    """Return each feature of the terms at each offset, as far out as their single offsets go."""
    features = dict.fromkeys(term.test.feature for term in terms)
    return _grid(features, max(abs(term.offsets[0]) for term in terms if len(term.offsets) == 1))


def weight(term: Condition, rarities: Mapping[str, float]) -> float:
    """Return how likely a term is to be drawn: a third as likely with each step from the token."""
    nearest = sorted(map(abs, term.offsets))[:3]
    return math.pow(3, -min(fmean(nearest), 3)) * rarities.get(term.test.feature, 1)


def rarities_of(templates: Sequence[Template], columns: Sequence[str]) -> dict[str, float]:
    """Return a weight for each derived feature: under 1 if not one template in five reads it."""
    readers = Counter(name for template in templates for name in features_of([template]))
    return {f: min(1, 5 * n / len(templates)) for f, n in readers.items() if f not in columns}


def template_of(terms: Sequence[Condition], name: str) -> Template:
    """Return the template that tests these terms. The current tag is tested in the head."""
    source = _OLD if _CURRENT_TAG in terms else None
    fresh = _fresh_variables()
    body = tuple(
        _renamed(term, {_OLD: _OLD, _NEW: _NEW}, fresh) for term in terms if term != _CURRENT_TAG
    )
    return Template(name, variables_of(source, _NEW, body), source, _NEW, body)


def _grid(features: Iterable[str], reach: int) -> list[Condition]:
    offsets = range(-reach, reach + 1)
    return [At(Equals(name, _VALUE), (offset,)) for name in features for offset in offsets]


def _fresh_variables() -> Iterator[Var]:
    return (Var(f"{letter}{lap or ''}") for lap in count() for letter in "CDEFGHIJKLMN")


def _renamed(term: Condition, head: Mapping[Term, Term], fresh: Iterator[Var]) -> Condition:
    """Return the term with the head's variables renamed by `head`, and fresh ones for its own."""
    own = [variable for variable in variables_of(None, None, [term]) if variable not in head]
    names = dict(head)
    names.update(zip(own, fresh, strict=False))
    return term.mapped(lambda value: names.get(value, value))
