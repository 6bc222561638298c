"""What a word's spelling says of its tag, and the known words that are like it.

A saved model holds the weights of these clues, and depends on every definition here.
"""

import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import groupby
from typing import Generic

from mutbl.apps.statistical.logistic import Worth
from mutbl.caching import Memo
from mutbl.lexicon.naive_bayes import kind_of, relatives
from mutbl.lexicon.vocabulary import NINES, Vocabulary, shape

_LONGEST = 30  # characters of a word that give clues one by one


class WordClues(Generic[Worth]):
    """Sums the `worth` of a word's clues: the clues themselves, their numbers or their weights.

    The worth of those that many words share is remembered.
    """

    def __init__(self, known: Vocabulary, worth: Callable[[list[str]], Worth]) -> None:
        def look(key: tuple[str, str, int, str]) -> Worth:
            kind, form, length, case = key
            own = [f"kind={kind}", f"shape={form}", f"length={length}"]
            return worth([*own, *_of_kind(kind, "other case", case)])

        def ending(key: tuple[str, str]) -> Worth:
            kind, end = key
            return worth([c for n in range(len(end)) for c in _of_kind(kind, "ending", end[n:])])

        def relative(key: tuple[str, str, str]) -> Worth:
            _, name, value = key
            tag = [f"stem's tag={value.rpartition('+')[0]}"] if value and name == "stem" else []
            return worth(_of_kind(*key) + tag)

        self._known, self._worth = known, worth
        self._looks: Memo[tuple[str, str, int, str], Worth] = Memo(look)
        self._endings: Memo[tuple[str, str], Worth] = Memo(ending)
        self._relatives: Memo[tuple[str, str, str], Worth] = Memo(relative)
        self._beginnings: Memo[str, Worth] = Memo(
            lambda start: worth([f"beginning={start[: n + 1]}" for n in range(len(start))])
        )
        self._characters: Memo[str, Worth] = Memo(lambda char: worth([f"character={char}"]))

    def of(self, word: str) -> Worth:
        kind, plain, relative = kind_of(word), word.lower(), self._relatives
        plain = plain if plain.isalpha() else plain.translate(NINES)
        letters, size = plain[-_LONGEST:], len(plain)
        clues = [f"letters={letters[start : start + 3]}" for start in range(len(letters) - 2)]
        clues = list(dict.fromkeys(clues))
        for length in range(3, min(size, 5) + 1):
            clues.append(f"ending={plain[-length:]}")
            if length < 5:
                clues.append(f"beginning={plain[:length]}")
        if not letters.isascii():
            scripts = [name for name, _ in groupby(map(_script, letters))]
            clues.append(f"script={' '.join(scripts[-3:])}")
        case, stem, longer, tail = relatives(word, self._known)
        worth = self._looks[kind, shape(word), min(len(word), 10), case] + self._worth(clues)
        worth += self._endings[kind, plain[-2:]] + self._beginnings[plain[:2]]
        worth += relative[kind, "stem", stem] + relative[kind, "longer form", longer]
        worth += relative[kind, "last part", tail]
        for char in dict.fromkeys(letters):
            worth += self._characters[char]
        return worth


def _of_kind(kind: str, name: str, value: str) -> list[str]:
    """Return a clue, and the same for this kind of word alone."""
    return [f"{name}={value}", f"{kind} {name}={value}"]


@lru_cache(10_000)
def _script(char: str) -> str:
    """Unicode 3.2 is the one version that every Python has."""
    return unicodedata.ucd_3_2_0.name(char, "").partition(" ")[0].lower()
