"""The conditions of the parser's rules. Each is a test of the word at a place, or of a group."""

from dataclasses import dataclass

from mutbl.apps.parser.columns import ABSENT, each_value
from mutbl.apps.parser.forest import NOWHERE, Forest
from mutbl.apps.parser.places import Between, Children, Group, Place
from mutbl.apps.parser.values import values_text
from mutbl.language.quoting import quote

RELATIONS = ("left", "right", "below", "crossing")
MEASURES = ("distance", "size")


@dataclass(frozen=True, slots=True)
class Has:
    """The other word's feature has one of the values."""

    feature: str
    values: tuple[str | None, ...]

    def holds(self, forest: Forest, word: int, other: int) -> bool:
        cell = forest.columns[self.feature][other]
        if cell and "," in cell:
            return any(value in self.values for value in each_value(self.feature, cell))
        return cell in self.values

    def __str__(self) -> str:
        return f"{_feature_text(self.feature)}:{values_text(self.values)}"


@dataclass(frozen=True, slots=True)
class Same:
    """The two words share a value of the feature."""

    feature: str

    def holds(self, forest: Forest, word: int, other: int) -> bool:
        column = forest.columns[self.feature]
        return self.agree(column[word], column[other])

    def agree(self, own: str | None, other: str | None) -> bool:
        if own is None or other is None or own == ABSENT:
            return False
        return not {*each_value(self.feature, own)}.isdisjoint(each_value(self.feature, other))

    def __str__(self) -> str:
        return f"same({_feature_text(self.feature)})"


@dataclass(frozen=True, slots=True)
class Measure:
    """The other word's distance, or the size of its phrase, is under a bound, or else is not."""

    name: str
    is_under: bool
    bound: int

    def holds(self, forest: Forest, word: int, other: int) -> bool:
        number = forest.sizes[other] if self.name == "size" else abs(other - word)
        return other != NOWHERE and (number < self.bound) == self.is_under

    def __str__(self) -> str:
        return f"{self.name}{'<' if self.is_under else '>='}{self.bound}"


@dataclass(frozen=True, slots=True)
class Relation:
    """The other word is to one side, or in the word's phrase, or an arc to it would cross one."""

    name: str

    def holds(self, forest: Forest, word: int, other: int) -> bool:
        if other in (NOWHERE, word):
            return False
        if self.name == "crossing":
            return forest.crosses(word, other)
        if self.name == "below":
            return forest.is_below(other, word)
        return (other < word) == (self.name == "left")

    def __str__(self) -> str:
        return self.name


Test = Has | Same | Measure | Relation


@dataclass(frozen=True, slots=True)
class Condition:
    """The test holds at the place, or at some word of the group; or, if `is_negated`, at none."""

    test: Test
    place: Place | Group
    is_negated: bool = False

    def holds(self, forest: Forest, word: int, new: int) -> bool:
        test, place = self.test, self.place
        if not isinstance(place, (Children, Between)):
            return test.holds(forest, word, place.word(forest, word, new)) != self.is_negated
        for other in place.words(forest, word, new):
            if test.holds(forest, word, other):
                return not self.is_negated
        return self.is_negated

    def __str__(self) -> str:
        return "\\+ " * self.is_negated + f"{self.test}@{self.place}"


def _feature_text(feature: str) -> str:
    column, dot, attribute = feature.partition(".")
    is_plain = attribute.isascii() and attribute.isalnum() and attribute[0].isalpha()
    return f"{column}.{attribute if is_plain else quote(attribute)}" if dot else column
