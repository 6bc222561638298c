"""What every initial annotator can do."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self

from mutbl.apps.treebank.sentences import Sentence
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.lexicon.probabilities import Probabilities
from mutbl.sections import Contents, Written, are_texts

if TYPE_CHECKING:  # tagging starts sooner without what only learning needs
    from mutbl.features.view import View

Tagging = Callable[[Corpus], list[str]]


@dataclass(frozen=True)
class Annotator(ABC):
    """Gives each token its first tag, and may keep `tags` to draw on and a `seed`.

    `usage` is how `--initial` spells it, and `origin` how `explain` does. If it `looks_up` words,
    its features have a lexicon, of the column that the option's argument names. If it is
    `chained`, that lexicon's Markov chain weighs each token's choices. `sections` names those
    that it adds to the model file. `offers` has the English of any features of its own. One that
    cuts text into words has a `layout` of its own. One whose tags only stand for the target's
    values names the field of CoNLL-U that it `fills`.
    """

    name: ClassVar[str]
    usage: ClassVar[str] = ""
    origin: ClassVar[str] = ""
    looks_up: ClassVar[bool] = False
    chained: ClassVar[bool] = False
    draws: ClassVar[bool] = False
    sections: ClassVar[tuple[str, ...]] = ()
    offers: ClassVar[Mapping[str, str | Mapping[str, str]]] = {}
    layout: ClassVar[Layout | None] = None
    fills: ClassVar[str] = ""

    tags: tuple[str, ...] = ()
    seed: int = 0

    @classmethod
    def learn(cls, text: Text, argument: Any, seed: int) -> Self:
        """Return the annotator for a tagged text. `argument` is what follows the colon."""
        return cls()

    @classmethod
    def read(cls, file: Contents) -> Self:
        """Return the annotator whose settings and sections are `written` in a model file."""
        tags = file.setting("initial tags", lambda t: are_texts(t) and (t or not cls.draws))
        return cls(tuple(tags), file.setting("seed", lambda seed: type(seed) is int))

    def written(self) -> Written:
        return {"initial tags": self.tags, "seed": self.seed}

    def reads(self, features: Features) -> list[str]:
        """Name the columns that `tag` needs."""
        return features.lexicon.columns if self.looks_up else [features.word_column]

    def seen(self, corpus: Corpus) -> Corpus:
        """Return the corpus with the features that it offers as further columns."""
        return corpus

    def seen_in_folds(self, corpus: Corpus, folds: int, jobs: int = 1) -> Corpus:
        """Do as `seen` for the training text, as new text would look."""
        return corpus

    def as_tags(self, corpus: Corpus, values: Sequence[str]) -> Sequence[str]:
        """Return the tags by which the rules know the target's values. They are mostly the same."""
        return values

    def as_values(self, corpus: Corpus, tags: list[str]) -> list[str]:
        return tags

    def odds_of_values(
        self, corpus: Corpus, odds: Sequence[Probabilities]
    ) -> Iterable[Probabilities]:
        return odds

    def values(self, features: Features) -> Collection[str]:
        """Return the values that the target had in training."""
        return features.tags

    def known_words(self, features: Features) -> Container[str]:
        return features.lexicon.entries if features.lexicon.column == WORD else ()

    def split(self, sentences: Sequence[Sentence], tag: Tagging) -> Sequence[Sentence]:
        """Return the sentences with any multiword tokens split, as the stage's `tag` says."""
        return sentences

    @abstractmethod
    def tag(self, text: Text) -> list[str]:
        """Return the first tag of each token."""

    def held_out(self, view: "View") -> list[str]:
        """Return first tags for the training text, with such errors as new text will have."""
        texts = [text for _, text in view.parts] if self.looks_up else [view]
        return [tag for text in texts for tag in self.tag(text)]

    def tag_sets(self, text: Text) -> list[tuple[str, ...]]:
        """Return all the tags that each token may have, for rules that take some away."""
        return [(tag,) for tag in self.tag(text)]

    def held_out_sets(self, view: "View") -> list[tuple[str, ...]]:
        texts = [text for _, text in view.parts] if self.looks_up else [view]
        return [tags for text in texts for tags in self.tag_sets(text)]

    def unknown(self, text: Text) -> Sequence[int]:
        """Return the tokens whose tags the unknown-word rules may correct."""
        return ()

    def origins(self, text: Text) -> list[str]:
        """Say for each token where its first tag came from."""
        return [self.origin] * sum(text.corpus.lengths)
