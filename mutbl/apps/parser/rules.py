"""The parser's two kinds of rule, and what each does to a sentence."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from mutbl.apps.parser.columns import DEPREL
from mutbl.apps.parser.conditions import Condition, Has, Same
from mutbl.apps.parser.forest import NOWHERE, Forest
from mutbl.apps.parser.places import NEW, ROOT, Between, Place, parts_of
from mutbl.apps.parser.values import Values, values_text
from mutbl.caching import cached_property
from mutbl.language.quoting import quote

ATTACH, ROOT_LABEL = "attach", "root"


@dataclass(frozen=True, kw_only=True, repr=False)
class TreeRule:
    """What both kinds share. The counts and the comments do not count in `==`.

    A learnt rule knows how many heads or labels of the training text it made right (`pos`) and
    wrong (`neg`). The user's comments stand `above` it and `beside` it.
    """

    source: Values
    conditions: tuple[Condition, ...] = ()
    pos: int | None = field(default=None, compare=False)
    neg: int | None = field(default=None, compare=False)
    above: Sequence[str] = field(default=(), compare=False)
    beside: Sequence[str] = field(default=(), compare=False)

    @property
    def features(self) -> list[str]:
        tests = (condition.test for condition in self.conditions)
        return [test.feature for test in tests if isinstance(test, Has | Same)]

    def lines(self) -> list[str]:
        """Return the rule as a model file has it."""
        record = [f"% +{self.pos} -{self.neg}"] * (self.pos is not None)
        return [*self.above, "  ".join([str(self), *record, *self.beside])]

    def _statement(self, name: str, target: object) -> str:
        head, body = f"{name}:{values_text(self.source)}>{target}", map(str, self.conditions)
        return f"{head} <- {' & '.join(body)}." if self.conditions else f"{head}."

    def __repr__(self) -> str:
        return f"<Rule {self}>"


@dataclass(frozen=True, kw_only=True, repr=False)
class HeadRule(TreeRule):
    """Attach a word with one of the tags `source` to the word at the place `target`."""

    target: Place

    def apply(self, forest: Forest, words: Iterable[int]) -> list[tuple[int, int, int]]:
        """Apply the rule at those words, which have its tags. Return what `Forest.attach` does.

        All new heads are chosen before any word moves, and then the words move from left to right.
        """
        arcs = list(self._arcs(forest, words))
        return [move for word, head in arcs for move in forest.attach(word, head)]

    def _arcs(self, forest: Forest, words: Iterable[int]) -> Iterator[tuple[int, int]]:
        early, late = self._in_two_parts
        for word in words:
            if not _all_hold(early, forest, word, NOWHERE):
                continue
            new = self.target.word(forest, word, NOWHERE)
            is_move = new != word and new != forest.heads[word] and (new or self.target == ROOT)
            if is_move and _all_hold(late, forest, word, new):
                yield word, new

    @cached_property
    def _in_two_parts(self) -> tuple[list[Condition], list[Condition]]:
        """The conditions that can fail before the new head is sought, and the others."""
        late = [each for each in self.conditions if {NEW, Between()} & {*parts_of(each.place)}]
        return [each for each in self.conditions if each not in late], late

    def __str__(self) -> str:
        return self._statement(ATTACH, self.target)


@dataclass(frozen=True, kw_only=True, repr=False)
class LabelRule(TreeRule):
    """Change one of the labels `source` to `target`. The root's label never changes."""

    target: str

    def apply(self, forest: Forest, words: Iterable[int]) -> list[tuple[int, str | None, str]]:
        """Apply the rule at those words, which have its labels, all at once.

        Return each word that changes with its old and its new label.
        """
        labels, heads = forest.columns[DEPREL], forest.heads
        changes = [
            (word, labels[word], self.target)
            for word in words
            if heads[word]
            and labels[word] != self.target
            and _all_hold(self.conditions, forest, word, heads[word])
        ]
        for word, _, _ in changes:
            labels[word] = self.target
        return changes

    def __str__(self) -> str:
        return self._statement(DEPREL, quote(self.target))


def _all_hold(conditions: Sequence[Condition], forest: Forest, word: int, new: int) -> bool:
    for condition in conditions:  # noqa: SIM110, as a generator would double the time of parsing
        if not condition.holds(forest, word, new):
            return False
    return True


def is_label(text: str) -> bool:
    """Tell whether a word other than the root may have this label."""
    is_field = text.isprintable() and text not in ("", "_") and " " not in text
    return is_field and text.partition(":")[0] != ROOT_LABEL
