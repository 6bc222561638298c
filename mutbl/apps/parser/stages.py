"""The two stages of a parser, and how they apply their rules."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, Self, TypeVar

from mutbl.applying.tagged_text import Change
from mutbl.apps.parser.columns import DEPREL, HEAD, UPOS, Column, sentence_columns
from mutbl.apps.parser.english import in_english
from mutbl.apps.parser.forest import NOWHERE, Forest
from mutbl.apps.parser.labels import LabelTable
from mutbl.apps.parser.rules import ATTACH, HeadRule, LabelRule
from mutbl.apps.parser.slips import warn_of_slips
from mutbl.apps.parser.syntax import read_rules
from mutbl.apps.parser.values import ANY, Values
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD, split
from mutbl.errors import InputError
from mutbl.model.explanation import Explanation, Step, Story
from mutbl.model.extensions import REPAIR
from mutbl.model.tree_stage import TreeStage
from mutbl.sections import Contents, Section, Written, are_texts

AnyRule = TypeVar("AnyRule", HeadRule, LabelRule)

CLOSING = "Attach each other unattached word to the one with the largest phrase."


@dataclass(frozen=True)
class ParserStage(TreeStage, Generic[AnyRule]):
    """What both stages share. `tags` are the UPOS tags of the training text.

    `comments` has those of the file that belong to no rule.
    """

    initial: ClassVar[str]

    own_layout: Layout
    rules: tuple[AnyRule, ...] = ()
    tags: tuple[str, ...] = ()
    comments: Mapping[str, Sequence[str]] = field(default_factory=dict, compare=False)

    @property
    def layout(self) -> Layout:
        return self.own_layout

    @abstractmethod
    def forests(
        self, corpus: Corpus, changes: list[Change] | None = None, also: Sequence[str] = ()
    ) -> Iterator[Forest]:
        """Yield each sentence after all the rules, and note what they did in `changes`.

        It has the features that the rules read, and `also` those.
        """

    @abstractmethod
    def origins(self, corpus: Corpus) -> list[str]:
        """Say for each token where its first value came from."""

    @abstractmethod
    def _tag(self, corpus: Corpus, changes: list[Change] | None) -> list[str]: ...

    def tag(self, corpus: Corpus) -> list[str]:
        return self._tag(corpus, None)

    def history(self, corpus: Corpus) -> tuple[list[str], list[Change]]:
        """Return the first values and each change, sentence by sentence and rule by rule."""
        changes: list[Change] = []
        values = self._tag(corpus, changes)
        for change in reversed(changes):
            values[change.token] = str(change.old)
        return values, changes

    def explain(self, corpus: Corpus) -> Explanation:
        first, changes = self.history(corpus)
        steps: list[list[Step]] = [[] for _ in first]
        for number, token, old, new, _ in changes:
            rule: Any = None if number == REPAIR else self.rules[number]
            english = self.in_english(rule) if rule else CLOSING
            steps[token].append(Step(number + 1, rule, english, False, str(old), str(new), ()))
        words = corpus.columns[WORD]
        return Explanation(map(Story, words, first, self.origins(corpus), map(tuple, steps)))

    def in_english(self, rule: AnyRule) -> str:
        return in_english(rule)

    def read_rules(self, text: str, source: str = "rules") -> tuple[AnyRule, ...]:
        """Return the rules in a text, which could be this stage's."""
        return self._with_rules(Section(source, 1, text)).rules

    def _with_rules(self, section: Section) -> Self:
        columns = self.layout.columns if self.kind == DEPREL else self.layout.inputs
        parsed = read_rules(section, self.kind, columns)
        warn_of_slips(parsed, section.source, self._known(parsed.rules))
        return replace(self, rules=parsed.rules, comments={**self.comments, "rules": parsed.last})

    def _known(self, rules: Sequence[AnyRule]) -> dict[str, Collection[str]]:
        """Return the values that some features may have."""
        return {UPOS: self.tags} if self.tags else {}

    @property
    def features(self) -> list[str]:
        """Those that its rules read from the corpus."""
        return [name for rule in self.rules for name in rule.features if name != DEPREL]

    def save(self) -> Written:
        lines = [line for rule in self.rules for line in rule.lines()]
        lines += self.comments.get("rules", ())
        return {"initial": self.initial, "tags": self.tags, "[rules]": lines, "%": self.comments}

    @classmethod
    def _load(cls, file: Contents, layout: Layout, target: str, *needed: str) -> Self:
        """Return the stage of a file, as yet without its rules."""
        file.setting("target", lambda name: name == target)
        file.setting("columns", lambda names: {WORD, UPOS, *needed} <= {*names})
        return cls(layout, tags=tuple(file.setting("tags", are_texts, ())), comments=file.comments)


