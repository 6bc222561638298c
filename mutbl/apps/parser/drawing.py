"""A tree in the terminal, with a word on each line.

    ┌► The
  ┌►└─ cat
  ├─── sleeps
  └──► .

Each head has a vertical line, from which an arrow leads to each of its dependents.
"""

from collections import defaultdict
from collections.abc import Sequence

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_LINES = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"  # by the sum of the directions in which they run


def branches(heads: Sequence[int]) -> list[str]:
    """Return the part of the drawing that stands before each word. Words count from 1."""
    dependents = defaultdict[int, list[int]](list)
    for word, head in enumerate(heads, 1):
        dependents[head].append(word)
    depths = _depths(dependents)
    width = 2 * max(depths.values(), default=0)
    columns = defaultdict(lambda: width, {head: width - 2 * n for head, n in depths.items()})
    grid = [[0] * width for _ in range(len(heads) + 1)]
    for head in depths:
        column, rows = columns[head], [head, *dependents[head]]
        for row in range(min(rows), max(rows)):
            grid[row][column] |= _DOWN
            grid[row + 1][column] |= _UP
        for row in rows:
            grid[row][column] |= _RIGHT
            for across in range(column + 1, width if row == head else columns[row]):
                grid[row][across] |= _LEFT | _RIGHT
    lines = [[_LINES[cell] for cell in row] for row in grid]
    for word, head in enumerate(heads, 1):
        if head:
            lines[word][columns[word] - 1] = "►"
    return ["".join(line) for line in lines[1:]]


def _depths(dependents: dict[int, list[int]]) -> dict[int, int]:
    """Say how far from the words each head's line stands: beyond those of its dependents."""
    order = list(dependents[0])
    for word in order:
        order += dependents[word]
    depths: dict[int, int] = {}
    taken = defaultdict[int, set[int]](set)  # the rows that the lines at each depth pass
    for head in (word for word in reversed(order) if dependents[word]):
        ends = [head, *dependents[head]]
        rows = range(min(ends), max(ends) + 1)
        depth = 1 + max(depths.get(word, 0) for word in dependents[head])
        while not taken[depth].isdisjoint(rows):  # only where arcs cross
            depth += 1
        depths[head] = depth
        taken[depth].update(rows)
    return depths
