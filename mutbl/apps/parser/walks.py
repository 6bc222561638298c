"""The ways through a sentence on which a rule can look for a word."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import NamedTuple

from mutbl.apps.parser.forest import LEFT, NOWHERE, RIGHT, Forest

Link = Callable[[Forest, int, int], int]  # from a word, towards one side, to another word


class Walk(NamedTuple):
    """It goes from a word to its `start`, and then `step` by step until it is `NOWHERE`."""

    start: Link
    step: Link
    side: int
    english: str


def _outside(forest: Forest, word: int, side: int) -> int:
    """Return the word just outside a phrase."""
    return forest.beside(forest.edge(word, side), side)


def _up_or_outside(forest: Forest, word: int, side: int) -> int:
    """Go on to the next word that no arc hides from where the walk began."""
    head = forest.heads[word]
    return head if head and (head - word) * side > 0 else _outside(forest, word, side)


def _next_phrase(forest: Forest, word: int, side: int) -> int:
    """Return the head of the largest phrase that begins where that of the word ends."""
    top = _outside(forest, word, side)
    while (head := forest.heads[top]) and (head - top) * side > 0:
        top = head
    return top


def _sibling(forest: Forest, word: int, side: int) -> int:
    return _nearest(forest.children[forest.heads[word]], word, side)


def _dependent(forest: Forest, word: int, side: int) -> int:
    return _nearest(forest.children[word], word, side)


def _nearest(words: list[int], word: int, side: int) -> int:
    index = bisect_right(words, word) if side == RIGHT else bisect_left(words, word) - 1
    return words[index] if 0 <= index < len(words) else NOWHERE


def head_of(forest: Forest, word: int, _: int) -> int:
    return forest.heads[word]


def _walks(side: int, name: str, beyond: str) -> dict[str, Walk]:
    ways = {
        name: (Forest.beside, Forest.beside, f"on its {name}"),
        beyond: (_outside, Forest.beside, f"{beyond} its phrase"),
        f"open_{name}": (_outside, _up_or_outside, f"in the open on its {name}"),
        f"phrase_{name}": (_next_phrase, _next_phrase, f"that heads a phrase on its {name}"),
        f"below_{name}": (_dependent, _sibling, f"among its dependents on the {name}"),
    }
    return {key: Walk(start, step, side, english) for key, (start, step, english) in ways.items()}


WALKS = _walks(LEFT, "left", "before") | _walks(RIGHT, "right", "after")
WALKS["above"] = Walk(head_of, head_of, 0, "above it")
