"""Tagging with an automaton: one pass from the right, and one from the left."""

from collections.abc import Sequence
from typing import Any, NamedTuple, assert_never

from mutbl.corpus.data import Columns, each_value
from mutbl.language.conditions import AtLeast, Below, Equals, Matches, OneOf, Same, Test, Unique
from mutbl.language.numbers import numbers_in
from mutbl.model.extensions import Application
from mutbl.model.listing import Listing
from mutbl.sections import Contents, Written
from mutbl.tools.transducer.numbering import Indices
from mutbl.tools.transducer.recipe import Recipe
from mutbl.tools.transducer.tables import Automaton

_CACHED_TOKENS = 30_000

# What a letter does: its rows for the two passes, and the new tag by left and right state.
_Letter = tuple[Indices, Indices, Sequence[Sequence[str | None]]]


class CompiledRules(NamedTuple):
    """An automaton as a stage keeps it: see `mutbl.model.extensions.Compiled`."""

    automaton: Automaton

    def fits(self, listing: Listing) -> bool:
        return self.automaton.digest == Recipe(listing).digest

    def application(self, listing: Listing) -> Application:
        return AutomatonTagger(self.automaton, listing).apply

    def save(self) -> Written:
        return self.automaton.written()


def load(file: Contents) -> CompiledRules | None:
    automaton = Automaton.read(file)
    return CompiledRules(automaton) if automaton else None


class AutomatonTagger:
    """An automaton, ready to be applied. It keeps nothing of one text for the next."""

    def __init__(self, automaton: Automaton, listing: Listing) -> None:
        self._letters, self._edges = _Letters(automaton, Recipe(listing)), listing.edges

    def apply(self, columns: Columns, tags: Sequence[str], lengths: Sequence[int]) -> list[str]:
        """Return the tags after the rules, as `Matcher.apply` does."""
        read = [columns[name] for name in self._letters.columns]
        tokens = zip(tags, *read, strict=True) if read else tags
        letters = list(map(self._letters.__getitem__, tokens))
        new, end = list(tags), 0
        for length in lengths if self._edges else [len(tags)]:
            sentence, end = letters[end : end + length], end + length
            rights = [state := 0]
            for _, right, _ in sentence[:0:-1]:
                rights.append(state := right[state])
            state = 0
            for left, _, output in sentence:
                if (tag := output[state][rights.pop()]) is not None:
                    new[end - 1 - len(rights)] = tag
                state = left[state]
        return new


class _Letters(dict[Any, _Letter]):
    """The letter of each token, found when it is first met.

    A token is its tag, or if the rules read `columns`, a tuple of its tag and its cells.
    """

    def __init__(self, automaton: Automaton, recipe: Recipe) -> None:
        features = recipe.listing.features.with_tags(rule.target for rule in recipe.rules)
        self._sources = {t.feature: features.source(t.feature) for t in recipe.tests.values()}
        self.columns = list(dict.fromkeys(source.column for source in self._sources.values()))
        tags = [None, *automaton.tags]
        self._roots = dict(zip(tags, automaton.roots, strict=True))
        self._questions = [(recipe.tests[test], yes, no) for test, yes, no in automaton.questions]
        choices = [[tags[tag] for tag in row] for row in automaton.choices]
        outputs = [[choices[choice] for choice in row] for row in automaton.output]
        self._letters = [
            (automaton.left[left], automaton.right[right], outputs[output])
            for left, right, output in automaton.letters
        ]

    def __missing__(self, token: Any) -> _Letter:
        if len(self) > _CACHED_TOKENS:
            self.clear()
        tag, *cells = token if self.columns else [token]
        cell_of = dict(zip(self.columns, cells, strict=True))
        values = {n: each_value(s.cell(cell_of[s.column])) for n, s in self._sources.items()}
        node = self._roots.get(tag, self._roots[None])
        while node >= 0:
            test, passed, failed = self._questions[node]
            node = passed if _passes(test, values[test.feature]) else failed
        letter = self[token] = self._letters[~node]
        return letter


def _passes(test: Test, values: tuple[str, ...]) -> bool:
    match test:
        case Equals() | Unique():
            return test.value in values
        case AtLeast() | Below():
            assert isinstance(test.value, float | int)
            return any(test.compare(number, test.value) for number in numbers_in(values))
        case OneOf() | Matches() | Same():
            raise AssertionError("the compiler refuses these")
        case _:
            assert_never(test)
