"""What every stage of a model can do. `rule_stage` has the usual kind."""

from abc import ABC, abstractmethod
from typing import ClassVar, Self

from mutbl.corpus import Corpus, Layout
from mutbl.model.explanation import Explanation
from mutbl.registry import Registry
from mutbl.sections import Contents, Written

# The kinds other than `RuleStage`, each by the setting `initial` that calls for it.
STAGES = Registry[type["Stage"]]("stages")


class Stage(ABC):
    """Gives each token of a corpus a value for one target. Later stages may read that column.

    A stage that `cuts` text into words comes before those that tag the words, and has tokens of
    its own.
    """

    cuts: ClassVar[bool] = False

    @property
    @abstractmethod
    def layout(self) -> Layout:
        """The columns that it reads, and its target."""

    @abstractmethod
    def tag(self, corpus: Corpus) -> list[str]:
        """Return the value of each token."""

    @abstractmethod
    def explain(self, corpus: Corpus) -> Explanation:
        """Return the story of each token in a corpus of one sentence."""

    @abstractmethod
    def save(self) -> Written:
        """Return its part of the model file, which includes the setting `initial`."""

    @classmethod
    @abstractmethod
    def load(cls, file: Contents, layout: Layout) -> Self: ...

    @property
    def name(self) -> str:
        return self.layout.target
