"""How sure a stage is of its tags. A saved model depends on every number here.

If the annotator has probabilities, they are a second opinion on the tags that the rules give.
Otherwise a token is judged by what became of like tokens in training, after Florian, Henderson and
Ngai (2000).
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

from mutbl.applying.matcher import Change
from mutbl.caching import cached_property
from mutbl.corpus.data import Cell, each_value
from mutbl.corpus.tag_sets import join_tags, split_tags
from mutbl.language.terms import Rule
from mutbl.lexicon.probabilities import Probabilities, normalised, ordered_sum
from mutbl.lexicon.vocabulary import Tags
from mutbl.sections import Section, counts_line

# A token's first tag, its last tag, and the rule that gave it that or else its lexicon entry.
Path = tuple[str, str, str]

_OVERRULED = 0.55  # how often the rules are right where the probabilities favour another tag
_SMOOTHING = 2  # the weight, in tokens, of the wider class that a path's counts refine
_SURPRISE = 0.002  # the share that is spread over all tags


@dataclass(frozen=True)
class Outcomes:
    """The true tags of the training tokens that took each path."""

    counts: Mapping[Path, Mapping[str, int]]

    @classmethod
    def of(cls, paths: Iterable[Path], truth: Iterable[str]) -> Self:
        counts: defaultdict[Path, dict[str, int]] = defaultdict(dict)
        for (path, tag), count in Counter(zip(paths, truth, strict=True)).items():
            counts[path][tag] = count
        return cls(dict(counts))

    @classmethod
    def read(cls, section: Section) -> Self:
        rows = section.counts(3, "a first tag, a last tag, and a rule or an entry")
        return cls({(first, last, way): row for (first, last, way), row in rows})

    def lines(self) -> Iterator[str]:
        return (counts_line(*path, counts=row) for path, row in sorted(self.counts.items()))

    def probabilities(self, path: Path) -> Probabilities:
        """Refine those of the last tag by the first, and then by the way between the two."""
        first, last, _ = path
        is_rival = first != last and first in self._true_tags
        probabilities = {last: _OVERRULED, first: 1 - _OVERRULED} if is_rival else {last: 1.0}
        for seen in (*map(self._wider.get, ((last,), (first, last))), self.counts.get(path)):
            if seen:
                total = sum(seen.values()) + _SMOOTHING
                probabilities = {
                    tag: (seen.get(tag, 0) + _SMOOTHING * probabilities.get(tag, 0)) / total
                    for tag in sorted({*probabilities, *seen})
                }
        return probabilities

    @cached_property
    def _true_tags(self) -> set[str]:
        return set().union(*self.counts.values())

    @cached_property
    def _wider(self) -> Mapping[tuple[str, ...], Counter[str]]:
        wider: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
        for (first, last, _), seen in self.counts.items():
            wider[last,].update(seen)
            wider[first, last].update(seen)
        return dict(wider)


def paths_of(
    first: Sequence[str], entries: Sequence[Tags], changes: Iterable[Change], rules: Sequence[Rule]
) -> Iterator[Path]:
    """Yield the path of each token. A rule is known by its text, so the list may be edited."""
    ways = list(map(cache(lambda tags: "|".join(tags[:3])), entries))
    last, texts = list(first), list(map(str, rules))
    for change in changes:
        last[change.token], ways[change.token] = str(change.new), texts[change.rule]
    return zip(first, last, ways, strict=True)


def with_first(
    tag: str, probabilities: Probabilities, tags: Sequence[str], most: int | None = None
) -> Probabilities:
    """Return the `most` likely of all `tags`, with the stage's own `tag` in front."""
    own = probabilities.get(tag, 0)
    others = {other: share for other, share in probabilities.items() if other != tag}
    if own <= max(others.values(), default=0):
        own, rest = _OVERRULED, ordered_sum(others.values())
        others = {other: share * (1 - own) / rest for other, share in others.items()}
    shares = {tag: own} | dict(sorted(others.items(), key=lambda item: -item[1]))
    spread = _SURPRISE / (len(tags) + sum(other not in tags for other in shares))
    shares |= {other: 0.0 for other in tags[:most] if other not in shares}
    return {other: s * (1 - _SURPRISE) + spread for other, s in list(shares.items())[:most]}


def set_text(tags: Cell) -> str:
    return join_tags(each_value(tags))


def among(tags: Sequence[str], probabilities: Probabilities) -> Probabilities:
    """Return the probabilities of single tags, where some may be those of sets."""
    return normalised(
        {tag: share for tag, share in probabilities.items() if tag in tags}
        or dict.fromkeys(tags or probabilities, 1)
    )


def likeliest_of(tags: str, probabilities: Probabilities) -> str:
    """Return the likeliest of a set of tags, or of all if the set is empty."""
    return max(split_tags(tags) or probabilities, key=lambda tag: probabilities.get(tag, 0))
