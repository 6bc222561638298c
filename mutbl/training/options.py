"""The options of a run, and the defaults that the task and the corpus give them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from mutbl.corpus import Corpus
from mutbl.corpus.data import HEAD, UTTERANCE, WORD
from mutbl.engine.problem import Search
from mutbl.errors import InputError
from mutbl.files import StrPath
from mutbl.initial.option import lexicon_column
from mutbl.initial.tagger import Tagger
from mutbl.language.library import load_templates
from mutbl.language.terms import NO_SCOPE, Scope, Template
from mutbl.lexicon.lexicon import ENDINGS, LEARNT
from mutbl.model.model import Model, Sentences, stage_of, stages_of
from mutbl.model.stages import is_staged, names_in
from mutbl.parallel import usual_jobs
from mutbl.registry import Registry
from mutbl.training.option_checks import check_options
from mutbl.training.tasks import TASKS, Task, in_place_of_pos, task_for, task_named
from mutbl.training.word_lists import GivenWords, word_list

# Values of --templates for which a preparer makes the templates from the corpus.
_MADE_TEMPLATES = Registry[object]("made templates")

_WORD_CLASSES = "upos", "xpos", "feats"
_MANY_TAGS = 1000
_SMALL_CORPUS = 5000  # tokens
_MANY_TOKENS, _TOKENS_A_POINT = 200_000, 25_000  # by which the threshold of refinement rises
_COPIED_TOKENS = 1_800_000

# With any of these the user has taken charge of the search, and gets every rule that it finds.
_UNPRUNED = ("threshold", "max_rules", "templates", "prolog")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords of `learn`, which says what they mean. None leaves the choice to the task.

    The last three are no keywords. `plain` asks for the task's defaults without logistic
    regression, `task_is_guessed` says that the corpus chose the task, and `may_prune` that the
    user has left the search to the task.
    """

    task: str | None = None
    target: str | None = None
    templates: StrPath | None = None
    algorithm: str | None = None
    weights: bool = True
    threshold: int | None = None
    max_rules: int | None = None
    min_accuracy: float | None = None
    order: str | None = None
    edges: bool | None = None
    samples: int | None = None
    seed: int = Search.seed
    initial: str | Tagger | None = None
    unknown_words: str | None = None
    lexicon: Sentences | None = None
    dictionary: GivenWords | None = None
    folds: int | None = None
    restrict: bool | None = None
    untagged: Sentences | None = None
    prolog: StrPath | None = None
    start_from: Model | None = None
    correct: Sentences | None = None
    numeric: Sequence[str] | str | None = None
    jobs: int | None = None
    plain: bool = False
    task_is_guessed: bool = False
    may_prune: bool = False

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> "Options":
        """Return the options among a function's arguments. None leaves one at its default."""
        given = ((option.name, arguments.get(option.name)) for option in fields(cls))
        options = cls(**{name: value for name, value in given if value is not None})
        is_usual = options.algorithm != "lite" and options.unknown_words in (None, LEARNT)
        is_open = all(getattr(options, name) is None for name in _UNPRUNED)
        return replace(options, may_prune=is_usual and is_open)

    def __post_init__(self) -> None:
        check_options(self)

    @property
    def has_templates(self) -> bool:
        """Whether the user has templates, or else the task's are the first to be read."""
        return self.templates is not None and self.templates not in _MADE_TEMPLATES

    @property
    def learner(self) -> str:
        """The name of the algorithm that is used."""
        return self.algorithm or self.preset.algorithm

    @property
    def task_name(self) -> str:
        return self.task or (stage_of(self.start_from).task if self.start_from else "pos")

    @property
    def targets(self) -> list[str]:
        return names_in(self.target)

    @property
    def staged_task(self) -> str | None:
        """The task that learns several stages, if several are asked for."""
        staged = {name: {*task.stages} for name, task in TASKS.items() if task.stages}
        if self.task in staged:
            return self.task
        earlier = stages_of(self.start_from) if self.start_from else ()
        has_stages = bool(earlier) and is_staged(earlier)
        if not has_stages and len(self.targets) < 2:
            return None
        names = {*self.targets, *(stage.name for stage in earlier if has_stages)}
        fitting = (name for name, stages in staged.items() if names <= stages)
        return next(fitting, None) or (next(reversed(staged), None) if has_stages else None)

    @property
    def parses(self) -> bool:
        """Whether a parser is among the stages that are asked for."""
        task = self.staged_task
        return task is not None and HEAD in TASKS[task].stages

    def refuse_parser(self) -> None:
        """For all that learn one column of tags."""
        if self.parses:
            raise InputError("only learn can make a parser; give one column of tags with --target")

    @property
    def preset(self) -> Task:
        task = task_named(self.task_name)
        if not self.weights:
            return task.without_weights()
        return task.plain if self.plain and task.plain else task

    def own_templates(self, scope: Scope = NO_SCOPE) -> list[Template]:
        """Return the user's templates, if there are any."""
        return load_templates(self.templates or "", scope) if self.has_templates else []

    def with_word_list(self, corpus: Corpus) -> "Options":
        """Read --dictionary. For lemmas and for several stages, it may have any kind of tags."""
        if self.dictionary is None:
            return self
        target = self.target or corpus.target or ""
        names = _WORD_CLASSES if self.staged_task or target == "lemma" else [target]
        columns = list(filter(corpus.has_values, names))
        return replace(self, dictionary=word_list(self.dictionary, corpus, columns))

    def for_corpus(self, corpus: Corpus) -> "Options":
        """Settle the task, the threshold, and whether the first guess is learnt."""
        if self.start_from:
            earlier = stage_of(self.start_from).features.lexicon.settings
            settled = replace(self, plain=earlier.unknown_words != LEARNT)
            settled = replace(settled, weights=self.weights and earlier.unknown_words != ENDINGS)
        else:
            has_init = corpus.has_first_guess
            looks_up = lexicon_column(self.initial) in ("", WORD) if self.initial else not has_init
            is_usual = looks_up and self.algorithm != "lite" and not self.plain
            learnt = self.unknown_words == LEARNT or (is_usual and not self.unknown_words)
            task = self.task or task_for(corpus)
            task = in_place_of_pos(corpus, self) if task == "pos" else task
            settled = replace(self, task=task, plain=not learnt, task_is_guessed=not self.task)
        if self.threshold or self.has_templates or sum(corpus.lengths) < _SMALL_CORPUS:
            return settled
        threshold = settled.preset.own_threshold
        if settled.learner == "refine":  # whose scores are less by the cost of the conditions
            beyond = max(0, sum(corpus.lengths) - _MANY_TOKENS)
            threshold = Search.threshold + beyond // _TOKENS_A_POINT
        return replace(settled, threshold=threshold)

    @property
    def search(self) -> Search:
        """The lite learner's own defaults are the paper's: the stored order, and no edges."""
        task, lite = self.preset, self.algorithm == "lite"
        order, edges = "stored" if lite else task.order, not lite
        if self.start_from:
            order, edges = stage_of(self.start_from).order, stage_of(self.start_from).edges
        return Search(
            self.learner,
            self.threshold or task.threshold,
            task.min_accuracy if self.min_accuracy is None else self.min_accuracy,
            self.order or order,
            edges if self.edges is None else bool(self.edges),
            self.samples or Search.samples,
            self.seed,
        )

    def jobs_for(self, corpus: Corpus) -> int:
        """A small corpus is done before a second job could help.

        With very many tags, each job that fits a first guess needs more memory than the corpus.
        """
        truth = corpus.columns.get(corpus.target or "", ())
        is_small = sum(corpus.lengths) < _SMALL_CORPUS
        is_wide = self.preset.unknown_words == LEARNT and len(set(truth)) > _MANY_TAGS
        return self.jobs or (1 if is_small or is_wide else usual_jobs())

    def search_in(self, corpus: Corpus) -> Search:
        """Each job of the search has a copy of the corpus, so by default a large one gets few."""
        copies = max(1, _COPIED_TOKENS // sum(corpus.lengths))
        return replace(self.search, jobs=self.jobs or min(self.jobs_for(corpus), copies))

    def guessing(self, column: str) -> str:
        """Return how to guess unknown values. Endings and capitals only mean something in words."""
        usual = self.preset.unknown_words
        is_text = column == WORD or (column == UTTERANCE and self.preset.in_context)
        return self.unknown_words or (usual if is_text else "commonest")
