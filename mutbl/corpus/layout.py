"""What a model remembers of its training file, and what the core knows of the formats."""

from dataclasses import dataclass, field

from mutbl.corpus.data import INIT, NO_MARKERS, WORD, Corpus, Markers
from mutbl.corpus.outputs import is_output

TABLE, DIALOGUE = "table", "dialogue"  # the formats whose tokens are no words
CONLLU, CG3, PROLOG = "conllu", "cg3", "prolog"

# The columns of the formats that have names for them.
USUAL_COLUMNS = {
    CONLLU: ("id", WORD, "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"),
    CG3: (WORD, INIT),
    DIALOGUE: ("speaker", "utterance", "act"),
}
_UNITS = {TABLE: ("row", "table"), DIALOGUE: ("utterance", "dialogue")}


@dataclass(frozen=True)
class Layout:
    """The name of the format, the names of the columns, and the one that holds the tags.

    Other files are read with the training file's `markers`, unless they are given their own.
    """

    format: str
    columns: tuple[str, ...]
    target: str
    markers: Markers = field(default=NO_MARKERS, compare=False)

    @classmethod
    def of(cls, corpus: Corpus) -> "Layout":
        columns = tuple(name for name in corpus.columns if not is_output(name))
        return cls(corpus.format, columns, corpus.target or "", corpus.markers)

    @property
    def inputs(self) -> tuple[str, ...]:
        """The columns other than the target."""
        return tuple([name for name in self.columns if name != self.target])


def units_of(format: str) -> tuple[str, str]:
    """Return what a token and a sentence are called in a format."""
    return _UNITS.get(format, ("word", "sentence"))


def has_words(format: str) -> bool:
    """Tell whether the tokens of a format are words."""
    return format not in _UNITS
