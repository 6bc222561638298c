"""What every initial annotator can do."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from mutbl import progress
from mutbl.corpus.data import Columns
from mutbl.corpus.folds import cross_val_predict, folds_of, inside, outside
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.lexicon.probabilities import Probabilities
from mutbl.registry import Registry
from mutbl.sections import Contents, Written, are_texts

ANNOTATORS = Registry[type["Annotator"]]("annotators")
FIRST = " first"  # the column of held-out first tags; no corpus has such a name

_MARGIN = 20  # tokens that are seen on either side of a fold, which may end anywhere


@dataclass(frozen=True)
class Annotator(ABC):
    """Gives each token its first tag. A simple one keeps only some `tags`, or a `seed`.

    Attributes:
        name: Its name in the registry and in the model file.
        usage: How `--initial` spells it. Without one, only a task can ask for it.
        origin: How `explain` says where a first tag came from.
        remembers: It remembers its training text, and so is fitted anew for each fold.
        looks_up: It reads the lexicon, whose column is the argument of the option.
        chained: A token's likeliest tags come from the lexicon's trigram model too.
        offers: The English of each of its own `features`, which the rules may test.
    """

    name: ClassVar[str]
    usage: ClassVar[str] = ""
    origin: ClassVar[str] = ""
    remembers: ClassVar[bool] = True
    looks_up: ClassVar[bool] = False
    chained: ClassVar[bool] = False
    offers: ClassVar[Mapping[str, str | Mapping[str, str]]] = {}

    tags: tuple[str, ...] = ()
    seed: int = 0

    @classmethod
    def fit(cls, text: Text, argument: Any, seed: int) -> Self:
        """Return the annotator for a tagged text. `argument` follows the colon in `--initial`."""
        return cls()

    @abstractmethod
    def predict(self, text: Text) -> list[str]:
        """Return the first tag of each token."""

    def predict_proba(self, text: Text) -> list[Probabilities]:
        """Return the probabilities of each token's likely tags. By default the lexicon has them."""
        return text.guess.probabilities()

    def save(self) -> Written:
        """Return what goes into the model file: settings by name, and lines under "[section]"."""
        return {"initial tags": self.tags, "seed": self.seed}

    @classmethod
    def load(cls, file: Contents) -> Self:
        tags = file.setting("initial tags", are_texts)
        return cls(tuple(tags), file.setting("seed", lambda seed: type(seed) is int))

    # Most annotators leave the rest as it is.

    @property
    def argument(self) -> str:
        """The argument that `fit` needs to make one like it."""
        return ""

    @property
    def has_dictionary(self) -> bool:
        """Whether it keeps a part of --dictionary itself, and not through the lexicon."""
        return False

    def reads(self, features: Features) -> list[str]:
        """Name the columns that it needs."""
        return features.lexicon.columns if self.looks_up else [features.word_column]

    def features(self, text: Text) -> Columns:
        """Return the features that it `offers`. `predict` finds them among the columns."""
        return {}

    def predict_sets(self, text: Text) -> list[tuple[str, ...]]:
        """Return all the tags that each token may have, for rules that take some away."""
        return [(tag,) for tag in self.predict(text)]

    def origins(self, text: Text) -> list[str]:
        """Say for each token where its first tag came from."""
        return [self.origin] * sum(text.corpus.lengths)

    def refit(self, text: Text) -> Self:
        """Return one like it for another text."""
        return self.fit(text, self.argument, self.seed)

    def held_out(self, text: Text, folds: int, jobs: int) -> Columns:
        """Return the `predictions` for its own training text, as new text would get them."""

        def by_the_others(fold: range) -> Columns:
            others = self.refit(Text(outside(corpus, fold), text.features))
            wider = range(max(fold.start - _MARGIN, 0), fold.stop + _MARGIN)
            columns = predictions(others, Text(inside(corpus, wider), text.features))
            own = slice(fold.start - wider.start, fold.stop - wider.start)
            return {name: cells[own] for name, cells in columns.items()}

        progress.begin("Making the folds")
        corpus = text.corpus
        return cross_val_predict(by_the_others, folds_of(sum(corpus.lengths), folds), jobs)


def predictions(annotator: Annotator, text: Text) -> Columns:
    """Return the features that an annotator offers, and its tags in the column FIRST."""
    features = annotator.features(text)
    return {**features, FIRST: annotator.predict(text.with_columns(features))}


def gives_probabilities(annotator: Annotator, features: Features) -> bool:
    has_its_own = type(annotator).predict_proba is not Annotator.predict_proba
    return has_its_own or features.lexicon.has_probabilities
