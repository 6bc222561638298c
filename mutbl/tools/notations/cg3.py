"""Rules as a grammar for VISL CG-3, as docs/guides/transducers.md describes it.

CG-3 runs a rule from left to right, and sees each change at once. Where a delayed rule would then
see its own changes, one statement marks the readings and the next acts on the marks.
"""

import re

from mutbl.corpus.data import WORD
from mutbl.errors import warn
from mutbl.language.conditions import Condition, Nearest, Test, is_about_set
from mutbl.language.orders import LEFT, seen_sides, watched_sides
from mutbl.language.terms import ADD, DELETE, REDUCE, TAG, Rule
from mutbl.model.listing import Listing
from mutbl.tools.notations.omissions import CannotHoldError, translated
from mutbl.tools.notations.word_patterns import text_of, word_pattern

_MARK = "mutbl-mark"
_MAPPING_PREFIX = "¤"  # with the usual @, CG-3 would treat such tags in its own way
_END = "\uffff"  # CG-3 takes it for the end of the text

# No reading can have these as ordinary tags. Those of the second kind are syntax in a grammar.
_NO_TAG = re.compile(rf'|<<<|>>>|".*"|{_MAPPING_PREFIX}.*|{_MARK}|(?s:.*[\s{_END}].*)')
_SYNTAX = re.compile(r'\*|\^.*|[!"].+|/.+/[a-z]*|<.*>[a-z]+|<.*[:=<>].*>|_.+_|[A-Z]+:.*')

# CG-3 rewrites white space, and cannot read a lemma that has a space anywhere after a quote.
_NO_WORD = re.compile(rf'[^\S ]|  |^$|".* |{_END}')


def lines(listing: Listing) -> list[str]:
    grammar = _Grammar(listing)
    rules = translated(listing, "CG-3", grammar.statements)
    body = [line for comment, held in rules for line in ("", f"# {comment}", *held)]
    return [*grammar.heading(), "", "BEFORE-SECTIONS", *body]


class _Grammar:
    """If a tag of the model is several of CG-3's, each must match all of a reading's tags."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        tags = [*listing.features.tags, *(rule.target for rule in listing.rules)]
        self._is_ordered = any(" " in tag for tag in tags)
        self._lists: dict[str, str] = {}

    def heading(self) -> list[str]:
        how = "End each sentence with a line <STREAMCMD:FLUSH> or </s>."
        if not self._listing.edges:
            how = "The whole text must be one window: give it no <STREAMCMD:FLUSH>."
            warn(
                "the rules read across sentences (--no-edges), so vislcg3 needs the whole text as "
                "one window: no <STREAMCMD:FLUSH>, and a --hard-limit above its length"
            )
        return [
            "# Rules from mutbl, for: vislcg3 -g rules.cg3 --hard-limit 1000000 < readings.txt",
            f"# {how}",
            "",
            "DELIMITERS = <<< ;",
            *["TEXT-DELIMITERS = /^<\\/s>/r ;"] * self._listing.edges,
            f"MAPPING-PREFIX = {_MAPPING_PREFIX} ;",
            *["OPTIONS += ordered ;"] * self._is_ordered,
            "SET WORD = (*) - (>>>) ;",
            *(f"LIST {name} = {_whole_reading(tag)} ;" for tag, name in self._lists.items()),
        ]

    def statements(self, rule: Rule) -> list[str]:
        order = self._listing.order
        if order != "left-to-right" and seen_sides(rule, order):
            raise CannotHoldError(f"to see its own changes, in the {order} order")
        if rule.action == DELETE:
            raise CannotHoldError("to take a word's last reading, and CG-3 then loses the word")
        contexts = [self._context(condition) for condition in rule.conditions]
        if "" in contexts:
            return ["# It never applies."]
        old = "(*)" if rule.source is None else self._set(rule.source)
        if rule.action == REDUCE:
            verb = "REMOVE"
        elif rule.action == ADD:
            verb = f'APPEND ("_" {_written(rule.target)})'
            contexts.append(f"(NOT 0 {self._set(rule.target)})")
        else:
            verb = f"REPLACE ({_written(rule.target)})"
        condition = " ".join(["IF", *contexts, ";"] if contexts else [";"])
        if order == "left-to-right" or LEFT not in watched_sides(rule):
            return [f"{verb} {old} {condition}"]
        unmark = [f"SUBSTITUTE ({_MARK}) (*) ({_MARK}) ;"] * (rule.action in (REDUCE, ADD))
        return [f"ADD ({_MARK}) {old} {condition}", f"{verb} ({_MARK}) ;", *unmark]

    def _context(self, condition: Condition) -> str:
        """Return the contextual test, or an empty text if the condition never holds."""
        if isinstance(condition, Nearest):
            raise CannotHoldError("a condition with `where`")
        test, offsets = condition.test, dict.fromkeys(condition.offsets)
        if test.value is None:
            ways = [f"(NOT {offset} WORD)" for offset in offsets if offset and self._listing.edges]
        else:
            found = self._set(text_of(test)) if test.feature == TAG else self._words(test)
            careful = "C" * is_about_set(test)
            ways = [f"({offset}{careful} {found})" for offset in offsets if found]
        return f"({' OR '.join(ways)})" if len(ways) > 1 else "".join(ways)

    def _set(self, tag: str) -> str:
        """Return the set of the readings that have a tag."""
        if self._is_ordered or len(_parts(tag)) > 1:
            name = "_".join([f"T{len(self._lists) + 1}", *re.findall("[A-Za-z0-9]+", tag)])
            return self._lists.setdefault(" ".join(_parts(tag)), name)
        return f"(/^{_pattern(tag)}$/r)" if _SYNTAX.fullmatch(tag) else f"({_written(tag)})"

    def _words(self, test: Test) -> str:
        """Return the set of the words that pass a test, or an empty text if none does."""
        words = word_pattern(test, self._listing.features)
        if _NO_WORD.search(value := text_of(test)):
            raise CannotHoldError(f"a word that CG-3 does not read as it is, {value!a}")
        if test.feature == WORD:
            return '("<' + re.sub(r'(["\\])', r"\\\1", value) + '>")'
        if words is None:
            return ""
        places = (f"[{_pattern(p)}]" if len(p) > 1 else _pattern(p) for p in words.places)
        return f'("<{".*" * words.more_before}{"".join(places)}{".*" * words.more_after}>"r)'


def _parts(tag: str) -> list[str]:
    if any(map(_NO_TAG.fullmatch, parts := tag.split(" "))):
        raise CannotHoldError(f"a tag that no reading can have, {tag!a}")
    return parts


def _written(tag: str) -> str:
    if any(map(_SYNTAX.fullmatch, _parts(tag))):
        raise CannotHoldError(f"a new tag that CG-3 takes for syntax, {tag!a}")
    return re.sub(r'([\\()#;"])', r"\\\1", tag)


def _pattern(text: str) -> str:
    """Return text as a regular expression. The grammar's own reader takes one backslash."""
    return "".join(char if char.isalnum() else rf"\\x{{{ord(char):x}}}" for char in text)


def _whole_reading(tag: str) -> str:
    parts = "".join(rf"\ {_pattern(part)}" for part in tag.split(" "))
    return rf'/"{parts}\(\ <<<|\ {_MARK}\)*$/l'
