"""The sections on a parser: some of its trees, and what each rule did to the heads or labels."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from operator import eq

from mutbl.applying.matcher import Change
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD, WORD, sentence_bounds
from mutbl.evaluation import Evaluation
from mutbl.model.extensions import REPAIR
from mutbl.model.stage import Stage
from mutbl.model.stages import prepared, tree_stages
from mutbl.model.tree_stage import TreeStage
from mutbl.tools.report.arcs import Arc, drawing
from mutbl.tools.report.chart import chart
from mutbl.tools.report.markup import Html, counted, element, folded, note
from mutbl.tools.report.replay import Effect
from mutbl.tools.report.rules import entry, listed
from mutbl.tools.report.sentences import Column
from mutbl.tools.report.tables import score_table

_TREES, _IN_SIGHT = 10, 3
_LONGEST = 30  # words in a sentence that is drawn, if there are such
_ILLUSTRATED = 100  # rules of each stage
_NAMES = {HEAD: "head", DEPREL: "label"}


class _Run:
    """One stage's run over a corpus. `effects` has what each rule did."""

    def __init__(self, stage: TreeStage, seen: Corpus, truth: Sequence[str]) -> None:
        self.stage, self.seen, self.truth, self.name = stage, seen, truth, _NAMES[stage.name]
        self.sentences = [range(*bounds) for bounds in sentence_bounds(seen.lengths)]
        self.first, changes = stage.history(seen)
        self.last, self.settled_by = list(self.first), dict[int, int]()
        moves: list[dict[int, Change]] = [{} for _ in stage.rules]
        for change in changes:
            self.last[change.token], self.settled_by[change.token] = str(change.new), change.rule
            if change.rule != REPAIR:  # a rule may move a word twice
                earlier = moves[change.rule].get(change.token, change)
                moves[change.rule][change.token] = change._replace(old=earlier.old)
        self.effects = [self._effect(n, list(own.values())) for n, own in enumerate(moves)]

    def _effect(self, index: int, moves: Sequence[Change]) -> Effect:
        changes = [each for each in moves if each.old != each.new]
        fixed = [each for each in changes if each.new == self.truth[each.token]]
        broke = [each for each in changes if each.old == self.truth[each.token]]
        return Effect(
            self.stage.rules[index], index + 1, f"{self.name}-rule", changes, fixed, broke
        )

    def sentence_of(self, token: int) -> range:
        return self.sentences[bisect_right(self.sentences, token, key=lambda each: each.stop)]

    def reason(self, token: int) -> str:
        rule = self.settled_by.get(token, REPAIR)
        if rule == REPAIR:
            return f"The {self.name} comes from no rule."
        english = self.stage.in_english(self.stage.rules[rule])
        return f"{self.name.title()} rule {rule + 1}: {english}"


def parser_sections(
    stages: Sequence[Stage], gold: Corpus, labels: Evaluation | None
) -> tuple[dict[str, list[Html]], list[Column]]:
    """Return each section's content by its heading, and the columns for the whole sentences.

    `labels` has the scores of the labels.
    """
    of_heads, of_labels = tree_stages(stages)
    heads = _Run(of_heads, seen := prepared(stages, of_heads, gold), gold.columns[HEAD])
    seen = replace(seen, columns={**seen.columns, HEAD: heads.last})
    named = _Run(of_labels, seen, gold.columns[DEPREL] if labels else ["_"] * len(heads.last))
    runs = [heads, named] if labels else [heads]
    sections = {
        "Trees": [*_trees(heads, named)],
        "Learning curve of the parser": [*_curves([run for run in runs if run.effects])],
        **{f"{run.name.title()} rules": [*_rules(run)] for run in runs},
        "Labels": [*score_table("Label", labels.per_tag)] if labels else [],
    }
    return sections, [Column(run.truth, run.last, run.effects, run is heads) for run in runs]


