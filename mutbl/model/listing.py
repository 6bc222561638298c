"""What every notation is given: it is a function from a `Listing` to lines of text."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mutbl.features.available import Features
from mutbl.features.lookups import restricted
from mutbl.language.terms import Rule


class Listing(NamedTuple):
    """A list of rules, the features that they read, and how a stage applies them.

    `has_sets` says that a token may have several tags, and `mends_spans` that the stage
    goes on to mend the spans that the rules leave.
    """

    rules: Sequence[Rule]
    features: Features
    in_english: Callable[[Rule], str]
    for_unknown_words: bool = False
    order: str = "delayed"
    edges: bool = True
    restrict: bool = False
    has_sets: bool = False
    mends_spans: bool = False

    @property
    def applied(self) -> Sequence[Rule]:
        """The rules, with the lexicon's restriction as one more condition if it is on."""
        return list(map(restricted, self.rules)) if self.restrict else self.rules
