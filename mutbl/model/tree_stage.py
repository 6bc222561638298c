"""What the commands ask of a parser's two stages, `head` and `deprel`.

The stages themselves are in the application `parser`.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self, cast

from mutbl.applying.matcher import Change
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD
from mutbl.model.explanation import Explanation, Step, Story
from mutbl.model.extensions import REPAIR
from mutbl.model.stage import Stage


class TreeStage(Stage):
    """A frozen dataclass whose `rules` correct each word's first head, or its first label.

    A head is a word's number in its sentence, or 0 for the root. A rule prints as its text, and
    has `pos` and `neg` as any other. `origin` says in English where the first values come from,
    and `closing` what is done after the rules.
    """

    origin: ClassVar[str]
    closing: ClassVar[str]

    rules: tuple[Any, ...]

    @abstractmethod
    def history(self, corpus: Corpus) -> tuple[list[str], list[Change]]:
        """Return the first values, and each change. Those after the rules have the rule REPAIR."""

    @abstractmethod
    def read_rules(self, text: str, source: str) -> Sequence[Any]:
        """Return the rules in a user's text, or raise an error that names the `source`."""

    @abstractmethod
    def in_english(self, rule: Any) -> str: ...

    def with_rules(self, rules: Sequence[Any]) -> Self:
        return cast(Self, replace(cast(Any, self), rules=tuple(rules)))

    def explain(self, corpus: Corpus) -> Explanation:
        first, changes = self.history(corpus)
        steps: list[list[Step]] = [[] for _ in first]
        for change in changes:
            rule: Any = None if change.rule == REPAIR else self.rules[change.rule]
            english = self.closing if rule is None else self.in_english(rule)
            values = str(change.old), str(change.new)
            steps[change.token].append(Step(change.rule + 1, rule, english, False, *values, ()))
        rows = zip(corpus.columns[WORD], first, steps, strict=True)
        return Explanation(Story(word, value, self.origin, tuple(own)) for word, value, own in rows)
