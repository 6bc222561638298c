"""What its neighbours say of an uncommon word. A saved model depends on every definition here."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import compress
from sys import intern
from typing import Generic

from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.logistic import Worth
from mutbl.caching import Memo
from mutbl.corpus.positions import padded, token_positions
from mutbl.lexicon.naive_bayes import kind_of
from mutbl.lexicon.vocabulary import RARE

_COMMON = 100  # a word that is one token in so many is left to the rules
_MOST = 1000  # entries that a table remembers

_Tables = Mapping[str, Mapping[str, Worth]]


def is_uncommon(lexicon: StatisticalLexicon, word: str) -> bool:
    return lexicon.times(word) <= max(RARE, lexicon.chain.size // _COMMON)


class _Role(Generic[Worth]):
    """What a word gives to its neighbours' clues, and the tables in which to look up its own.

    `tag` is its usual tag, and `look` is that with its kind. It is worth `before` and `after` on
    either side of a token, and `behind` and `ahead` by the next tag further out. `around` goes by
    the looks on its two sides, and, unless it is rare, `follows` and `precedes` by the tags there.
    """

    __slots__ = "after", "ahead", "around", "before", "behind", "follows", "look", "precedes", "tag"
    tag: str
    look: str
    before: Worth
    after: Worth
    behind: Mapping[str, Worth]
    ahead: Mapping[str, Worth]
    around: _Tables[Worth]
    follows: Mapping[str, Worth] | None
    precedes: Mapping[str, Worth]


class Neighbours(Generic[Worth]):
    """Sums the `worth` of a token's clues: the clues themselves, their numbers or their weights.

    Clues that come of the same few values stand together, so that their worth is remembered.
    """

    def __init__(self, lexicon: StatisticalLexicon, worth: Callable[[list[str]], Worth]) -> None:
        def table(start: str, end: str = "") -> Memo[str, Worth]:
            return Memo(lambda tag: worth([start + tag + end]), _MOST)

        def around(kind: str, left: str, right: str) -> Worth:
            (left, left_kind), (right, right_kind) = left.split(" "), right.split(" ")
            tags = f"usual tags around={left} {right}"
            kinds = f"{kind} between={left_kind} {right_kind}"
            return worth([tags, kinds, f"{kind} after={left}", f"{kind} before={right}"])

        def usually(usual: str) -> tuple[str, Worth, Worth]:
            before, after = (worth([f"usual tags {side}={usual}"]) for side in ("before", "after"))
            return intern(usual.partition(" ")[0]), before, after

        def role(word: str) -> _Role[Worth]:
            new: _Role[Worth] = _Role()
            lower, kind = word.lower(), word and kind_of(word)
            tag, before, after = by_usual[word and lexicon.usual(word)]
            new.tag, new.look = tag, intern(f"{tag} {kind}")
            new.before = before + worth([f"word before={lower}"])
            new.after = after + worth([f"word after={lower}"])
            new.behind, new.ahead, new.around = behind[tag], ahead[tag], arounds[kind]
            new.follows = None
            if lexicon.times(word) > RARE:
                new.follows = table(f"word and usual tag before={lower} ")
                new.precedes = table(f"word and usual tag after={lower} ")
            return new

        def by_looks(kind: str) -> _Tables[Worth]:
            return Memo(lambda left: Memo(partial(around, kind, left), _MOST), _MOST)

        by_usual: Memo[str, tuple[str, Worth, Worth]] = Memo(usually)
        behind: _Tables[Worth] = Memo(lambda tag: table("two usual tags before=", f" {tag}"), _MOST)
        ahead: _Tables[Worth] = Memo(lambda tag: table(f"two usual tags after={tag} "), _MOST)
        arounds: Memo[str, _Tables[Worth]] = Memo(by_looks)
        self._roles: Memo[str, _Role[Worth]] = Memo(role)

    def at(
        self, words: Sequence[str], lengths: Sequence[int], is_wanted: Sequence[object]
    ) -> Iterator[tuple[int, Worth]]:
        """Yield each token that is wanted, and the worth of its clues."""
        roles = padded(list(map(self._roles.__getitem__, words)), lengths, 2, self._roles[""])
        for token, at in compress(enumerate(token_positions(lengths, 2)), is_wanted):
            left, own, right = roles[at - 1], roles[at], roles[at + 1]
            worth = left.before + right.after + own.around[left.look][right.look]
            if own.follows is not None:
                worth += own.follows[left.tag] + own.precedes[right.tag]
            yield token, worth + left.behind[roles[at - 2].tag] + right.ahead[roles[at + 2].tag]
