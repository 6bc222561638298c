"""The features for a tag, a lemma or a label: a prediction, and the values in like contexts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD, WORD, sentence_bounds
from mutbl.corpus.layout import CONLLU, TABLE
from mutbl.lexicon.probabilities import Probabilities
from mutbl.tools.audit.predictions import LEMMA, UPOS
from mutbl.tools.audit.ranking import CandidateFeature, Candidates, codes, joined
from mutbl.tools.places import words_of

EDGE = "the edge"

_USUAL = 5  # values of a token's first context, which are candidates beside the model's
_UNSEEN = 0.3  # is added to each count
_LEAST = 1e-4  # the probability of a value that the model does not name
_BESIDE = (UPOS, "xpos", "feats", DEPREL, LEMMA)


class Context(NamedTuple):
    """Tokens are alike if they agree in all the `columns`, whose values fill in the `english`."""

    english: str
    columns: Sequence[Sequence[str]]
    is_beside: bool = False


def tag_features(
    corpus: Corpus, name: str, predictions: Sequence[Probabilities], says: Callable[[int, str], str]
) -> tuple[Candidates, list[CandidateFeature]]:
    """`says` words the model's prediction that a token has a value."""
    contexts = list(_label_contexts(corpus) if has_arcs(corpus, name) else _contexts(corpus, name))
    candidates = _candidates(corpus.columns[name], predictions, contexts[0])
    values, sizes = candidates.values, candidates.sizes
    tokens, numbered = np.arange(len(sizes)).repeat(sizes), codes(values)
    shares = np.array(
        [predictions[t].get(v, 0) for t, v in zip(tokens.tolist(), values, strict=True)]
    )

    def prediction(best: int, given: int) -> str:
        return says(tokens[best], values[best])

    def counted(context: Context) -> CandidateFeature:
        alike = codes(zip(*context.columns, strict=True))
        counts = candidates.elsewhere(joined(alike[tokens], numbered))

        def reason(best: int, given: int) -> str | None:
            if counts[best] <= counts[given]:
                return None
            where = context.english.format(*(column[tokens[best]] for column in context.columns))
            seen = (f"{values[each]} {times(counts[each])}" for each in (best, given))
            return f"elsewhere {where} has {' and '.join(seen)}"

        return CandidateFeature(np.log(counts + _UNSEEN), reason, 0.1, context.is_beside)

    overall = CandidateFeature(np.log(candidates.elsewhere(numbered) + _UNSEEN), lambda *_: None)
    return candidates, [
        CandidateFeature(np.log(shares + _LEAST), prediction, 0.5),
        overall,
        *map(counted, contexts),
    ]


def times(count: int) -> str:
    return {0: "never", 1: "once"}.get(count, f"{count:,} times")


def has_arcs(corpus: Corpus, name: str) -> bool:
    """Tell whether a column is part of dependency trees."""
    return name in (HEAD, DEPREL) and corpus.format != TABLE and HEAD in corpus.columns


def shifted(values: Sequence[str], lengths: Sequence[int], offset: int) -> list[str]:
    """Return for each token the value of the one at that offset in its sentence."""
    return [
        values[token + offset] if start <= token + offset < end else EDGE
        for start, end in sentence_bounds(lengths)
        for token in range(start, end)
    ]


def _candidates(
    given: Sequence[str], predictions: Sequence[Probabilities], context: Context
) -> Candidates:
    keys = list(zip(*context.columns, strict=True))
    seen: defaultdict[Hashable, Counter[str]] = defaultdict(Counter)
    for key, value in zip(keys, given, strict=True):
        seen[key][value] += 1
    usual = {key: counts.most_common(_USUAL) for key, counts in seen.items()}
    values, starts, is_proposed = list[str](), list[int](), list[bool]()
    for key, own, prediction in zip(keys, given, predictions, strict=True):
        proposed = [*prediction, *(value for value, count in usual[key] if count > (value == own))]
        starts.append(len(values))
        is_proposed.append(own in proposed)
        values += dict.fromkeys([own, *proposed])
    return Candidates(values, np.array(starts), np.array(is_proposed))


def _contexts(corpus: Corpus, name: str) -> Iterator[Context]:
    """The neighbours have the values that the corpus gives them, which no tagger can know."""
    words, lengths = [f"'{word}'" for word in words_of(corpus, name)], corpus.lengths
    lower = [word.lower() for word in words]
    yield Context("{}", [lower])
    if corpus.format == TABLE:
        return
    tags = corpus.columns[UPOS if name == LEMMA and corpus.has_values(UPOS) else name]
    far_left, left, right, far_right = (shifted(tags, lengths, n) for n in (-2, -1, 1, 2))
    before, after = (shifted(lower, lengths, offset) for offset in (-1, 1))
    yield Context("{}", [words])
    yield Context("{} after {}", [lower, left])
    yield Context("{} before {}", [lower, right])
    yield Context("{} between {} and {}", [lower, left, right])
    yield Context("{} after {}", [lower, before])
    yield Context("{} before {}", [lower, after])
    yield Context("{} between {} and {}", [lower, before, after])
    yield Context("a token after {}", [left])
    yield Context("a token before {}", [right])
    yield Context("a token between {} and {}", [left, right])
    yield Context("a token after {} {}", [far_left, left])
    yield Context("a token before {} {}", [right, far_right])
    yield Context("a token after {}", [before])
    yield Context("a token before {}", [after])
    for other in _BESIDE if corpus.format == CONLLU else ():
        if other != name and corpus.has_values(other):
            cells = corpus.columns[other]
            yield Context(f"a word with the {other} {{}}", [cells], is_beside=True)
            yield Context(f"{{}} with the {other} {{}}", [lower, cells], is_beside=True)


def _label_contexts(corpus: Corpus) -> Iterator[Context]:
    columns, lower = corpus.columns, [word.lower() for word in corpus.columns[WORD]]
    tags, sides, heads = columns[UPOS], ["on"] * len(lower), list[int | None]()
    children: list[list[int]] = [[] for _ in tags]
    for start, end in sentence_bounds(corpus.lengths):
        places = {str(number): token for number, token in enumerate(range(start, end), 1)}
        for token in range(start, end):
            heads.append(head := places.get(columns[HEAD][token]))
            if head is not None:
                children[head].append(token)
                sides[token] = "before its head" if token < head else "after its head"

    def of_head(values: Sequence[str]) -> list[str]:
        return ["the root" if head is None else values[head] for head in heads]

    first = [f"the first child '{lower[own[0]]}'" if own else "no child" for own in children]
    labels = [" ".join(sorted({columns[DEPREL][n] for n in own})) for own in children]
    kinds = [f"the children {each}" if each else "no child" for each in labels]
    yield Context("{} {} {}", [tags, sides, of_head(tags)])
    yield Context("'{}'", [lower])
    yield Context("'{}' {} {}", [lower, sides, of_head(tags)])
    yield Context("{} {} '{}'", [tags, sides, of_head(lower)])
    yield Context("'{}' with the head '{}'", [lower, of_head(lower)])
    yield Context("{} with {} {} {}", [tags, first, sides, of_head(tags)])
    yield Context("{} with {} {} {}", [tags, kinds, sides, of_head(tags)])
    if corpus.has_values("feats"):
        yield Context("{} with {} {} {}", [tags, columns["feats"], sides, of_head(tags)])
