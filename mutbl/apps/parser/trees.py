"""Trees as a file gives them: what may be wrong with one, and how a partial one is completed.

The heads of a sentence are texts, as in CoNLL-U: a word's number from 1, or 0 for the root.
"""

from collections.abc import Iterator, Sequence

from mutbl.apps.parser.columns import MOST_WORDS, UPOS
from mutbl.corpus import Corpus
from mutbl.corpus.data import BLANKS, DEPREL, HEAD, WORD, sentence_bounds
from mutbl.corpus.names import ID
from mutbl.errors import InputError, excerpt, warn

_NAMED = 20  # faulty trees; the rest are only counted


def numbers_of(heads: Sequence[str]) -> list[int | None]:
    """Return a sentence's heads as numbers, with None for one that is no word of it."""
    numbers = {str(number): number for number in range(len(heads) + 1)}
    return list(map(numbers.get, heads))


def fault_of(heads: Sequence[str]) -> str | None:
    """Say why these heads are no tree, or return None if they are one."""
    numbers = numbers_of(heads)
    for word, (head, number) in enumerate(zip(heads, numbers, strict=True), 1):
        if head in BLANKS:
            return f"the head of word {word} is missing"
        if number is None:
            return f"the head of word {word} is {excerpt(head)}, out of the range 0 to {len(heads)}"
    roots = [word for word, number in enumerate(numbers, 1) if number == 0]
    if len(roots) > 1:
        return f"there are several roots: words {_listed(roots)}"
    if cycle := _cycle(dict(enumerate(map(int, heads), 1))):
        return f"there is a cycle through word{'s' * (len(cycle) > 1)} {_listed(cycle)}"
    return None


def _cycle(heads: dict[int, int]) -> list[int]:
    """Return the words of a cycle, if there is one."""
    rooted = {0}
    for word in heads:
        path: dict[int, None] = {}
        while word not in rooted:
            if word in path:
                return sorted([*path][[*path].index(word) :])
            path[word], word = None, heads[word]
        rooted.update(path)
    return []


def _listed(words: Sequence[int]) -> str:
    return ", ".join(map(str, words[:8])) + ", ..." * (len(words) > 8)


def place_of(corpus: Corpus, sentence: int) -> str:
    """Return where a sentence starts, for a message."""
    if len(corpus.places) == len(corpus):
        return corpus.places[sentence]
    return f"{corpus.source}, sentence {sentence + 1}"


def is_misnumbered(corpus: Corpus, start: int, end: int) -> bool:
    """Tell whether a sentence's IDs differ from the numbers by which heads name its words."""
    ids = corpus.columns.get(ID, ())[start:end]
    return any(given != str(number) for number, given in enumerate(ids, 1))


def check_lengths(corpus: Corpus) -> None:
    for sentence, length in enumerate(corpus.lengths):
        if length > MOST_WORDS:
            raise InputError(f"{place_of(corpus, sentence)}: {_too_long(length)}; split it")


def _too_long(length: int) -> str:
    return f"the sentence has {length:,} words, and the parser takes at most {MOST_WORDS:,}"


def _faults(corpus: Corpus) -> Iterator[tuple[int, str]]:
    heads, labels = corpus.columns[HEAD], corpus.columns[DEPREL]
    for sentence, (start, end) in enumerate(sentence_bounds(corpus.lengths)):
        unlabelled = [word for word, each in enumerate(labels[start:end], 1) if each in BLANKS]
        if is_misnumbered(corpus, start, end):
            yield sentence, "its words are not numbered 1, 2, 3 and so on"
        elif end - start > MOST_WORDS:
            yield sentence, _too_long(end - start)
        elif fault := fault_of(heads[start:end]):
            yield sentence, fault
        elif unlabelled:
            yield sentence, f"the label of word {unlabelled[0]} is missing"


def sound_sentences(corpus: Corpus) -> list[int]:
    """Return the numbers of the sentences that have a labelled tree, and warn of the others."""
    for name in (name for name in (WORD, UPOS, HEAD, DEPREL) if not corpus.has_values(name)):
        remedy = "; --task treebank learns the rest" * (name in (HEAD, DEPREL))
        lack = f"is empty{remedy}" if name in corpus.columns else "is missing"
        raise InputError(f"{corpus.source}: a parser needs the column {name}, which {lack}")
    faults = dict(_faults(corpus))
    sound = [n for n, length in enumerate(corpus.lengths) if length and n not in faults]
    if faults and not sound:
        first, fault = next(iter(faults.items()))
        raise InputError(f"{place_of(corpus, first)}: no sentence has a tree; here {fault}")
    for sentence, fault in list(faults.items())[:_NAMED]:
        warn(f"{place_of(corpus, sentence)}: the parser leaves this sentence out, as {fault}")
    if len(faults) > _NAMED:
        warn(f"{corpus.source}: it leaves out {len(faults):,} of the {len(corpus):,} sentences")
    return sound


def completed(given: Sequence[str], guessed: Sequence[str]) -> list[str]:
    """Return a tree with as many of the `given` heads as fit, and then of the `guessed` ones.

    An arc fits unless it makes a cycle or a second root. A word for which neither fits hangs on
    the root word.
    """
    heads: dict[int, int] = {}

    def top(word: int) -> int:
        while word in heads:
            word = heads[word]
        return word

    for arcs in (given, guessed):
        for word, head in enumerate(numbers_of(arcs), 1):
            if word in heads or head is None:
                continue
            if top(head) != word and (head or 0 not in heads.values()):
                heads[word] = head
    words = range(1, len(given) + 1)
    loose = [word for word in words if heads.get(word, 0) == 0]
    root = next((word for word in loose if word in heads), loose[0] if loose else 0)
    return [str(heads.get(word, 0 if word == root else root)) for word in words]
