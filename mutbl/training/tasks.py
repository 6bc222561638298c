"""The presets behind `--task`: each is a set of defaults, and any option overrides its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD
from mutbl.corpus.names import is_idle
from mutbl.errors import InputError
from mutbl.language.library import load_templates
from mutbl.language.parser import parse_templates
from mutbl.language.quoting import quote
from mutbl.language.terms import Template, features_of
from mutbl.lexicon.lexicon import ENDINGS, LEARNT
from mutbl.model.rule_stage import RuleStage
from mutbl.registry import Registry

if TYPE_CHECKING:
    from mutbl.training.options import Options

TASKS = Registry["Task"]("tasks")
_INNER_TASKS = Registry["Task"]("inner tasks")  # no --task names them


@dataclass(frozen=True)
class Task:
    """The defaults for one kind of problem. Most are those of the options of the same names.

    Attributes:
        templates: The name of a built-in set, or a function that makes them from the columns.
        per_column: Templates for each column {0} that the set does not read.
        conditions: The built-in set that refinement draws on, in place of the templates.
        own_threshold: The threshold if the templates are the task's and the corpus is not small.
        pruned: Trials on held-out text may end the list of rules above the threshold.
        spans: The tags mark spans.
        in_context: Logistic regression reads a token's neighbours.
        all_tags: A token starts with every tag that it may have.
        plain: For a task whose first guess is learnt, the defaults for when it is not.
        suits: Tells whether a corpus calls for this task if none is given. So does its `format`.
        replaces_pos: Tells whether it takes the place of pos, even if that is given.
        cases: Leaves out of a training corpus what is not to be learnt from.
        set_up: Checks the corpus, and adds the task's extensions to the stage.
        stages: Those of a task that learns several. The service of the task's name learns them.
    """

    templates: str | Callable[[Sequence[str]], list[Template]]
    initial: str
    unknown_words: str = "commonest"
    format: str | None = None
    algorithm: str = "fast"
    threshold: int = 2
    min_accuracy: float = 0.0
    order: str = "delayed"
    restrict: bool = False
    lite_templates: str | None = None
    per_column: str = ""
    conditions: str | None = None
    own_threshold: int | None = None
    pruned: bool = False
    spans: bool = False
    in_context: bool = False
    all_tags: bool = False
    plain: "Task | None" = None
    suits: Callable[[Corpus], bool] | None = None
    replaces_pos: Callable[[Corpus, "Options"], bool] | None = None
    cases: Callable[[Corpus], Corpus] | None = None
    set_up: Callable[[RuleStage, Corpus, "Options"], RuleStage] | None = None
    stages: tuple[str, ...] = ()

    def learnt(self, **changes: Any) -> "Task":
        """Return the task with a learnt first guess, and the templates that go with that."""
        templates = f"{self.templates}-odds"
        return replace(self, templates=templates, unknown_words=LEARNT, plain=self, **changes)

    def without_weights(self) -> "Task":
        """Return the task with a first guess by the word alone, and rules that do the rest."""
        plain = self.plain or self
        return replace(plain, algorithm="refine", unknown_words=ENDINGS, stages=self.stages)

    def templates_for(self, algorithm: str, columns: Sequence[str]) -> list[Template]:
        """Return the templates for a corpus with these columns beside its tags."""
        if callable(self.templates):
            return self.templates(columns)
        templates = load_templates((algorithm == "lite" and self.lite_templates) or self.templates)
        read = features_of(templates)
        lines = [
            line.format(quote(name))
            for name in columns
            if name not in (*read, WORD) and not is_idle(name)
            for line in self.per_column.strip().splitlines()
        ]
        return parse_templates("\n".join([*map(str, templates), *lines])) if lines else templates


POS = Task("pos", "lexicon", lite_templates="brill26", conditions="conditions")
BRILL = Task("brill95", "lexicon", "rules", order="left-to-right", restrict=True)


def task_for(corpus: Corpus) -> str:
    """Return the task that a corpus plainly calls for, or else pos."""
    by_format = (name for name, task in TASKS.items() if task.format == corpus.format)
    suitable = (name for name, task in TASKS.items() if task.suits and task.suits(corpus))
    return next(by_format, None) or next(suitable, "pos")


def in_place_of_pos(corpus: Corpus, options: "Options") -> str:
    for name, task in _INNER_TASKS.items():
        if task.replaces_pos and task.replaces_pos(corpus, options):
            return name
    return "pos"


def task_named(name: str) -> Task:
    if (task := TASKS.get(name) or _INNER_TASKS.get(name)) is None:
        raise InputError(f"there is no task {name!r}; choose from {', '.join(TASKS)}")
    return task
