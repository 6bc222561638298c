"""The training text as new text would look: each fold seen through the other folds' lexicon."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mutbl import progress
from mutbl.caching import cached_property
from mutbl.corpus.data import Cell, Columns
from mutbl.features.text import Text
from mutbl.lexicon.maker import Fold, stretch
from mutbl.lexicon.probabilities import Choices
from mutbl.parallel import parallel_map


@dataclass(frozen=True)
class View(Text):
    """The training text. It has folds if the features have a lexicon."""

    folds: Sequence[Fold]
    edges: bool
    jobs: int = 1

    @cached_property
    def parts(self) -> list[tuple[range, Text]]:
        """The tokens of each fold, and their text with the fold's lexicon."""
        parts = [
            (
                range(len(self.truth))[tokens],
                Text(stretch(self.corpus, tokens), replace(self.features, lexicon=lexicon)),
            )
            for tokens, lexicon in self.folds
        ]
        if self.features.weighs_context:
            progress.begin("Tagging the folds")
            found = parallel_map(_choices_in, [text for _, text in parts], self.jobs)
            for (_, text), choices in zip(parts, found, strict=True):
                vars(text)["choices"] = choices
        return parts

    def cells(self, names: Sequence[str], tokens: Sequence[int] | None = None) -> Columns:
        """Return the value of each named feature at each token, or at the `tokens` given."""
        cells: dict[str, list[Cell]] = {name: [] for name in names}
        looked_up = self.features.looked_up(names)
        for inside, text in [(range(len(self.truth)), self), *self.parts]:
            sources = {
                n: text.features.source(n) for n in names if (n in looked_up) ^ (text is self)
            }
            wanted = [source.column for source in sources.values()]
            columns = text.columns(wanted, self.edges)
            own = tokens and [token - inside.start for token in tokens if token in inside]
            for name, source in sources.items():
                values = columns[source.column]
                cells[name] += source.cells(values if own is None else [values[t] for t in own])
        return cells


def _choices_in(text: Text) -> list[Choices]:
    """A copy of the lexicon does the work, so that what it remembers of each word is let go."""
    features = replace(text.features, lexicon=replace(text.features.lexicon))
    return Text(text.corpus, features).choices
