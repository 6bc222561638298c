"""The first guess at a word's label: the usual one for its tag, its head's tag and their order."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self

from mutbl.apps.parser.forest import Forest
from mutbl.apps.parser.rules import ROOT_LABEL, is_label
from mutbl.apps.parser.values import with_article
from mutbl.sections import Section, row_line

Arc = tuple[str, str, str]  # a word's tag, "before" or "after", and its head's tag

_OTHER = "*"
_UNKNOWN = "dep"  # UD's label for an arc of which nothing is known
_SIDES = ("before", "after", _OTHER)


@dataclass(frozen=True)
class LabelTable:
    usual: Mapping[Arc, str] = field(default_factory=dict)

    @classmethod
    def of(cls, examples: Iterable[tuple[Forest, int, str]]) -> Self:
        """Return the table for words with their true labels. It lists only the exceptions."""
        counts = defaultdict[Arc, Counter[str]](Counter)
        for forest, word, label in examples:
            for arc in _arcs(forest, word):
                counts[arc][label] += 1
        usual = {arc: max(sorted(seen), key=seen.__getitem__) for arc, seen in counts.items()}
        return cls(
            {
                (tag, side, head): label
                for (tag, side, head), label in usual.items()
                if side == _OTHER or label != usual[tag, _OTHER, _OTHER]
            }
        )

    def label(self, forest: Forest, word: int) -> str:
        exact, general = _arcs(forest, word)
        if not forest.heads[word]:
            return ROOT_LABEL
        return self.usual.get(exact) or self.usual.get(general, _UNKNOWN)

    def origin(self, forest: Forest, word: int) -> str:
        exact, general = _arcs(forest, word)
        tag, side, head = exact
        if not forest.heads[word]:
            return "the word has no head"
        if exact in self.usual:
            return f"the usual label of {with_article(tag)} {side} its head, {with_article(head)}"
        if general in self.usual:
            return f"the usual label of {with_article(tag)}"
        return f"no label is listed for {with_article(tag)}"

    @property
    def labels(self) -> set[str]:
        return {ROOT_LABEL, _UNKNOWN, *self.usual.values()}

    def lines(self) -> list[str]:
        return [row_line(*arc, label) for arc, label in sorted(self.usual.items())]

    @classmethod
    def read(cls, section: Section) -> Self:
        usual: dict[Arc, str] = {}

        def is_valid(row: list[str]) -> bool:
            if len(row) != 4 or row[1] not in _SIDES or tuple(row[:3]) in usual:
                return False
            return (row[1] != _OTHER or row[2] == _OTHER) and is_label(row[3])

        form = (
            "a tag, then before or after and the head's tag or else * *, and a label but root; once"
        )
        for tag, side, head, label in section.rows(is_valid, form):
            usual[tag, side, head] = label
        return cls(usual)


def _arcs(forest: Forest, word: int) -> tuple[Arc, Arc]:
    """Return the key for a word's own arc, and that for any arc of its tag."""
    head, tag = forest.heads[word], str(forest.tags[word])
    side = "before" if word < head else "after"
    return (tag, side, str(forest.tags[head])), (tag, _OTHER, _OTHER)
