"""The errors for options that have no meaning, alone or together."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from mutbl.engine.learners import LEARNERS
from mutbl.errors import InputError
from mutbl.language.terms import ORDERS
from mutbl.lexicon.lexicon import LEARNT
from mutbl.lexicon.maker import MAKERS
from mutbl.model.model import Model, any_stage_of, rule_stages, stage_of, stages_of
from mutbl.model.stages import correcting
from mutbl.model.tree_stage import TreeStage

if TYPE_CHECKING:
    from mutbl.training.options import Options

# What a model has settled for good, so that more rules can only be learnt on the same terms.
_SETTLED = ("initial", "unknown_words", "untagged", "numeric")


def check_options(options: "Options") -> None:
    check_choice("algorithm", options.algorithm, (None, *LEARNERS))
    check_choice("order", options.order, (None, *ORDERS))
    check_choice("unknown words", options.unknown_words, (None, *MAKERS))
    check_count("the threshold", options.threshold, 1)
    check_count("the number of rules", options.max_rules, 0)
    check_count("the number of samples", options.samples, 1)
    check_count("the number of folds", options.folds, 1)
    check_count("the seed", options.seed, 0)
    check_count("the number of jobs", options.jobs, 1)
    accuracy = options.min_accuracy
    if accuracy is not None and not (isinstance(accuracy, int | float) and 0 <= accuracy <= 1):
        raise InputError(f"the least accuracy lies between 0 and 1, not {accuracy!r}")
    if not isinstance(options.target, str | None):
        raise InputError(f'target takes names in one text, as "upos,lemma", not {options.target!r}')
    names = () if options.numeric is None else options.numeric
    if not (isinstance(names, Collection) and all(isinstance(name, str) for name in names)):
        raise InputError(f"numeric takes the names of columns, not {names!r}")
    if not isinstance(options.weights, bool):
        raise InputError(f"weights is True or False, not {options.weights!r}")
    if not options.weights:
        _check_no_weights(options)
    if options.start_from is not None:
        _check_start(options, options.start_from)
    if options.correct is not None and options.parses:
        raise InputError("--correct is for tags and lemmas, and cannot correct trees")


def _check_no_weights(options: "Options") -> None:
    if options.unknown_words == LEARNT:
        raise InputError("--unknown-words learnt has weights; leave it out, or --no-weights")
    if isinstance(options.initial, str) and options.initial.partition(":")[0] == "markov":
        raise InputError("--no-weights looks at the word alone; leave out --initial markov")
    earlier = rule_stages(options.start_from) if isinstance(options.start_from, Model) else ()
    if any(stage.features.lexicon.weighs_context for stage in earlier):
        raise InputError("the model to start from has weights; leave out --no-weights")


def _check_start(options: "Options", model: object) -> None:
    if not isinstance(model, Model):
        raise InputError("start_from takes a Model: use mutbl.load(path)")
    if options.correct is not None and not correcting(stages_of(model)):
        raise InputError("the model to start from was learnt without --correct; leave it out")
    if isinstance(any_stage_of(model), TreeStage):
        return
    own = {name: getattr(stage_of(model), name) for name in ("order", "edges", "restrict")}
    for name in (*_SETTLED, *own):
        if getattr(options, name) not in (None, own.get(name)):
            option = name.replace("_", "-")
            raise InputError(f"the model to start from has settled --{option}; leave it out")


def check_choice(name: str, value: object, choices: Collection[str | None]) -> None:
    if value not in list(choices):
        listed = ", ".join(choice for choice in choices if choice)
        raise InputError(f"{name} must be one of {listed}, not {value!r}")


def check_count(name: str, value: object, least: int) -> None:
    if value is not None and not (type(value) is int and value >= least):
        raise InputError(f"{name} must be a whole number, at least {least}, not {value!r}")
