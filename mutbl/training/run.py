"""Driving a learner, rule by rule, and putting the rules into the model."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from math import log

from mutbl import progress
from mutbl.engine.learners import Lite, started
from mutbl.engine.problem import Problem
from mutbl.errors import MutblWarning, PrologError, warn
from mutbl.features.text import Text
from mutbl.initial.annotator import gives_probabilities
from mutbl.language.terms import Rule
from mutbl.model.extensions import Extension
from mutbl.model.model import Model, Sentences
from mutbl.model.rule_stage import RuleStage
from mutbl.parallel import in_background
from mutbl.registry import Registry
from mutbl.training.idle_options import idle_options
from mutbl.training.options import Options
from mutbl.training.problems import TrainingSet, unknown_word_problem
from mutbl.training.start import Start, start_of

_TRACED = 10  # candidates shown in a round, beside each one that takes the lead

# Each may make an extension that refines the probabilities of a learnt stage's outcomes.
_REFINERS = Registry[Callable[[RuleStage, Text], Extension | None]]("refiners")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `learn`. `model` has the rules that were learnt until then."""

    def __init__(self, model: Model) -> None:
        super().__init__("the rules learnt so far are in this exception's .model")
        self.model = model


@dataclass(frozen=True)
class Watchers:
    """Who hears of each rule and its number, each line of the lite learner's trace, each stage."""

    on_rule: Callable[[int, Rule], object] | None = None
    trace: Callable[[str], object] | None = None
    on_stage: Callable[[str], object] | None = None


def checked_start(data: Sentences, options: Options) -> Start:
    """Return the prepared start, with a warning for each option that was given in vain."""
    start = start_of(data, options)
    for message in idle_options(start):
        warn(message)
    return start.prepared()


def train(start: Start, watchers: Watchers, with_outcomes: bool = True) -> Model:
    """Learn the unknown-word rules if they are wanted, and then the rules."""
    stage, limit = start.stage, start.options.max_rules
    unknown, rules = list(stage.unknown_word_rules), list(stage.rules)
    examples: TrainingSet | None = None
    last_fit = start.last_fit

    def own(rule: Rule) -> Rule:
        """The restriction, the last condition, is a setting of the stage and no part of a rule."""
        bare = replace(rule, conditions=rule.conditions[:-1])
        return bare if stage.restricted([bare]) == [rule] else rule

    def so_far(changed: Iterable[list[int]] = ()) -> Model:
        late = (*stage.rules, *map(own, rules[len(stage.rules) :]))
        kept = stage.features.trimmed([*unknown, *late], start.templates)
        if last_fit:
            kept = replace(kept, lexicon=replace(kept.lexicon, **last_fit()))
        learnt = replace(stage, features=kept, rules=late, unknown_word_rules=tuple(unknown))
        if examples and with_outcomes and not gives_probabilities(stage.initial, kept):
            learnt = replace(learnt, outcomes=examples.outcomes(late, list(changed)))
            for name, refiner in _REFINERS.items():
                learnt = learnt.extended(name, refiner(learnt, start.text))
        return Model(learnt)

    def announce(number: int, rule: Rule) -> None:
        if last_fit:
            last_fit()  # from here on, Ctrl-C cannot cost it
        if watchers.on_rule:
            watchers.on_rule(number, own(rule))

    with ExitStack() as stack:
        try:
            learn_unknown_words(start, unknown, watchers)
            if last_fit and start.text.choices:  # once the folds are tagged, a core is idle
                last_fit = stack.enter_context(in_background(last_fit))
            examples = TrainingSet.of(start, unknown)
            shown = Watchers(announce, watchers.trace)
            return so_far(learn_rules(examples.problem(), rules, limit, shown))
        except KeyboardInterrupt:
            if last_fit and not rules:
                raise  # there is nothing that is worth the wait for the last fit
            raise Interrupted(so_far()) from None
        except PrologError as error:
            error.model = so_far()
            raise


def learn_unknown_words(start: Start, rules: list[Rule], watchers: Watchers) -> None:
    """Add Brill's unknown-word rules to the list, if they are wanted."""
    if start.learns_unknown_words:
        limit = start.options.max_rules
        learn_rules(unknown_word_problem(start), rules, limit, Watchers(watchers.on_rule))


def learn_rules(
    problem: Problem, rules: list[Rule], limit: int | None, watchers: Watchers
) -> Iterable[list[int]]:
    """Add at most `limit` rules to the list, each as soon as it is found.

    Return the tokens that each of them changed, if the learner tells.
    """
    if limit == 0 or not problem.tags:
        return ()
    first = len(rules)
    with started(problem, limit) as engine:
        progress.begin("Looking for rules")
        while len(rules) - first != limit:
            if isinstance(engine, Lite) and engine.cycled:
                del rules[first + _kept_of_cycle(engine.errors) :]
                break
            rule = next(iter(engine.best(1)), None)
            if watchers.trace and isinstance(engine, Lite):
                for line in _trace(len(rules) + 1, engine.tried(), rule):
                    watchers.trace(line)
            if rule is None:
                break
            engine.apply(rule)
            rules.append(rule)
            counted = (len(rules) - first) / limit if limit else 0
            progress.reach(max(counted, _share_done(rules[first], rule, problem.search.threshold)))
            if watchers.on_rule:
                watchers.on_rule(len(rules), rule)
    return engine.changed_tokens()


def _kept_of_cycle(errors: Sequence[int]) -> int:
    """Warn of a cycle, and return the number of rules after which the errors were fewest."""
    best = errors.index(min(errors))
    warnings.warn(
        f"the lite learner came back to an earlier state after {len(errors) - 1} rules "
        f"and would cycle for ever; stopped, and kept the first {best}, which leave the "
        f"fewest errors ({errors[best]})",
        MutblWarning,
        stacklevel=5,
    )
    return best


def _share_done(first: Rule, last: Rule, threshold: int) -> float:
    """Guess how much of the search is over. Scores fall quickly at first, and then ever slower."""
    best, score = (max(threshold, (each.pos or 0) - (each.neg or 0)) for each in (first, last))
    return (log((best + 1) / min(score, best)) / log((best + 1) / (threshold - 0.5))) ** 2


def _trace(number: int, tried: Sequence[tuple[Rule, bool]], winner: Rule | None) -> Iterator[str]:
    yield f"round {number}: bestof tried {len(tried)} candidates"
    for place, (rule, cut) in enumerate(tried):
        if cut and place < _TRACED:
            yield f"  pos {rule.pos:4}  count0 cut off above {rule.neg:<4}  {rule}"
        elif not cut:
            score = (rule.pos or 0) - (rule.neg or 0)
            yield f"  pos {rule.pos:4}  neg {rule.neg:<4} leads with {score:<5}  {rule}"
    if hidden := sum(cut for _, cut in tried[_TRACED:]):
        yield f"  and {hidden} more that count0 cut off"
    yield f"  winner: {winner}" if winner else "  no winner: learning ends"