@dataclass(frozen=True)
class HeadStage(ParserStage[HeadRule]):
    """Every word starts unattached. After the rules, the forest is closed to one tree."""

    initial, kind = "unattached", ATTACH

    def forests(
        self, corpus: Corpus, changes: list[Change] | None = None, also: Sequence[str] = ()
    ) -> Iterator[Forest]:
        start = 0
        for forest in map(Forest, sentence_columns([*self.features, *also], corpus)):
            index = _Index(forest.tags)
            for number, rule in enumerate(self.rules):
                if (words := index[rule.source]) and (moves := rule.apply(forest, words)):
                    _note(changes, number, start, moves)
            yield forest
            start += len(forest.words)

    def _tag(self, corpus: Corpus, changes: list[Change] | None) -> list[str]:
        heads: list[str] = []
        for forest in self.forests(corpus, changes):
            _note(changes, REPAIR, len(heads), forest.close())
            heads += map(str, forest.heads[1:])
        return heads

    def origins(self, corpus: Corpus) -> list[str]:
        return ["every word starts unattached"] * sum(corpus.lengths)

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        return cls._load(file, layout, HEAD)._with_rules(file.section("rules"))


@dataclass(frozen=True)
class LabelStage(ParserStage[LabelRule]):
    """Every word starts with the label that the `table` has for its arc."""

    initial, kind = "usual labels", DEPREL

    table: LabelTable = field(default_factory=LabelTable)

    def forests(
        self, corpus: Corpus, changes: list[Change] | None = None, also: Sequence[str] = ()
    ) -> Iterator[Forest]:
        start = 0
        for forest in self.first_forests(corpus, [*self.features, *also]):
            index = _Index(forest.columns[DEPREL])
            for number, rule in enumerate(self.rules):
                if (words := index[rule.source]) and (moves := rule.apply(forest, words)):
                    _note(changes, number, start, moves)
                    index.clear()
            yield forest
            start += len(forest.words)

    def first_forests(self, corpus: Corpus, features: Sequence[str]) -> Iterator[Forest]:
        """Yield the tree of each sentence with its first labels."""
        for columns, heads in zip(
            sentence_columns(features, corpus), heads_of(corpus), strict=True
        ):
            forest = Forest(columns)
            forest.attach_all(heads)
            forest.close()
            columns[DEPREL] = [None, *(self.table.label(forest, word) for word in forest.words)]
            yield forest

    def _tag(self, corpus: Corpus, changes: list[Change] | None) -> list[str]:
        forests = self.forests(corpus, changes)
        return [str(label) for forest in forests for label in forest.columns[DEPREL][1:]]

    def origins(self, corpus: Corpus) -> list[str]:
        forests = self.first_forests(corpus, ())
        return [self.table.origin(forest, word) for forest in forests for word in forest.words]

    def _known(self, rules: Sequence[LabelRule]) -> dict[str, Collection[str]]:
        labels = {*self.table.labels, *(rule.target for rule in (*self.rules, *rules))}
        return super()._known(rules) | {DEPREL: labels}

    def save(self) -> Written:
        return super().save() | {"[labels]": self.table.lines()}

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        table = LabelTable.read(file.section("labels"))
        stage = replace(cls._load(file, layout, DEPREL, HEAD), table=table)
        return stage._with_rules(file.section("rules"))


class _Index(dict[Values, list[int]]):
    """The words of a sentence that have any of some values in a column."""

    def __init__(self, column: Column) -> None:
        self._column = column

    def __missing__(self, values: Values) -> list[int]:
        numbered = enumerate(self._column)
        self[values] = [word for word, own in numbered if word and (values is ANY or own in values)]
        return self[values]


def heads_of(corpus: Corpus) -> Iterator[list[int]]:
    """Yield the numbers in each sentence's column of heads."""
    if HEAD not in corpus.columns:
        raise InputError(f"{corpus.source}: the column {HEAD} is missing")
    for number, cells in enumerate(split(list(corpus.columns[HEAD]), corpus.lengths), 1):
        heads = {str(head): head for head in range(NOWHERE, len(cells) + 1)}
        for cell in (cell for cell in cells if cell not in heads):
            raise InputError(f"{corpus.source}: sentence {number} has the head {cell[:20]!r}")
        yield [heads[cell] for cell in cells]


def _note(
    changes: list[Change] | None, rule: int, start: int, moves: Sequence[tuple[int, object, object]]
) -> None:
    if changes is not None:
        changes += (Change(rule, start + w - 1, str(old), str(new), ()) for w, old, new in moves)
