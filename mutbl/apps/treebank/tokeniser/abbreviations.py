"""Full stops that end an abbreviation and no sentence: by the user's list, and by the text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count
from typing import NamedTuple, Self

from mutbl.apps.treebank.pieces import CHARACTERS, NOTHING, SENTENCE, SPACE, TOKEN, pieces_of, plain
from mutbl.apps.treebank.tokeniser.known_tokens import KnownTokens
from mutbl.caching import cached_property
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import sentence_bounds
from mutbl.model.extensions import Extension
from mutbl.sections import Contents, Written, are_texts

ABBREVIATIONS = "abbreviations"

_SHORT, _LONGEST = 4, 6  # letters
_CONSONANTS = re.compile("[b-df-hj-np-tv-xzбвгджзк-нп-тф-щ]{1,3}")


class Correction(NamedTuple):
    """What ends after a piece, whatever the rules have said."""

    piece: int
    ends: str
    reason: str


@dataclass(frozen=True)
class Abbreviations(Extension):
    """The user's list. A tokeniser that has one, even an empty one, also guesses at others."""

    listed: tuple[str, ...] = ()

    def corrections(
        self, corpus: Corpus, ends: Sequence[str], known: KnownTokens | None = None
    ) -> Iterator[Correction]:
        """Yield what is to end round each abbreviation. Guessing needs the `known` tokens."""
        pieces, spaces = corpus.columns[CHARACTERS], corpus.columns[SPACE]
        lasts = {end - 1 for _, end in sentence_bounds(corpus.lengths)}
        for stop in compress(count(), map(".".__eq__, pieces)):
            is_last = stop in lasts
            if not is_last and spaces[stop] == "no" and re.match(r"[^\W\d]|\.", pieces[stop + 1]):
                continue
            if size := self._size(pieces, spaces, stop):
                reason = "It is a listed abbreviation."
                yield from (Correction(n, NOTHING, reason) for n in range(stop + 1 - size, stop))
                yield Correction(stop, SENTENCE if is_last else TOKEN, reason)
            elif known and not is_last and _seems_one(pieces, spaces, ends, stop, known):
                reason = f"It seems to be an abbreviation, as {pieces[stop + 1]!r} follows."
                yield Correction(stop - 1, NOTHING if known.keep_stops else TOKEN, reason)
                yield Correction(stop, TOKEN, reason)

    def _size(self, pieces: Sequence[str], spaces: Sequence[str], stop: int) -> int:
        """Return how many pieces the longest listed abbreviation that ends here has."""
        for size, listed in self._by_size:
            first = stop + 1 - size
            if "".join(pieces[first : stop + 1]) in listed and "yes" not in spaces[first:stop]:
                return size
        return 0

    @cached_property
    def _by_size(self) -> list[tuple[int, set[str]]]:
        """Each may also start a sentence, and so have a capital."""
        found: dict[int, set[str]] = {}
        for each in map(plain, self.listed):
            size = len(list(pieces_of([each])))
            found.setdefault(size, set()).update([each, each[0].upper() + each[1:]])
        return sorted(found.items(), reverse=True)

    def save(self) -> Written:
        return {ABBREVIATIONS: self.listed}

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        listed = file.setting(ABBREVIATIONS, are_texts)
        for each in (each for each in listed if not re.fullmatch(r"\S+\.", each)):
            raise file.error(f"an abbreviation ends with a full stop and has no space: {each!r}")
        return cls(tuple(listed))


def _seems_one(
    pieces: Sequence[str], spaces: Sequence[str], ends: Sequence[str], stop: int, known: KnownTokens
) -> bool:
    """Tell whether a short, rare word has a stop after it, and the sentence seems to go on."""
    word, following = pieces[stop - 1], pieces[stop + 1]
    if not stop or (spaces[stop - 1], spaces[stop]) != ("no", "yes") or ends[stop] == NOTHING:
        return False
    if not word.isalpha() or len(word) > _LONGEST or (stop > 1 and ends[stop - 2] == NOTHING):
        return False
    if not known.is_rare(word) or word[1:] != word[1:].lower():
        return False
    if following[0].islower() or following[0].isdecimal():
        return len(word) <= _SHORT or known.begins_longer(word)
    return _CONSONANTS.fullmatch(word) is not None and known.opener(following) != "often"
