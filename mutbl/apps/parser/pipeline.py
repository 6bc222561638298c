"""Learning a model that parses: the taggers, and then the parser on their held-out guesses.

If only the parser is asked for, it learns from the tags that the treebank gives.
"""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import fields, replace
from typing import Any

from mutbl.apps.parser.columns import GIVEN, UPOS
from mutbl.apps.parser.learning import learn_heads, learn_labels
from mutbl.apps.parser.order import CUTS, OWN_STAGES
from mutbl.apps.parser.trees import sound_sentences
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD, WORD, select
from mutbl.errors import InputError, PrologError, warn
from mutbl.model.model import Model, stages_of, whole_model
from mutbl.model.stages import with_given_columns
from mutbl.registry import service
from mutbl.training.options import Options
from mutbl.training.run import Interrupted, Watchers

_READ_OPTIONS = {"task", "target", "threshold", "min_accuracy", "max_rules", "start_from", "jobs"}
_READ_OPTIONS |= {"may_prune"}  # which no user gives

_Stages = dict[str, Any]  # by their names


def learn_parse(corpus: Corpus, options: Options, watchers: Watchers) -> Model:
    """Learn the stages that are asked for. Those of an earlier model get more rules."""
    stages: _Stages = (
        {s.name: s for s in stages_of(options.start_from)} if options.start_from else {}
    )
    wanted, is_alone = _wanted(options, stages)
    sound = sound_sentences(corpus) if wanted else []
    try:
        if is_alone:
            _warn_of_idle_options(options)
            tags = with_given_columns(list(stages.values()), corpus).columns
        else:
            own = replace(options, task="treebank")
            taggers, tags = service("treebank stages")(corpus, own, watchers, later=OWN_STAGES)
            stages |= {stage.name: stage for stage in stages_of(taggers)}
        if wanted:
            _learn_parser(_examples(corpus, tags, sound), wanted, stages, options, watchers)
    except KeyboardInterrupt as stop:
        if not (model := _so_far(stages, getattr(stop, "model", None))):
            raise
        raise Interrupted(model) from None
    except PrologError as error:
        error.model = _so_far(stages, error.model)
        raise
    return whole_model([stages[name] for name in CUTS if name in stages])


def _wanted(options: Options, earlier: _Stages) -> tuple[list[str], bool]:
    """Return those of the parser's stages that are to be learnt, and whether it stands alone."""
    if options.task != "parse":
        raise InputError(f"a parser is learnt by the task parse, not {options.task}")
    named, has_parser = options.targets, HEAD in earlier
    for name in (name for name in (*named, *earlier) if name not in CUTS):
        raise InputError(f"the stages of the task parse are {', '.join(CUTS)}, not {name!r}")
    wanted = [name for name in OWN_STAGES if name in named or not named]
    if len(wanted) < len(OWN_STAGES) and not has_parser:
        raise InputError(f"a parser has two stages; add {HEAD},{DEPREL} to --target")
    others = {*earlier, *(named or (() if has_parser else [UPOS]))}.difference(OWN_STAGES)
    if others and has_parser and UPOS not in earlier:
        raise InputError("the model to start from is a parser alone, so it takes no other stage")
    if others and UPOS not in others:
        raise InputError(f"a parser reads {UPOS}; add that to --target, or name no other stage")
    return wanted, not others


def _warn_of_idle_options(options: Options) -> None:
    for option in fields(options):
        if option.name not in _READ_OPTIONS and getattr(options, option.name) != option.default:
            flag = "no-weights" if option.name == "weights" else option.name.replace("_", "-")
            warn(f"--{flag} has no effect on a parser")
    if (options.jobs or 1) > 1:
        warn("--jobs has no effect on a parser, whose search uses one core")


def _examples(corpus: Corpus, tags: Mapping[str, Sequence[str]], sound: Sequence[int]) -> Corpus:
    """Return the sound trees, with the `tags` that the parser will be given."""
    given = {name: tags[name] for name in GIVEN if name in tags}
    true = {name: corpus.columns[name] for name in OWN_STAGES}
    return select(replace(corpus, columns={WORD: corpus.columns[WORD], **given, **true}), sound)


def _learn_parser(
    examples: Corpus, wanted: Sequence[str], stages: _Stages, options: Options, watchers: Watchers
) -> None:
    """Keep the parser in `stages` as it grows. However the learning ends, heads have labels."""

    def steps(name: str, options: Options) -> Any:
        if name == HEAD:
            return learn_heads(examples, options, stages.get(HEAD))
        return learn_labels(examples, options, stages[HEAD], stages.get(DEPREL))

    try:
        for name in wanted:
            if watchers.on_stage:
                watchers.on_stage(name)
            with closing(steps(name, options)) as growing:
                stages[name] = next(growing)
                for stage in growing:
                    stages[name] = stage
                    if watchers.on_rule:
                        watchers.on_rule(len(stage.rules), stage.rules[-1])
    finally:
        if HEAD in stages and DEPREL not in stages:
            with closing(steps(DEPREL, replace(options, max_rules=0))) as growing:
                stages[DEPREL] = next(growing)


def _so_far(stages: _Stages, taggers: Model | None) -> Model | None:
    """Return the model of a run that was stopped, perhaps while it was learning the `taggers`."""
    stages = stages | {stage.name: stage for stage in (stages_of(taggers) if taggers else ())}
    return whole_model([stages[name] for name in CUTS if name in stages]) if stages else None
