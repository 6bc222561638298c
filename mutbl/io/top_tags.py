"""Write the likeliest tags of a token, with their probabilities."""

import re
from collections.abc import Sequence
from typing import NamedTuple

Choices = Sequence[tuple[str, float]]


class Tagging(NamedTuple):
    """What is to be written: a tag for each token, and perhaps at most `top` choices for each."""

    tags: Sequence[str]
    choices: Sequence[Choices] | None = None
    top: int = 0


def as_cells(choices: Choices, top: int) -> list[str]:
    """Return a tag and a probability for each of `top` places, with _ where there are fewer."""
    cells = [cell for tag, probability in choices for cell in (tag, f"{probability:.4f}")]
    return cells + ["_"] * (2 * top - len(cells))


def cell_names(target: str, top: int) -> list[str]:
    return [name for place in range(1, top + 1) for name in (f"{target}_{place}", f"p_{place}")]


def as_field(choices: Choices, mark: str = "|") -> str:
    """Return NN:0.9000,VB:0.1000. What would split the field is escaped as in a URL."""
    unsafe = re.compile(rf"[%,=\s{re.escape(mark)}]")
    return ",".join(f"{unsafe.sub(_escaped, tag)}:{p:.4f}" for tag, p in choices) or "-"


def top_column(choices: Sequence[Choices]) -> dict[str, list[str]]:
    """Return the choices of each token as the key of MISC that holds them in CoNLL-U."""
    return {"misc:Top": list(map(as_field, choices))}


def _escaped(found: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in found[0].encode())
