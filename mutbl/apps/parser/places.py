"""The words that a rule can speak of, as seen from the word that it would change.

A `Place` is one word, or else `NOWHERE`. A `Group` is any number of words. Each prints as in a
rule, and has a name in `english`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from mutbl.apps.parser.forest import LEFT, NOWHERE, RIGHT, Forest
from mutbl.apps.parser.values import ANY, Values, in_words, values_text
from mutbl.apps.parser.walks import WALKS

NAMES = {"self": "it", "new": "the new head", "main": "the main word", "root": "the root"}
LINKS = {
    "head": "the head of {}",
    "first": "the start of {} phrase",
    "last": "the end of {} phrase",
}
FAMILIES = {"child": 0, "left_child": LEFT, "right_child": RIGHT}
_ORDINALS = {1: "first", 2: "second", 3: "third"}
MOST_SKIPPED = max(_ORDINALS)


@dataclass(frozen=True, slots=True)
class Named:
    name: str

    def word(self, forest: Forest, word: int, new: int) -> int:
        if self.name == "self":
            return word
        if self.name == "new":
            return new
        return forest.main if self.name == "main" else NOWHERE

    def __str__(self) -> str:
        return self.name

    @property
    def english(self) -> str:
        return NAMES[self.name]


@dataclass(frozen=True, slots=True)
class Linked:
    """The head of the word at another place, or the first or the last word of its phrase."""

    link: str
    place: "Place"

    def word(self, forest: Forest, word: int, new: int) -> int:
        other = self.place.word(forest, word, new)
        if self.link == "head":
            return forest.heads[other]
        return forest.edge(other, LEFT if self.link == "first" else RIGHT)

    def __str__(self) -> str:
        return "head" if self == OLD else f"{self.link}({self.place})"

    @property
    def english(self) -> str:
        if self.link == "head":
            return "its head" if self == OLD else LINKS["head"].format(self.place.english)
        return LINKS[self.link].format("its" if self.place == SELF else f"{self.place.english}'s")


@dataclass(frozen=True, slots=True)
class Shifted:
    place: "Place"
    offset: int

    def word(self, forest: Forest, word: int, new: int) -> int:
        return forest.beside(self.place.word(forest, word, new), self.offset)

    def __str__(self) -> str:
        return f"{self.place}{self.offset:+}"

    @property
    def english(self) -> str:
        count = f"{abs(self.offset)} " * (abs(self.offset) > 1)
        return f"the word {count}{'before' if self.offset < 0 else 'after'} {self.place.english}"


@dataclass(frozen=True, slots=True)
class Found:
    """The `nth` word on a walk that has one of the `tags`."""

    walk: str
    tags: Values
    nth: int = 1

    def word(self, forest: Forest, word: int, new: int) -> int:
        start, step, side, _ = WALKS[self.walk]
        other, left = start(forest, word, side), self.nth
        while other:
            if self.tags is ANY or forest.tags[other] in self.tags:
                if left == 1:
                    break
                left -= 1
            other = step(forest, other, side)
        return other

    def __str__(self) -> str:
        return f"{self.walk}({values_text(self.tags)}{f',{self.nth}' * (self.nth > 1)})"

    @property
    def english(self) -> str:
        return f"the {_ORDINALS[self.nth]} {in_words(self.tags)} {WALKS[self.walk].english}"


@dataclass(frozen=True, slots=True)
class Children:
    """The dependents of the word at a place, apart from the word that the rule would change."""

    family: str
    place: "Place"

    def words(self, forest: Forest, word: int, new: int) -> Sequence[int]:
        head, side = self.place.word(forest, word, new), FAMILIES[self.family]
        below = forest.children[head] if head else ()
        return [child for child in below if child != word and (child - head) * side >= 0]

    def __str__(self) -> str:
        return f"{self.family}({self.place})"


@dataclass(frozen=True, slots=True)
class Between:
    """The words between the word and its new head. A rule for labels keeps the head."""

    def words(self, forest: Forest, word: int, new: int) -> Sequence[int]:
        return range(min(word, new) + 1, max(word, new)) if new else ()

    def __str__(self) -> str:
        return "between"


Place = Named | Linked | Shifted | Found
Group = Children | Between

SELF, NEW, MAIN, ROOT = map(Named, NAMES)
OLD = Linked("head", SELF)


def parts_of(place: Place | Group) -> list[Place | Group]:
    """Return a place and those that it is made from."""
    if isinstance(place, Linked | Shifted | Children):
        return [place, *parts_of(place.place)]
    return [place]
