"""A score against the number of rules, or against coverage, as SVG.

Places are percentages of the plot, so that the chart fits any screen and its text keeps its size.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, count
from math import ceil, floor
from typing import NamedTuple

from mutbl.tools.report.calibration import Calibration
from mutbl.tools.report.markup import Html, counted, element

_COVERAGE_POINTS = 100
_MOST_DOTS = 25  # a longer curve has a dot only at each end

_Points = Sequence[tuple[float, float]]


class _Axis(NamedTuple):
    low: float
    high: float
    ticks: list[float]

    def percent(self, value: float) -> float:
        return round(100 * (value - self.low) / (self.high - self.low), 2)


def chart(title: str, curve: Sequence[tuple[int, float]]) -> Html:
    """Return the figure for a curve that starts at no rules and has at least one."""
    (_, first), (rules, last) = curve[0], curve[-1]
    across = _Axis(0, rules, [*range(0, rules + 1, _step(rules))])
    summary = f"{first:.2%} at the start, {last:.2%} after {counted(rules, 'rule')}"
    best_rules, best = max(curve, key=lambda point: point[1])
    if best > last:
        summary += f"; {best:.2%} after {best_rules:,}"
    return _figure(title, summary, across, "Rules applied", curve)


def coverage_chart(calibration: Calibration) -> Html:
    """Return the figure of accuracy against coverage. Rings mark what the probabilities promise."""
    curve = [(100 * share, accuracy) for share, accuracy in calibration.coverage(_COVERAGE_POINTS)]
    sums = accumulate(probability for probability, _ in calibration.bins)
    promised = [(100 * n / len(calibration.bins), total / n) for n, total in enumerate(sums, 1)]
    across = _Axis(0, 100, [*range(0, 101, 20)])
    summary = "the line is the accuracy, and the rings are the mean probability"
    label = "Surest tokens kept, in per cent"
    line = [(0, curve[0][1]), *curve]
    return _figure("Accuracy against coverage", summary, across, label, line, promised)


def _figure(
    title: str, summary: str, across: _Axis, label: str, line: _Points, rings: _Points = ()
) -> Html:
    up = _score_axis([ratio for _, ratio in (*line, *rings)])
    parts = [*_axes(across, up), element("text", label, x="50%", y="100%", dy=40)]
    parts += _line(_places(line, across, up))
    for x, y in _places(rings, across, up):
        parts.append(element("circle", cx=f"{x:g}%", cy=f"{y:g}%", r=5, css="promised"))
    plot = element("svg", *parts, css="chart", role="img", **{"aria-label": f"{title}: {summary}"})
    caption = element("figcaption", element("b", title), element("span", summary))
    return element("figure", caption, plot)


def _places(points: _Points, across: _Axis, up: _Axis) -> _Points:
    return [(across.percent(x), round(100 - up.percent(y), 2)) for x, y in points]


def _step(extent: int) -> int:
    """Return the smallest of 1, 2, 5, 10, 20... that crosses `extent` in five steps."""
    steps: Iterator[int] = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if 5 * step >= extent)


def _score_axis(ratios: list[float]) -> _Axis:
    """Return an axis with round ends. It is worked out in whole thousandths."""
    low, high = min(floor(1000 * min(ratios)), 999), ceil(1000 * max(ratios))
    high = max(high, low + 1)
    step = _step(high - low)
    ticks = [n * step / 1000 for n in range(floor(low / step), ceil(high / step) + 1)]
    return _Axis(ticks[0], ticks[-1], ticks)


def _axes(across: _Axis, up: _Axis) -> Iterator[Html]:
    for ratio in up.ticks:
        y = f"{100 - up.percent(ratio):g}%"
        yield element("line", x2="100%", y1=y, y2=y, css="axis" if ratio == up.low else "")
        yield element("text", f"{100 * ratio:g}%", x=-8, y=y, dy=4, css="y")
    for rules in across.ticks:
        x = f"{across.percent(rules):g}%"
        yield element("line", x1=x, x2=x, y2="100%", css="" if rules else "axis")
        yield element("text", rules, x=x, y="100%", dy=20, css="x")


def _line(points: _Points) -> Iterator[Html]:
    path = " ".join(f"{x:g},{y:g}" for x, y in points)
    area = element("polygon", points=f"0,100 {path} 100,100")
    line = element("polyline", points=path)
    yield element("svg", area, line, viewBox="0 0 100 100", preserveAspectRatio="none")
    for x, y in points if len(points) <= _MOST_DOTS else (points[0], points[-1]):
        yield element("circle", cx=f"{x:g}%", cy=f"{y:g}%", r=3)
