"""What an application or a tool can add to a stage of rules, and keep in its part of the file."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import ClassVar, Protocol, Self

from mutbl.applying.matcher import Change
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import Columns
from mutbl.features.text import Text
from mutbl.lexicon.probabilities import Probabilities
from mutbl.model.listing import Listing
from mutbl.registry import Registry
from mutbl.sections import Contents, Written

# Each by the name of the setting or the section that it saves.
EXTENSIONS = Registry[type["Extension"]]("extensions")
REPAIR = -1  # as the rule of a `Change` that was made after the rules

Application = Callable[[Columns, Sequence[str], Sequence[int]], list[str]]


class Extension(ABC):
    """A step before the first guess, a step after the rules if it `repairs`, or mere data."""

    repairs: ClassVar[bool] = False

    @abstractmethod
    def save(self) -> Written: ...

    @classmethod
    @abstractmethod
    def load(cls, file: Contents, layout: Layout) -> Self: ...

    @property
    def fills(self) -> Collection[str]:
        """The columns that it can supply to a text that lacks them."""
        return ()

    @property
    def seen(self) -> Mapping[str, Collection[str]]:
        """All the values that a column had in training, for the columns where it knows them."""
        return {}

    def examples(self, corpus: Corpus, tags: Collection[str]) -> Corpus:
        """Return a tagged corpus as a stage with these tags is to be scored on it."""
        return corpus

    def prepare(self, corpus: Corpus, needed: Sequence[str]) -> Corpus:
        """Return the corpus as the stage is to see it, which reads the `needed` columns."""
        return corpus

    def repair(self, tags: list[str], lengths: Sequence[int], changes: list[Change] | None) -> None:
        """Mend the tags in place, and add each change to `changes`, if given."""
        raise NotImplementedError

    def refine(self, text: Text, found: list[Probabilities]) -> list[Probabilities]:
        """Return better probabilities than those that the rules' outcomes give."""
        return found


class Compiled(Protocol):
    """A quicker form of a list of rules. It is used while they are those that it was made from."""

    def fits(self, listing: Listing) -> bool: ...

    def application(self, listing: Listing) -> Application:
        """Return what takes the place of `Matcher.apply`."""

    def save(self) -> Written: ...
