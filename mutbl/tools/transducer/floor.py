"""A floor under the size of an automaton, found by trial and without building it.

If two endings of a sentence make the rules tag the same beginning in two ways, the pass from the
right needs a state for each. Letters and rows of the tables can be counted likewise. Such a count
is never too high, whatever is tried; a good choice of trials only brings it nearer to the truth.
"""

import random
from typing import NamedTuple

import numpy as np

from mutbl.tools.transducer.budget import MAX_CELLS, Budget, check_size
from mutbl.tools.transducer.recipe import Recipe
from mutbl.tools.transducer.windows import PLACES, Bench, Windows

_FRAMES = 256
_FILLINGS = 2048  # in a round
_ROUNDS = 16
_MIDDLE = len(PLACES) // 2


class Floor(NamedTuple):
    """How many states the pass from the right needs at least, and how many letters and rows."""

    states: int
    letters: int
    right_rows: int
    choices: int

    @property
    def cells(self) -> int:
        return self.states * (self.right_rows + self.choices)

    @property
    def steps(self) -> int:
        """The pass from the right follows each letter from each state."""
        return self.states * self.letters


def check_floor(recipe: Recipe, budget: Budget) -> None:
    """Raise the floor until it passes a limit, or shows that it will not. Reserve its steps."""
    censuses = censuses_of(recipe)
    for rounds_left in reversed(range(_ROUNDS)):
        for census in censuses:
            census.grow()
        floor = Floor(*(len(census.found) for census in censuses))
        check_size(floor.cells, MAX_CELLS, "cells of tables")
        budget.reserve(floor.steps)
        # The gains dwindle. The reserve is worth raising if it may come to half of the steps.
        hope = Floor(*(len(each.found) + rounds_left * each.gain // 2 for each in censuses))
        if hope.cells <= MAX_CELLS and budget.affords(2 * hope.steps):
            return


def censuses_of(recipe: Recipe) -> list["Census"]:
    """Return a census for each field of a `Floor`."""
    bench = Bench(recipe)
    before, own, after = PLACES[:_MIDDLE], PLACES[_MIDDLE : _MIDDLE + 1], PLACES[_MIDDLE:]
    generator = random.Random(0)
    witnesses = np.array([bench.witnesses(place, generator) for place in PLACES])
    gaps = (after, before), (own, PLACES), (own, before), (PLACES[: own.stop], own)
    return [Census(bench, witnesses, gap, watched) for gap, watched in gaps]


class Census:
    """Collects fillings of a gap in a window that differ in their effect on the watched places.

    Each round breeds new fillings from those that have been found, and from what the rules ask for.
    """

    def __init__(self, bench: Bench, witnesses: Windows, gap: range, watched: range) -> None:
        self.found: dict[bytes, Windows] = {}
        self.gain = _FILLINGS  # in the last round
        self._bench, self._gap, self._watched = bench, gap, watched
        self._generator = np.random.RandomState(0)  # its numbers are the same in every numpy
        everywhere, frames = np.concatenate(witnesses), np.concatenate(witnesses[watched])
        self._seeds = _distinct(everywhere[:, gap])
        frames = frames[frames[:, gap].any(axis=(1, 2))]
        frames[:, gap] = 0
        frames = self._generator.permutation(_distinct(frames))
        self._frames = np.resize(frames, (_FRAMES, *everywhere.shape[1:]))
        # Where a frame comes again, other rules may first change what it has.
        again = self._frames[len(frames) :]
        again[:] = _over(again, self._drawn(everywhere, len(again)))

    def grow(self) -> None:
        """Try a round of fillings, unless the last found few that were new."""
        if self.gain <= len(self.found) // 32:
            self.gain = 0
            return
        parents = np.array(list(self.found.values())) if self.found else self._seeds
        one, other = self._drawn(parents, _FILLINGS), self._drawn(parents, _FILLINGS)
        # A child takes whole tokens from either parent, or in a gap of one token its features.
        parts = one.shape if len(self._gap) == 1 else (*one.shape[:2], 1)
        children = np.where(self._generator.randint(2, size=parts, dtype=bool), one, other)
        fillings = _over(self._drawn(self._seeds, _FILLINGS), children)
        effects = self._bench.effects(fillings, self._gap, self._frames, self._watched)
        count = len(self.found)
        self.found = dict(zip(effects, fillings, strict=True)) | self.found
        self.gain = len(self.found) - count

    def _drawn(self, windows: Windows, count: int) -> Windows:
        return windows[self._generator.randint(len(windows), size=count, dtype=np.int32)]


def _over(top: Windows, below: Windows) -> Windows:
    """Fill what the first windows leave open from the second."""
    return np.where(top, top, below)


def _distinct(windows: Windows) -> Windows:
    return np.array(list({window.tobytes(): window for window in windows}.values()), np.int16)
