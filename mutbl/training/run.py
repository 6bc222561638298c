"""Driving a learner, rule by rule, and putting the rules into the model."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from mutbl.engine.learners import Lite, started
from mutbl.engine.problem import Problem, Search
from mutbl.errors import MutblWarning, PrologError
from mutbl.language.library import load_templates
from mutbl.language.terms import Rule, conditions_of, features_of
from mutbl.model.model import Model
from mutbl.model.pipeline import Pipeline
from mutbl.training.start import Start

_TRACED = 10  # candidates shown in a round, beside each one that takes the lead
_UNKNOWN_WORD_THRESHOLD = 3


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `learn`. `model` has the rules that were learnt until then."""

    def __init__(self, model: Model) -> None:
        super().__init__("the rules learnt so far are in this exception's .model")
        self.model = model


@dataclass(frozen=True)
class Watchers:
    """Who hears of each rule and its number, and who of each line of the lite learner's trace."""

    on_rule: Callable[[int, Rule], object] | None = None
    trace: Callable[[str], object] | None = None


def train(start: Start, watchers: Watchers) -> Model:
    """Learn the unknown-word rules if they are wanted, and then the rules."""
    model, limit = start.model, start.options.max_rules
    unknown, rules = list(model.unknown_word_rules), list(model.rules)

    def so_far() -> Pipeline:
        own = [_unrestricted(rule, model) for rule in rules[len(model.rules) :]]
        return replace(model, unknown_word_rules=tuple(unknown), rules=(*model.rules, *own))

    def announce(number: int, rule: Rule) -> None:
        if watchers.on_rule:
            watchers.on_rule(number, _unrestricted(rule, model))

    try:
        if start.learns_unknown_words:
            learn_rules(_unknown_word_problem(start), unknown, limit, Watchers(watchers.on_rule))
        problem = replace(start, model=so_far()).problem()
        learn_rules(problem, rules, limit, Watchers(announce, watchers.trace))
    except KeyboardInterrupt:
        raise Interrupted(Model(_trimmed(so_far()))) from None
    except PrologError as error:
        error.model = Model(_trimmed(so_far()))
        raise
    return Model(_trimmed(so_far()))


def learn_rules(problem: Problem, rules: list[Rule], limit: int | None, watchers: Watchers) -> None:
    """Add at most `limit` rules to the list, each as soon as it is found."""
    if limit == 0 or not problem.tags:
        return
    first = len(rules)
    with started(problem, limit) as learner:
        while len(rules) - first != limit:
            rule = learner.next_rule()
            if watchers.trace and isinstance(learner, Lite) and not learner.cycled:
                for line in _trace(len(rules) + 1, learner.tried(), rule):
                    watchers.trace(line)
            if rule is None:
                break
            rules.append(rule)
            if watchers.on_rule:
                watchers.on_rule(len(rules), rule)
        if isinstance(learner, Lite) and learner.cycled:
            best = learner.errors.index(min(learner.errors))
            warnings.warn(
                f"the lite learner came back to an earlier state after {len(rules) - first} rules "
                f"and would cycle for ever; stopped, and kept the first {best}, which leave the "
                f"fewest errors ({learner.errors[best]})",
                MutblWarning,
                stacklevel=4,
            )
            del rules[first + best :]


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


def _unknown_word_problem(start: Start) -> Problem:
    """Each unknown word is a sentence of its own. Brill counts a word once, not each token."""
    model, view, truth, search = start.model, start.view, start.truth, start.options.search
    templates = load_templates("brill-unknown")
    model.check_features(templates)
    words = view.corpus.columns[model.word_column]
    firsts: dict[tuple[str, str], int] = {}
    for token in view.unknown_tokens():
        firsts.setdefault((words[token], truth[token]), token)
    tokens, tags = list(firsts.values()), view.first_tags(model)
    return Problem(
        tags=[tags[token] for token in tokens],
        truth=[truth[token] for token in tokens],
        features=view.features(model, features_of(templates), tokens),
        lengths=[1] * len(tokens),
        templates=templates,
        search=Search(
            threshold=max(search.threshold, _UNKNOWN_WORD_THRESHOLD),
            min_accuracy=search.min_accuracy,
        ),
    )


def _unrestricted(rule: Rule, model: Pipeline) -> Rule:
    """The restriction is a setting of the model, so its condition is left out of the rule."""
    if not model.restrict:
        return rule
    [restriction] = model.restricted((), rule.target)
    conditions = list(rule.conditions)
    conditions.remove(restriction)
    return replace(rule, conditions=tuple(conditions))


def _trimmed(model: Pipeline) -> Pipeline:
    """Drop the word pairs and the user's features that no rule asks about."""
    rules = [*model.unknown_word_rules, *model.rules]
    used = features_of(rules)
    named = {
        t.value for c in conditions_of(rules) for t in c.tests if t.feature.startswith("seen_")
    }
    pairs = tuple(pair for pair in model.neighbours.pairs if not named.isdisjoint(pair))
    return replace(
        model,
        neighbours=replace(model.neighbours, pairs=pairs),
        user_features=tuple(name for name in model.user_features if name in used),
    )
