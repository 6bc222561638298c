"""What each rule did to a test corpus, found by replaying the model's changes one by one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from mutbl.applying.matcher import Change
from mutbl.corpus import Corpus
from mutbl.corpus.data import sentence_bounds
from mutbl.corpus.tag_sets import split_tags
from mutbl.evaluation import score
from mutbl.language.terms import Rule
from mutbl.model.extensions import REPAIR
from mutbl.model.instances import FIXED, NEITHER, outcome_of
from mutbl.model.rule_stage import RuleStage

_EARLY, _LATE = "unknown-word-rule", "rule"
_F1_POINTS = 12  # each takes a pass over the whole corpus

Curve = list[tuple[int, float]]  # a number of rules, and the score after that many


@dataclass
class Effect:
    """The changes that one rule made. `number` is its place, from 1, in the list of its `kind`."""

    rule: Rule
    number: int
    kind: str
    changes: list[Change] = field(default_factory=list)
    fixed: list[Change] = field(default_factory=list)
    broke: list[Change] = field(default_factory=list)

    @property
    def for_unknown_words(self) -> bool:
        return self.kind == _EARLY

    @property
    def anchor(self) -> str:
        """Its name in the page, as in rule-3."""
        return f"{self.kind}-{self.number}"

    @property
    def gain(self) -> int:
        return len(self.fixed) - len(self.broke)

    def record(self, change: Change, old: Sequence[str], truth: str) -> None:
        """Add the change of a token that had the `old` tags, and judge it as the learner does."""
        self.changes.append(change)
        if (outcome := outcome_of(self.rule, old, truth)) != NEITHER:
            (self.fixed if outcome == FIXED else self.broke).append(change)


class Replay:
    """A model's run over a tagged corpus. `effects` has the unknown-word rules first.

    `mended` has the changes that repaired the BIO tags after the rules.
    """

    def __init__(self, stage: RuleStage, corpus: Corpus) -> None:
        self.stage, self.corpus = stage, corpus
        self.sentences = [range(*bounds) for bounds in sentence_bounds(corpus.lengths)]
        self.values = corpus.columns[corpus.target or ""]
        self.truth = stage.as_tags(corpus)
        self.first_tags, early, late = stage.history(corpus)
        self.mended = [change for change in late if change.rule == REPAIR]
        late = late[: len(late) - len(self.mended)]
        self.effects = self._effects(stage.unknown_word_rules, early, _EARLY)
        self.effects += self._effects(stage.rules, late, _LATE)

    def states(self) -> Iterator[list[str]]:
        """Yield the tags before each rule, and then the last tags: one list, changed in place."""
        tags = list(self.first_tags)
        yield tags
        for effect in self.effects:
            for change in effect.changes:
                tags[change.token] = str(change.new)
            yield tags

    def last_tags(self) -> list[str]:
        *_, tags = self.states()
        for change in self.mended:
            tags[change.token] = str(change.new)
        return tags

    def curve(self, judge: Callable[[Sequence[str], str], bool]) -> Curve:
        """Return, after every number of rules, the share of tokens whose tags `judge` accepts."""

        def is_right(tags: str, truth: str) -> bool:
            return judge(self._split(tags), truth)

        def gain(change: Change) -> int:
            truth = self.truth[change.token]
            return is_right(str(change.new), truth) - is_right(str(change.old), truth)

        start = sum(map(is_right, self.first_tags, self.truth))
        correct = accumulate((sum(map(gain, each.changes)) for each in self.effects), initial=start)
        return [(rules, right / len(self.truth)) for rules, right in enumerate(correct)]

    def f1_curve(self) -> Curve:
        """Return the span F1 at some numbers of rules, closest at the start, where it is steep."""
        last, bare = len(self.effects), self.stage.has_bare_spans
        stops = {round(last * (step / _F1_POINTS) ** 3) for step in range(_F1_POINTS + 1)}
        return [
            (rules, score(self.truth, tags, tags, self.corpus.lengths, bare=bare).f1 or 0.0)
            for rules, tags in enumerate(self.states())
            if rules in stops or last <= _F1_POINTS
        ]

    def _effects(self, rules: Sequence[Rule], changes: Sequence[Change], kind: str) -> list[Effect]:
        effects = [Effect(rule, number, kind) for number, rule in enumerate(rules, 1)]
        for change in changes:
            old = self._split(str(change.old))
            effects[change.rule].record(change, old, self.truth[change.token])
        return effects

    def _split(self, tags: str) -> Sequence[str]:
        return split_tags(tags) if self.stage.has_sets else (tags,)
