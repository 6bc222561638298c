"""What the search is given: the training text with its features and the tags that it has now."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Self, cast

from mutbl.applying.matcher import Change, Matcher
from mutbl.applying.tagged_text import Outline
from mutbl.corpus.data import Cell, Columns
from mutbl.corpus.live import columns_at, live_among
from mutbl.engine.problem import Problem, Search
from mutbl.features.feature import Source
from mutbl.initial.annotator import FIRST
from mutbl.language.library import load_templates
from mutbl.language.terms import Rule, features_of
from mutbl.model.outcomes import Outcomes, paths_of, set_text
from mutbl.training.search import Taken
from mutbl.training.start import Start

_UNKNOWN_WORD_THRESHOLD = 3


def first_tags(start: Start, unknown_word_rules: Sequence[Rule] = ()) -> list[str]:
    """Return the tags that the rules start from."""
    text, initial = start.text, start.stage.initial
    tags = list(text.column(FIRST)) if text.has(FIRST) else initial.predict(text)
    if unknown_word_rules and initial.looks_up:
        tokens = text.unknown
        cells = text.cells(features_of(unknown_word_rules), tokens)
        Matcher(unknown_word_rules, Source, "delayed", edges=True).apply_alone(tokens, cells, tags)
    return tags


@dataclass(frozen=True)
class TrainingSet:
    """The training text as the rules meet it: its first tags, and each feature that is read."""

    start: Start
    tags: Sequence[Cell]
    cells: Columns

    @classmethod
    def of(cls, start: Start, unknown_word_rules: Sequence[Rule] = ()) -> Self:
        stage = start.stage
        read = features_of([*stage.restricted(start.templates), *stage.restricted(stage.rules)])
        sets = stage.initial.predict_sets(start.text) if stage.all_tags else None
        return cls(start, sets or first_tags(start, unknown_word_rules), start.text.cells(read))

    def reading(self, rule: Rule) -> Self:
        """Return the set with the features of one more rule."""
        return replace(self, cells={**self.cells, **self._new_cells(rule, features_of([rule]))})

    def cells_for(self, rule: Rule, tags: Sequence[Cell], tokens: Sequence[int]) -> Columns:
        """Return the features of any rule at the `tokens`, which ascend, if the text has `tags`."""
        names, code = features_of([rule]), self.start.stage.features.user_code
        users = [name for name in names if code and name in code.names]  # which need the whole text
        whole = {name: self.cells[name] for name in names if name in self.cells}
        whole |= self._new_cells(rule, users)
        found = {n: [cells[t] for t in tokens] for n, cells in columns_at(whole, tags).items()}
        return {**found, **self.start.text.cells([n for n in names if n not in whole], tokens)}

    def close(self) -> None:
        """Free what the features that read the tags hold in Prolog."""
        for column in live_among(self.cells).values():
            column.close()

    def _new_cells(self, rule: Rule, names: Sequence[str]) -> Columns:
        """Return those that the set lacks of these features of a rule."""
        stage, text, features = self.start.stage, self.start.text, self.start.stage.features
        missing = [name for name in names if name not in self.cells]
        users = features.with_user_code(features.user_code, [*stage.rules, rule]).user_names
        if {*missing} & {*users}:
            text = replace(text, features=replace(text.features, user_names=users))
        return text.cells(missing)

    def problem(self, further: Sequence[Rule] = ()) -> Problem:
        """Return the problem of learning more rules, after the stage's and the `further` ones."""
        start, stage, changes = self.start, self.start.stage, Outline()
        tags = self._after(further, changes if stage.order == "stored" else None)
        latest = list(dict.fromkeys(change.token for change in reversed(changes)))[::-1]
        templates, text = stage.restricted(start.templates), start.text
        read = {name: self.cells[name] for name in features_of(templates)}
        search, lengths = start.options.search_in(text.corpus), text.corpus.lengths
        search = replace(search, objective=start.objective)
        cells, live = columns_at(read, tags), live_among(read)
        return Problem(
            tags, text.truth, cells, lengths, templates, search, latest, start.cuts, live
        )

    def replay(self, taken: Sequence[Taken]) -> tuple[list[Cell], list[Change]]:
        """Return the tags after the stage's rules and the `taken` ones, and every change.

        The last few need not be matched again if it is known which tokens they changed.
        """
        untold = max((n for n, each in enumerate(taken, 1) if each.tokens is None), default=0)
        changes: list[Change] = Outline()
        tags = list(self._after([each.rule for each in taken[:untold]], changes))
        earlier = len(self.start.stage.rules) + untold
        for number, (rule, tokens) in enumerate(taken[untold:], earlier):
            new = cache(rule.changed)
            for token in tokens or ():
                old, tags[token] = tags[token], new(tags[token])
                changes.append(Change(number, token, old, tags[token], ()))
        return tags, changes

    def outcomes(self, rules: Sequence[Rule], taken: Sequence[Taken]) -> Outcomes:
        """Return what becomes of the tokens under a model's `rules`, the last of them `taken`."""
        text, (_, changes) = self.start.text, self.replay(taken)
        first = cast(list[str], self.tags)
        if replace(self.start.stage, rules=tuple(rules)).has_sets:
            first = list(map(cache(set_text), self.tags))
            changes = [change._replace(new=set_text(change.new)) for change in changes]
        return Outcomes.of(paths_of(first, text.entries, changes, rules), text.truth)

    def _after(self, further: Sequence[Rule], changes: list[Change] | None) -> Sequence[Cell]:
        """The `further` rules have the restriction among their conditions already."""
        stage = self.start.stage
        if not (rules := [*stage.restricted(stage.rules), *further]):
            return self.tags
        matcher = Matcher(rules, Source, stage.order, stage.edges)
        return matcher.apply_to_sets(self.cells, self.tags, self.start.text.corpus.lengths, changes)


def problem_of(start: Start, unknown_word_rules: Sequence[Rule] = ()) -> Problem:
    return TrainingSet.of(start, unknown_word_rules).problem()


def unknown_word_problem(start: Start) -> Problem:
    """Each unknown word is a sentence of its own. Brill counts a word once, not each token."""
    text, truth, search = start.text, start.text.truth, start.options.search
    templates = load_templates("brill-unknown")
    text.features.check(templates)
    firsts: dict[tuple[str, str], int] = {}
    for token in text.unknown:
        firsts.setdefault((text.words[token], truth[token]), token)
    tokens, tags = list(firsts.values()), first_tags(start)
    threshold = max(search.threshold, _UNKNOWN_WORD_THRESHOLD)
    return Problem(
        tags=[tags[token] for token in tokens],
        truth=[truth[token] for token in tokens],
        features=text.cells(features_of(templates), tokens),
        lengths=[1] * len(tokens),
        templates=templates,
        search=Search(threshold=threshold, min_accuracy=search.min_accuracy, jobs=text.jobs),
    )
