"""What a model remembers of its training file."""

from dataclasses import dataclass

TABLE, DIALOGUE = "table", "dialogue"  # the formats whose tokens are no words
_UNITS = {TABLE: ("row", "table"), DIALOGUE: ("utterance", "dialogue")}


@dataclass(frozen=True)
class Layout:
    """The name of the format, the names of the columns, and the one that holds the tags."""

    format: str
    columns: tuple[str, ...]
    target: str

    @property
    def inputs(self) -> tuple[str, ...]:
        """The columns other than the target."""
        return tuple([name for name in self.columns if name != self.target])


def units_of(format: str) -> tuple[str, str]:
    """Return what a token and a sentence are called in a format."""
    return _UNITS.get(format, ("word", "sentence"))
