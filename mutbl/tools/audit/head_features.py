"""The features for a word's head: the parser's prediction, the shape of the tree, and like arcs."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD, WORD, sentence_bounds
from mutbl.tools.audit.predictions import UPOS
from mutbl.tools.audit.ranking import CandidateFeature, Candidates, Integers, Truths, codes, joined

_REACH = 12  # words on either side that are candidates, beside the parser's choice
_STEPS = (1, 2, 3, 5, 8)  # a distance is known by the last of these that it reaches
_UNSEEN, _CHANCES = 0.1, 2  # are added to the counts of arcs and of pairs


class _Arc(NamedTuple):
    """A candidate. The words count from 0 through the corpus, and the root is the `head` -1."""

    dependent: int
    head: int
    value: str
    is_broken: bool  # it makes a cycle or a second root, or its head is no word
    crosses: bool
    passes_like: bool  # a word with the head's tag is nearer on that side
    repeats_label: bool


def head_features(
    corpus: Corpus, parsed: Sequence[str], rules: Sequence[str]
) -> tuple[Candidates, list[CandidateFeature]]:
    """`parsed` has the held-out parser's heads, and `rules` the rule behind each."""
    arcs = [arc for each in sentence_bounds(corpus.lengths) for arc in _arcs(corpus, *each, parsed)]
    dependents, heads, values, *flaws = map(np.array, zip(*arcs, strict=True))
    starts = np.flatnonzero(np.diff(dependents, prepend=-1))
    offsets = np.where(heads < 0, 0, heads - dependents)
    is_parsed = values == np.array(parsed)[dependents]
    is_proposed = ((abs(offsets) <= _REACH) | is_parsed)[starts]
    candidates = Candidates(values.tolist(), starts, is_proposed)

    def flag(holds: Truths, text: str, usual: float) -> CandidateFeature:
        return CandidateFeature(holds.astype(float), lambda *_: text, usual)

    def by_rule(best: int, given: int) -> str:
        return f"a held-out parser says so by {rules[dependents[best]]}"

    def of_arcs(keys: Integers, what: str, is_beside: bool = False) -> CandidateFeature:
        """How often two words that are like these two, in `what`, have an arc."""
        found, chances = candidates.elsewhere(keys), np.bincount(keys)[keys] - 1

        def reason(best: int, given: int) -> str:
            new, old = (f"{found[each]:,} of {chances[each]:,}" for each in (best, given))
            return f"by {what}, {new} pairs like the new one have an arc, and {old} like the given"

        return CandidateFeature(
            np.log((found + _UNSEEN) / (chances + _CHANCES)), reason, 0.2, is_beside
        )

    def ends(column: Sequence[str]) -> tuple[Integers, Integers]:
        numbered = np.append(codes(column) + 1, 0)  # the last stands for the root
        return numbered[dependents], numbered[heads]

    tag, head_tag = ends(corpus.columns[UPOS])
    word, head_word = ends([word.lower() for word in corpus.columns[WORD]])
    label, head_label = ends(corpus.columns[DEPREL])
    side, steps = np.sign(offsets) + 1, np.searchsorted(_STEPS, abs(offsets), side="right")
    is_ruled = np.array(list(map(bool, rules)))[dependents]
    is_broken, crosses, passes_like, repeats_label = flaws
    pair = joined(tag, head_tag, side)
    return candidates, [
        CandidateFeature((is_parsed & is_ruled).astype(float), by_rule, 2),
        flag(is_parsed & ~is_ruled, "a held-out parser says so", 1),
        flag(is_broken, "with the given head the arcs are no tree", -8),
        flag(crosses, "the given arc crosses another", -2),
        of_arcs(joined(pair, steps, passes_like), "their tags and distance"),
        of_arcs(joined(word, head_tag, side, steps), "this word, the head's tag and the distance"),
        of_arcs(joined(tag, head_word, side, steps), "this tag, the head's word and the distance"),
        of_arcs(joined(word, head_word, side), "their words"),
        of_arcs(joined(pair, label, steps, passes_like), "the label, tags and distance", True),
        of_arcs(joined(label, head_label, side, passes_like), "their labels", True),
        of_arcs(joined(label, repeats_label), "the labels of the head's other children", True),
    ]


def _arcs(corpus: Corpus, start: int, end: int, parsed: Sequence[str]) -> Iterator[_Arc]:
    """Yield the candidates for each word of a sentence, the given one first."""
    cells, tags, labels = (["", *corpus.columns[n][start:end]] for n in (HEAD, UPOS, DEPREL))
    numbers = {str(number): number for number in range(len(cells))}
    heads, words = list(map(numbers.get, cells)), range(1, len(cells))
    children = [[word for word in words if heads[word] == head] for head in numbers.values()]
    linked = [
        [*own, head or word] for word, (own, head) in enumerate(zip(children, heads, strict=True))
    ]
    like = {tag: [word for word in words if tags[word] == tag] for tag in tags}
    for word in words:
        near = range(max(1, word - _REACH), min(len(cells), word + _REACH + 1))
        others = ["0", parsed[start + word - 1] or "0", *(str(n) for n in near if n != word)]
        below, crossed = _subtree(word, children), _crossed(word, linked)
        for value in dict.fromkeys([cells[word], *others]):
            head = numbers.get(value, word)
            siblings = [labels[child] for child in children[head] if child != word]
            is_broken = head in below or (not head and bool(siblings))
            low, high = sorted((word, head or word))
            passes = bisect(like[tags[head]], high - 1) > bisect(like[tags[head]], low)
            place = start + head - 1 if head else -1
            flaws = is_broken, head in crossed, passes, labels[word] in siblings
            yield _Arc(start + word - 1, place, value, *flaws)


def _subtree(word: int, children: Sequence[Sequence[int]]) -> set[int]:
    found = [word]
    for each in found:
        found += (child for child in children[each] if child != word)
    return set(found)


def _crossed(word: int, linked: Sequence[Sequence[int]]) -> set[int]:
    """Return the heads to which a word's arc would cross another. `linked` has each word's ends."""
    found = set()
    for side in (range(word - 1, 0, -1), range(word + 1, len(linked))):
        low = high = word  # the ends of the arcs at the words that were passed
        for head in side:
            if low < min(word, head) or high > max(word, head):
                found.add(head)
            low, high = min(low, *linked[head]), max(high, *linked[head])
    return found
