"""From the option `--initial` to an annotator."""

from mutbl.corpus.data import is_storable
from mutbl.errors import InputError
from mutbl.features.text import Text
from mutbl.initial.annotator import ANNOTATORS, Annotator
from mutbl.initial.column import FromColumn
from mutbl.initial.tagger import FromTagger, Tagger


def fit_annotator(text: Text, given: str | Tagger | None, default: str, seed: int) -> Annotator:
    """Return the annotator that `--initial` names. A column init goes before the `default`."""
    if isinstance(given, Tagger):
        return FromTagger.fit(text, given, seed)
    given = given or (FromColumn.name if text.corpus.has_first_guess else default)
    name, colon, argument = str(given).partition(":")
    kind = ANNOTATORS.get(name)
    if not (
        kind and (kind.usage or given == default) and colon in kind.usage and is_storable(argument)
    ):
        raise InputError(f"the initial state is {usage()}, not {given!r}")
    return kind.fit(text, argument, seed)


def usage() -> str:
    """List the ways to spell the option."""
    *others, last = (kind.usage for kind in ANNOTATORS.values() if kind.usage)
    return f"{', '.join(others)} or {last}"


def lexicon_column(given: object) -> str | None:
    """Return the column that `--initial` looks up: "" for the words, and None if it does not."""
    name, _, argument = given.partition(":") if isinstance(given, str) else ("", "", "")
    return argument if name in ANNOTATORS and ANNOTATORS[name].looks_up else None
