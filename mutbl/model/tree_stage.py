"""What the commands ask of a parser's two stages, `head` and `deprel`.

The stages themselves are in the application `parser`.
"""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self, cast

from mutbl.applying.matcher import Change
from mutbl.corpus import Corpus
from mutbl.errors import InputError
from mutbl.model.stage import Stage
from mutbl.sections import to_json


class TreeStage(Stage):
    """A frozen dataclass whose `rules` correct each word's first head, or its first label.

    A head is a word's number in its sentence, or 0 for the root. A rule prints as its text, and
    has `pos` and `neg` as any other.
    """

    kind: ClassVar[str]  # the word that starts each of its rules

    rules: tuple[Any, ...]

    @abstractmethod
    def history(self, corpus: Corpus) -> tuple[list[str], list[Change]]:
        """Return the first values, and each change. Those after the rules have the rule REPAIR."""

    @abstractmethod
    def read_rules(self, text: str, source: str) -> Sequence[Any]:
        """Return the rules in a user's text, or raise an error that names the `source`."""

    @abstractmethod
    def in_english(self, rule: Any) -> str: ...

    def lines(self, notation: str) -> list[str]:
        """Return the rules in one of the notations that can hold them."""
        if notation == "mutbl":
            return list(self.save()["[rules]"])
        if notation == "english":
            return list(map(self.in_english, self.rules))
        if notation == "json":
            records = (
                {"rule": str(rule), "template": None, "args": [], "pos": rule.pos, "neg": rule.neg}
                for rule in self.rules
            )
            return ["[", ",\n".join(f"  {to_json(record)}" for record in records), "]"]
        raise InputError(f"{notation} cannot hold a parser's rules; mutbl, english and json can")

    def rules_in(self, given: str | Iterable[Any]) -> list[Any]:
        """Return the rules in a text, or in a list of texts and rules."""
        own = {id(rule) for rule in self.rules}  # these keep their counts
        return [
            rule
            for each in ([given] if isinstance(given, str) else given)
            for rule in ([each] if id(each) in own else self.read_rules(str(each), "rules"))
        ]

    def with_rules(self, rules: Sequence[Any]) -> Self:
        return cast(Self, replace(cast(Any, self), rules=tuple(rules)))
