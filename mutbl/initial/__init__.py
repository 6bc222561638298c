"""The initial annotators, which give each token its first tag, and the table of them."""

from mutbl.apps.statistical.markov import Markov
from mutbl.apps.treebank.lemmatiser import Edits
from mutbl.apps.treebank.splitter import Splitting
from mutbl.apps.treebank.tokeniser.boundaries import Boundaries
from mutbl.corpus.data import INIT, is_storable
from mutbl.errors import InputError
from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator
from mutbl.initial.column import FromColumn
from mutbl.initial.constant import Constant
from mutbl.initial.likeliest import Likeliest
from mutbl.initial.random_tags import RandomTags
from mutbl.initial.tagger import FromTagger, Tagger

_KINDS: list[type[Annotator]] = [FromColumn, Likeliest, Markov, Constant, RandomTags, FromTagger]
_KINDS += [Edits, Boundaries, Splitting]

ANNOTATORS = {kind.name: kind for kind in _KINDS}
USAGE = " or ".join(", ".join(kind.usage for kind in _KINDS if kind.usage).rsplit(", ", 1))


def learn_annotator(text: Text, given: str | Tagger | None, default: str, seed: int) -> Annotator:
    """Return the annotator that `--initial` names. A column init goes before the `default`."""
    if isinstance(given, Tagger):
        return FromTagger.learn(text, given, seed)
    given = given or (FromColumn.name if INIT in text.features.layout.inputs else default)
    name, colon, argument = str(given).partition(":")
    kind = ANNOTATORS.get(name)
    if not (
        kind and (kind.usage or given == default) and colon in kind.usage and is_storable(argument)
    ):
        raise InputError(f"the initial state is {USAGE}, not {given!r}")
    return kind.learn(text, argument, seed)


def lexicon_column(given: object) -> str | None:
    """Return the column that `--initial` looks up: "" for the words, and None if it does not."""
    name, _, argument = given.partition(":") if isinstance(given, str) else ("", "", "")
    return argument if name in ANNOTATORS and ANNOTATORS[name].looks_up else None


def annotator_for(text: Text, own: Annotator) -> Annotator:
    """A column called init is the initial state, unless training was told to pass it over."""
    is_new = text.has(INIT) and INIT not in text.features.layout.columns
    return FromColumn() if is_new and not own.offers else own
