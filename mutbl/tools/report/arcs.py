"""A sentence with its dependency arcs, as SVG."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple
from unicodedata import east_asian_width

from mutbl.tools.report.markup import Html, element

_LETTER, _SMALL_LETTER, _GAP = 8.5, 6.7, 14  # widths in pixels, in the font of the style sheet
_LEVEL, _LINE = 20, 16  # heights
_CORNER, _ASIDE = 8, 5  # an arc's rounding, and how far from the middle of its head it starts


class Arc(NamedTuple):
    """Words count from 1, and the head 0 is the root. `title` shows when the arc is pointed at."""

    head: int
    dependent: int
    label: str = ""
    css: str = ""
    title: str = ""

    @property
    def span(self) -> range:
        """The gaps that it passes over, each by the word before it."""
        return range(*sorted((self.head or self.dependent, self.dependent)))


def drawing(
    words: Sequence[str],
    tags: Sequence[str],
    above: Sequence[Arc],
    below: Sequence[Arc],
    sentence: int,
) -> Html:
    """Return the figure of the sentence with that number, with arcs above and below it."""
    widths = [
        max(_width(w, _LETTER), _width(t, _SMALL_LETTER)) for w, t in zip(words, tags, strict=True)
    ]
    for arc in (*above, *below):
        widths[arc.dependent - 1] = max(widths[arc.dependent - 1], _width(arc.label, _SMALL_LETTER))
    ends = list(accumulate(width + _GAP for width in widths))
    middles = [
        0,
        *(round(end - (width + _GAP) / 2) for end, width in zip(ends, widths, strict=True)),
    ]
    upper, lower = _levels(above), _levels(below)
    top = _LEVEL * max(upper, default=0) + _LINE
    bottom = top + 2 * _LINE + _CORNER
    parts = [*_arcs(above, upper, middles, top, -1), *_arcs(below, lower, middles, bottom, 1)]
    for word, tag, x in zip(words, tags, middles[1:], strict=True):
        parts.append(element("text", word, x=x, y=top + _LINE, css="form"))
        parts.append(element("text", tag, x=x, y=top + 2 * _LINE))
    height = bottom + (_LEVEL * max(lower) + _LINE if lower else 0)
    described = {"role": "img", "aria-label": f"The tree of: {' '.join(words)}"}
    figure = element("svg", *parts, width=round(ends[-1]), height=height, css="", **described)
    return element("div", figure, css="tree", **{"data-sentence": sentence})


def _width(text: str, letter: float) -> float:
    return letter * sum(1.7 if east_asian_width(char) in "WF" else 1 for char in text)


def _levels(arcs: Sequence[Arc]) -> list[int]:
    """Put each arc above all the shorter ones that share a gap with it, and a root's above all."""
    levels, reached = [0] * len(arcs), dict[int, int]()
    for index, arc in sorted(enumerate(arcs), key=lambda pair: len(pair[1].span)):
        levels[index] = 1 + max((reached.get(gap, 0) for gap in arc.span), default=0)
        reached |= dict.fromkeys(arc.span, levels[index])
    highest = 1 + max(reached.values(), default=0)
    return [level if arc.head else highest for arc, level in zip(arcs, levels, strict=True)]


def _arcs(
    arcs: Sequence[Arc], levels: Sequence[int], middles: Sequence[int], base: int, away: int
) -> Iterator[Html]:
    """`away` is the direction from the words, which are at `base`: -1 is up."""
    for arc, level in zip(arcs, levels, strict=True):
        end, y = middles[arc.dependent], base + away * level * _LEVEL
        if arc.head:
            turn = 1 if arc.head < arc.dependent else -1
            start, bend = middles[arc.head] + turn * _ASIDE, y - away * _CORNER
            line = f"M{start} {base}V{bend}Q{start} {y} {start + turn * _CORNER} {y}"
            line += f"H{end - turn * _CORNER}Q{end} {y} {end} {bend}V{base}"
        else:
            start, line = end, f"M{end} {y}V{base}"
        tip = f"m-3 {6 * away}l3 {-6 * away}l3 {6 * away}"
        label = element("text", arc.label, x=(start + end) // 2, y=y + (12 if away > 0 else -4))
        title = element("title", arc.title) if arc.title else None
        path = element("path", d=line + tip)
        yield element("g", title, path, label if arc.label else None, css=arc.css)
