"""First tags from another tool's output, in a model that was learnt with --correct."""

from mutbl.features.text import Text
from mutbl.initial.annotator import FIRST, Annotator


class FromOutput(Annotator):
    """It stands in for a stage's own annotator, whose guesses the rules may still read."""

    name, origin, remembers = "output", "the other tool's output", False

    def predict(self, text: Text) -> list[str]:
        return list(text.column(FIRST))