def _trees(heads: _Run, labels: _Run) -> Iterator[Html]:
    """Yield sentences from all over the corpus, with the true arcs where the parser's differ."""
    yield note(
        "The parser's arcs stand above the words. A red one has the wrong head or label, and the "
        "true arc stands below. Point at an arc for the rules behind it."
    )
    whole = [sentence for sentence in heads.sentences if sentence]
    short = [sentence for sentence in whole if len(sentence) <= _LONGEST] or [min(whole, key=len)]
    figures = []
    for sentence in short[:: max(1, len(short) // _TREES)][:_TREES]:
        above, below, numbers = [], [], {*map(str, range(len(sentence) + 1))}
        for word, n in enumerate(sentence, 1):
            is_right = heads.last[n] == heads.truth[n] and labels.truth[n] in (labels.last[n], "_")
            title, css = f"{heads.reason(n)}\n{labels.reason(n)}", "" if is_right else "wrong"
            above.append(Arc(int(heads.last[n]), word, labels.last[n], css, title))
            if not is_right and heads.truth[n] in numbers:
                below.append(Arc(int(heads.truth[n]), word, labels.truth[n], "true"))
        figures.append(_drawing(heads, sentence, above, below))
    yield from figures[:_IN_SIGHT]
    if rest := figures[_IN_SIGHT:]:
        yield folded(f"{len(rest)} more", *rest)


def _drawing(run: _Run, tokens: range, above: Sequence[Arc], below: Sequence[Arc]) -> Html:
    words, tags = (run.seen.columns[name][tokens.start : tokens.stop] for name in (WORD, "upos"))
    return drawing(words, tags, above, below, run.sentences.index(tokens) + 1)


def _curves(runs: Sequence[_Run]) -> Iterator[Html]:
    if not runs:
        return
    yield note("Heads are counted before the last step, which attaches the words that are left.")
    charts = []
    for run in runs:
        start = sum(map(eq, run.first, run.truth))
        right = accumulate((effect.gain for effect in run.effects), initial=start)
        curve = [(rules, count / len(run.truth)) for rules, count in enumerate(right)]
        charts.append(chart(f"Right {run.name}s", curve))
    yield element("div", *charts, css="charts")


def _rules(run: _Run) -> Iterator[Html]:
    if not run.effects:
        yield note(f"This parser has no rules for {run.name}s.")
        return
    yield note(
        f"+5 −1 means that a rule made five {run.name}s right and one wrong. Open one of the first "
        f"{_ILLUSTRATED} for examples, with the arcs as it left them and the old arc below."
    )
    values, entries = list(run.first), []
    for effect in run.effects:
        for change in effect.changes:
            values[change.token] = str(change.new)
        summary = note(f"It changed the {run.name} of {counted(len(effect.changes), 'test word')}.")
        examples = _examples(run, effect, values) if effect.number <= _ILLUSTRATED else ()
        entries.append(entry(effect, run.stage.in_english(effect.rule), summary, *examples))
    yield from listed(run.effects, entries)


def _examples(run: _Run, effect: Effect, values: Sequence[str]) -> Iterator[Html]:
    """Yield the shortest sentence in which a rule fixed a word, and in which it broke one."""
    for kind, changes in (("fixed", effect.fixed), ("broke", effect.broke)):
        if not changes:
            continue
        change = min(changes, key=lambda each: len(run.sentence_of(each.token)))
        sentence, is_head = run.sentence_of(change.token), run.stage.name == HEAD
        heads, word = (
            values if is_head else run.seen.columns[HEAD],
            change.token - sentence.start + 1,
        )
        above = [
            Arc(int(heads[n]), number, "" if is_head else values[n], "changed" * (number == word))
            for number, n in enumerate(sentence, 1)
            if heads[n] != "0"
        ]
        old = str(change.old)
        below = Arc(int(old), word) if is_head else Arc(int(heads[change.token]), word, old)
        figure = _drawing(run, sentence, above, [below] if below.head else [])
        yield element("div", element("h3", f"{kind.title()} {len(changes):,}"), figure, css=kind)
