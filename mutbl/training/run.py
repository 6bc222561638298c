"""A run of learning: from a start, rule by rule, to a model."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace

from mutbl.errors import PrologError, warn
from mutbl.features.text import Text
from mutbl.initial.annotator import gives_probabilities
from mutbl.language.terms import Rule
from mutbl.model.extensions import Extension
from mutbl.model.model import Model, Sentences
from mutbl.model.rule_stage import RuleStage
from mutbl.parallel import in_background
from mutbl.registry import Registry
from mutbl.training.correction import output_doubts
from mutbl.training.idle_options import idle_options
from mutbl.training.options import Options
from mutbl.training.problems import TrainingSet, unknown_word_problem
from mutbl.training.pruning import Pruning, pruning_of
from mutbl.training.search import RuleSearch
from mutbl.training.start import Start, start_of
from mutbl.training.verdict import Verdict, verdict_of

# Each may make an extension that refines the probabilities of a learnt stage's outcomes.
_REFINERS = Registry[Callable[[RuleStage, Text], Extension | None]]("refiners")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `learn`. `model` has the rules that were learnt until then."""

    def __init__(self, model: Model) -> None:
        super().__init__("the rules learnt so far are in this exception's .model")
        self.model = model


@dataclass(frozen=True)
class Watchers:
    """Who hears of each rule and its number, each line of the lite learner's trace, each stage.

    `on_verdict` hears at the end of a stage what its rules add to the first guess.
    """

    on_rule: Callable[[int, Rule], object] | None = None
    trace: Callable[[str], object] | None = None
    on_stage: Callable[[str], object] | None = None
    on_verdict: Callable[[Verdict], object] | None = None


def checked_start(data: Sentences, options: Options) -> Start:
    """Return the prepared start, with a warning for each option that was given in vain."""
    start = start_of(data, options)
    for message in (*idle_options(start), *output_doubts(start)):
        warn(message)
    return start.prepared()


class Run:
    """What `learn` runs to the end, and a `Learner` takes a step at a time."""

    def __init__(self, start: Start, watchers: Watchers) -> None:
        self.start, self._watchers = start, watchers
        self.examples: TrainingSet | None = None
        self.pruning = Pruning()
        self.search = RuleSearch(
            lambda rules: self.training_set.problem(rules), start.options.max_rules
        )
        self._unknown = list(start.stage.unknown_word_rules)
        self._last_fit, self._background = start.last_fit, ExitStack()

    def begin(self) -> None:
        """Learn any unknown-word rules, give the text its first tags, and run any trials."""
        learn_unknown_words(self.start, self._unknown, self._watchers)
        if self._last_fit and self.start.text.choices:  # once the folds are tagged, a core is idle
            self._last_fit = self._background.enter_context(in_background(self._last_fit))
        self.examples = TrainingSet.of(self.start, self._unknown)
        self.pruning = pruning_of(self.examples)
        self.search.least = self.pruning.least

    @property
    def training_set(self) -> TrainingSet:
        assert self.examples, "the run has not begun"
        return self.examples

    @property
    def rules(self) -> list[Rule]:
        """The rules of the model to start from, if any, and then those of this run."""
        return [*self.start.stage.rules, *map(self.unrestricted, self.search.rules)]

    def step(self) -> Rule | None:
        """Learn and apply the best rule, unless none is good enough."""
        earlier = len(self.start.stage.rules)
        if not (found := self.search.step(self._watchers.trace, earlier)):
            return None
        self.wait_for_last_fit()  # so that after Ctrl-C there is a whole model to save
        rule = self.unrestricted(found)
        if self._watchers.on_rule:
            self._watchers.on_rule(earlier + len(self.search.taken), rule)
        return rule

    def wait_for_last_fit(self) -> None:
        if self._last_fit:
            self._last_fit()

    def unrestricted(self, rule: Rule) -> Rule:
        """The restriction, the last condition, is a setting of the stage and no part of a rule."""
        bare = replace(rule, conditions=rule.conditions[:-1])
        return bare if self.start.stage.restricted([bare]) == [rule] else rule

    def model(self, with_outcomes: bool = True) -> Model:
        """Return the model of the rules so far."""
        rules, unknown = tuple(self.rules), tuple(self._unknown)
        stage = replace(self.start.stage, rules=rules, unknown_word_rules=unknown)
        features = stage.with_user_code(stage.features.user_code).features
        features = features.trimmed([*unknown, *rules], self.start.templates)
        if self._last_fit:
            features = replace(features, lexicon=replace(features.lexicon, **self._last_fit()))
        stage = replace(stage, features=features)
        has_its_own = gives_probabilities(stage.initial, features) and not stage.corrects
        if self.examples and with_outcomes and not has_its_own:
            stage = replace(stage, outcomes=self.examples.outcomes(rules, self.search.taken))
            for name, refiner in _REFINERS.items():
                stage = stage.extended(name, refiner(stage, self.start.text))
        return Model(stage)

    def close(self) -> None:
        with self.search:
            self._background.close()
            if self.examples:
                self.examples.close()


def train(start: Start, watchers: Watchers, with_outcomes: bool = True) -> Model:
    """Take a run to its end. If it is stopped, the exception has the model so far."""
    run = Run(start, watchers)
    try:
        run.begin()
        with run.search:
            while run.step():
                pass
        if watchers.on_verdict:
            watchers.on_verdict(verdict_of(run.training_set, run.search.taken, run.pruning))
        return run.model(with_outcomes)
    except KeyboardInterrupt:
        if start.last_fit and not run.rules:
            raise  # there is nothing that is worth the wait for the last fit
        raise Interrupted(run.model(with_outcomes)) from None
    except PrologError as error:
        error.model = run.model(with_outcomes)
        raise
    finally:
        run.close()


def learn_unknown_words(start: Start, rules: list[Rule], watchers: Watchers) -> None:
    """Add Brill's unknown-word rules to the list, each as soon as it is found."""
    if not start.learns_unknown_words or not (problem := unknown_word_problem(start)).tags:
        return
    with RuleSearch(lambda _: problem, start.options.max_rules) as search:
        while rule := search.step():
            rules.append(rule)
            if watchers.on_rule:
                watchers.on_rule(len(rules), rule)
