"""UAS and LAS, as the CoNLL 2018 shared task defined them, and what one more rule would do.

Every word counts, punctuation too, and a label counts without its subtype.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from mutbl.apps.parser.trees import check_lengths, numbers_of, place_of
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD, WORD, sentence_bounds
from mutbl.errors import InputError, warn
from mutbl.evaluation import Evaluation, Scores, precision_recall_f1, score
from mutbl.model.instances import BROKEN, FIXED, NEITHER, Instance, Instances
from mutbl.model.stage import Stage
from mutbl.model.stages import prepared, tree_stages
from mutbl.model.tree_stage import TreeStage

_ROOT = -1  # as a place in the corpus
_CONTEXT, _LONGEST_GAP = 3, 8  # words around an arc, and words shown between its ends


def attachment_scores(
    truth: Corpus, guess: Corpus, pairs: Sequence[tuple[int, int]]
) -> dict[str, Scores]:
    """Return `uas` and `las`, or as many as the truth allows.

    `pairs` has the place in each corpus of every word that they share. A head is right if it is
    the partner of the true head.
    """
    if not truth.has_values(HEAD):
        return {}
    wanted, given = _head_places(truth), _head_places(guess)
    partners = {_ROOT: _ROOT, **dict[int | None, int](pairs)}
    right = [(t, g) for t, g in pairs if wanted[t] in partners and partners[wanted[t]] == given[g]]
    scores = {"uas": precision_recall_f1(len(wanted), len(given), len(right))}
    if truth.has_values(DEPREL):
        true, guessed = (_universal(each.columns[DEPREL]) for each in (truth, guess))
        labelled = sum(true[t] == guessed[g] for t, g in right)
        scores["las"] = precision_recall_f1(len(wanted), len(given), labelled)
    return scores


def _universal(labels: Sequence[str]) -> list[str]:
    return [label.partition(":")[0] for label in labels]


def _head_places(corpus: Corpus) -> list[int | None]:
    """Return the place of each word's head in the corpus, or None if it has none."""
    return [
        None if head is None else start + head - 1 if head else _ROOT
        for start, end in sentence_bounds(corpus.lengths)
        for head in numbers_of(corpus.columns[HEAD][start:end])
    ]


def check_truth(corpus: Corpus, needed: Collection[str] = ()) -> None:
    """Refuse a test corpus without the `needed` columns, and warn of words that have no head."""
    check_lengths(corpus)
    for name in (name for name in needed if not corpus.has_values(name)):
        raise InputError(f"{corpus.source} has no values of {name} to score the parser by")
    if corpus.has_values(HEAD) and None in (places := _head_places(corpus)):
        ends = (end for _, end in sentence_bounds(corpus.lengths))
        first = places.index(None)
        place = place_of(corpus, sum(end <= first for end in ends))
        warn(
            f"{place}: a head is missing or out of range; such words count as errors, and the "
            f"corpus has {places.count(None):,}"
        )


def tree_scores(
    stages: Sequence[Stage], corpus: Corpus, names: Collection[str]
) -> dict[str, Evaluation]:
    """Score both stages of a parser, in one pass. The corpus must allow it for those in `names`."""
    check_truth(corpus, [name for name in (HEAD, DEPREL) if name == HEAD or name in names])
    seen, results = prepared(stages, tree_stages(stages)[0], corpus), {}
    for stage in tree_stages(stages):
        values = stage.tag(seen)
        if corpus.has_values(stage.name):
            first = stage.with_rules(()).tag(seen)
            results[stage.name] = score(corpus.columns[stage.name], values, first, corpus.lengths)
        seen = replace(seen, columns={**seen.columns, stage.name: values})
    results[HEAD] = replace(results[HEAD], confusions=(), per_tag={})  # a head is no kind of thing
    pairs = [(word, word) for word in range(sum(corpus.lengths))]
    ratios: dict[str, Any] = {n: s.f1 for n, s in attachment_scores(corpus, seen, pairs).items()}
    return {name: replace(result, **ratios) for name, result in results.items()}


def instances(stages: Sequence[Stage], stage: TreeStage, rule: Any, corpus: Corpus) -> Instances:
    """Return each word whose head or label in the finished tree changes with one more rule."""
    check_truth(corpus, [stage.name])
    seen, truth = prepared(stages, stage, corpus), corpus.columns[stage.name]
    old, new = stage.tag(seen), stage.with_rules([*stage.rules, rule]).tag(seen)
    heads = new if stage.name == HEAD else seen.columns[HEAD]

    def found() -> Iterator[Instance]:
        for sentence, (start, end) in enumerate(sentence_bounds(corpus.lengths), 1):
            for n in (n for n in range(start, end) if old[n] != new[n]):
                context = _context(corpus.columns[WORD][start:end], n - start, int(heads[n]) - 1)
                outcome = {new[n]: FIXED, old[n]: BROKEN}.get(truth[n], NEITHER)
                yield Instance(sentence, n - start + 1, n + 1, context, old[n], truth[n], outcome)

    return Instances(found())


def _context(words: Sequence[str], dependent: int, head: int) -> str:
    """Return the words around an arc, with the dependent in brackets and the head in braces."""
    marked = [*words]
    marked[dependent] = f"[{words[dependent]}]"
    if head != _ROOT:
        marked[head] = f"{{{words[head]}}}"
    left, right = sorted((dependent, dependent if head == _ROOT else head))
    shown = marked[max(0, left - _CONTEXT) : right + _CONTEXT + 1]
    if right - left > _LONGEST_GAP + 1:
        before = marked[max(0, left - _CONTEXT) : left + _CONTEXT + 1]
        shown = [*before, "...", *marked[right - _CONTEXT : right + _CONTEXT + 1]]
    return " ".join(shown)
