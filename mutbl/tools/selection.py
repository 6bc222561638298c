"""Active learning: choosing the sentences that are most worth annotating."""

from collections import Counter
from heapq import heapify, heappop, heapreplace

from mutbl.corpus import Corpus
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import sentence_bounds
from mutbl.errors import InputError
from mutbl.lexicon.probabilities import ordered_sum
from mutbl.model.model import Model, Sentences, stage_of, stages_of
from mutbl.model.stages import as_output, outer_layout, prepared
from mutbl.tools.places import words_of

_AGAIN = 0.3  # what is left of a word's worth each time that it has been chosen
_OVERHEAD = 2  # the work of a sentence beside that of its words, counted in words


def least_sure(model: Model, sentences: Sentences, count: int) -> list[int]:
    """Return the indexes of the `count` sentences that are most worth annotating, best first.

    A sentence's worth is the number of errors that the model expects in it, for each word of work.
    A word counts less each time that it occurs again in what is chosen.
    """
    if type(count) is not int or count < 1:
        raise InputError(f"the number of sentences is a whole number, at least 1, not {count!r}")
    stage, stages = stage_of(model, "has no probabilities to choose by"), stages_of(model)
    if stage.cuts:
        raise InputError(f"the stage {stage.name} tags no words; choose by one that does")
    if isinstance(sentences, str):
        raise InputError("least_sure takes a list of sentences, each a list of words")
    listed = sentences if isinstance(sentences, Corpus) else list(sentences)
    if not len(listed):
        return []
    corpus = as_corpus(listed, outer_layout(stages, stage))
    seen = prepared(stages, stage, as_output(stages, corpus))
    doubts = [1 - max(each.values()) for each in stage.probabilities(seen, 1)]
    words = [word.lower() for word in words_of(corpus, corpus.target or "")]
    return chosen(words, doubts, [range(*ends) for ends in sentence_bounds(corpus.lengths)], count)


def chosen(words: list[str], doubts: list[float], sentences: list[range], count: int) -> list[int]:
    """Choose greedily. A worth can only fall, so it is worked out again only when it is on top."""
    taken, best = Counter[str](), list[int]()

    def entry(number: int) -> tuple[float, int]:
        tokens = sorted(sentences[number], key=doubts.__getitem__)
        highest = {words[token]: doubts[token] for token in tokens}
        worth = ordered_sum(doubt * _AGAIN ** taken[word] for word, doubt in highest.items())
        return -worth / (len(tokens) + _OVERHEAD), number

    queue = [entry(number) for number, tokens in enumerate(sentences) if tokens]
    heapify(queue)
    while queue and len(best) < count:
        if (now := entry(queue[0][1])) != queue[0]:
            heapreplace(queue, now)
        else:
            best.append(heappop(queue)[1])
            taken.update({words[token] for token in sentences[best[-1]]})
    return best
