"""What its neighbours say of an uncommon word. A saved model depends on every definition here."""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress, count
from sys import intern
from typing import Generic

from mutbl.corpus.positions import padded, token_positions
from mutbl.lexicon.clues import kind_of
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.vocabulary import RARE
from mutbl.lexicon.weights import Worth
from mutbl.memo import Memo

# A word's usual tag, its kind, its worth before a token and after one, and itself unless rare.
_Role = tuple[str, str, Worth, Worth, str]

_COMMON = 100  # a word that is one token in so many is left to the rules


def is_uncommon(lexicon: Lexicon, word: str) -> bool:
    assert lexicon.chain
    return lexicon.times(word) <= max(RARE, lexicon.chain.size // _COMMON)


class Neighbours(Generic[Worth]):
    """Sums the `worth` of a token's clues: the clues themselves, their numbers or their weights.

    Clues that come of the same few values stand together, so that their worth is remembered.
    """

    def __init__(self, lexicon: Lexicon, worth: Callable[[list[str]], Worth]) -> None:
        def role(word: str) -> _Role[Worth]:
            usual, lower = word and lexicon.usual(word), word.lower()
            tag, before, after = by_usual[usual]
            before = before + worth([f"word before={lower}"])
            after = after + worth([f"word after={lower}"])
            own = lower if lexicon.times(word) > RARE else ""
            return tag, word and kind_of(word), before, after, own

        def usually(usual: str) -> tuple[str, Worth, Worth]:
            before, after = (worth([f"usual tags {side}={usual}"]) for side in ("before", "after"))
            return intern(usual.partition(" ")[0]), before, after

        def around(key: tuple[str, str, str, str, str]) -> Worth:
            left, left_kind, kind, right, right_kind = key
            tags = f"usual tags around={left} {right}"
            kinds = f"{kind} between={left_kind} {right_kind}"
            return worth([tags, kinds, f"{kind} after={left}", f"{kind} before={right}"])

        def one(form: str) -> Memo[tuple[str, ...], Worth]:
            return Memo(lambda key: worth([form.format(*key)]))

        by_usual = Memo(usually)
        self._roles: Memo[str, _Role[Worth]] = Memo(role)
        self._around: Memo[tuple[str, str, str, str, str], Worth] = Memo(around)
        self._behind: Memo[tuple[str, ...], Worth] = one("two usual tags before={} {}")
        self._ahead: Memo[tuple[str, ...], Worth] = one("two usual tags after={} {}")
        self._follows: Memo[tuple[str, ...], Worth] = one("word and usual tag before={} {}")
        self._precedes: Memo[tuple[str, ...], Worth] = one("word and usual tag after={} {}")

    def at(
        self, words: Sequence[str], lengths: Sequence[int], is_wanted: Sequence[object]
    ) -> Iterator[tuple[int, Worth]]:
        """Yield each token that is wanted, and the worth of its clues."""
        around, behind, ahead = self._around, self._behind, self._ahead
        follows, precedes = self._follows, self._precedes
        roles = padded(list(map(self._roles.__getitem__, words)), lengths, 2, self._roles[""])
        places = compress(token_positions(lengths, 2), is_wanted)
        for token, at in zip(compress(count(), is_wanted), places, strict=True):
            left, left_kind, before, _, _ = roles[at - 1]
            right, right_kind, _, after, _ = roles[at + 1]
            _, kind, _, _, own = roles[at]
            worth = before + after + around[left, left_kind, kind, right, right_kind]
            if own:
                worth += follows[own, left] + precedes[own, right]
            yield token, worth + behind[roles[at - 2][0], left] + ahead[right, roles[at + 2][0]]
