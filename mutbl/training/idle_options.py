"""The warnings for options that were given in vain."""

from collections.abc import Iterator

from mutbl.corpus.data import INIT, TAG
from mutbl.features.words import OF_PAIRS
from mutbl.language.terms import REDUCE, features_of, tests_of
from mutbl.language.values import Attribute, feature_text, is_of_tag, keys_in
from mutbl.training.start import EARLIER, Start


def idle_options(start: Start) -> Iterator[str]:
    options, stage, read = start.options, start.stage, features_of(start.templates)
    if not start.text.folds:
        for name in ("lexicon", "unknown_words", *["folds"] * (not stage.initial.remembers)):
            if getattr(options, name) is not None:
                yield f"--{name.replace('_', '-')} has no effect here: nothing reads a lexicon"
    elif options.folds and options.lexicon is not None and not options.start_from:
        yield "--folds has no effect with --lexicon, whose text is used whole"
    if options.dictionary is not None and not _reads_dictionary(start):
        yield f"--dictionary has no effect here: nothing looks up the {stage.name} of a word"
    if options.unknown_words == "rules" and start.text.folds and not start.learns_unknown_words:
        yield "--unknown-words rules has no effect unless a word starts with one tag of the lexicon"
    if options.untagged is not None and not (start.learns_unknown_words or OF_PAIRS.keys() & read):
        yield "--untagged has no effect without --unknown-words rules"
    if start.learns_unknown_words and options.lexicon is None and options.folds == 1:
        yield "with --folds 1 no word is unknown, so no unknown-word rule can be learnt"
    if not stage.all_tags and all(each.action == REDUCE for each in start.templates):
        remedy = "leave out --start-from" if options.preset.all_tags else "give --task cg"
        yield f"these templates have no effect where a word starts with one tag; {remedy}"
    if stage.all_tags and not (stage.initial.looks_up or start.text.corpus.has_first_guess):
        yield "--task cg has no effect with this --initial, which gives each word one tag"
    if (
        (options.jobs or 1) > 1
        and options.learner not in ("fast", "refine")
        and not (stage.features.lexicon.guesses_slowly or stage.initial.remembers)
    ):
        yield "--jobs has no effect here: only fast, refine and the learnt first guesses use it"
    if options.samples and options.algorithm != "lazy":
        yield "--samples has no effect without --algorithm lazy"
    if options.seed not in (0, stage.initial.seed) and options.algorithm != "lazy":
        yield "--seed has no effect without --algorithm lazy or --initial random"
    if start.objective and options.algorithm != "lite":
        yield "the objective/3 of --prolog has no effect without --algorithm lite"
    if options.prolog is not None and not (stage.features.user_names or start.objective):
        yield "--prolog has no effect: no template reads a feature that its file defines"
    yield from _absent_attributes(start)
    if TAG in stage.layout.inputs:
        yield f"the column {TAG} has no effect, as rules call the target so; rename the column"
    is_ordinary = INIT in stage.layout.inputs and not start.text.corpus.has_first_guess
    if is_ordinary and not (options.initial or options.start_from):
        yield (
            f"few values of the column {INIT} are tags, so it is an ordinary column; "
            "--initial column makes it the first guess"
        )
    if start.text.has(INIT) and INIT not in stage.layout.columns and stage.initial.usage:
        yield f"the column {INIT} has no effect: the first tags stay those of {EARLIER}"


def _reads_dictionary(start: Start) -> bool:
    stage = start.stage
    return bool(stage.features.lexicon.dictionary) or stage.initial.has_dictionary


def _absent_attributes(start: Start) -> Iterator[str]:
    text = start.text
    for name in dict.fromkeys(test.feature for test in tests_of(start.templates)):
        if isinstance(name, Attribute) and not text.has(name):
            keys = keys_in(text.truth if is_of_tag(name) else text.column(name.column))
            if name.key not in keys:
                known = f"keys are {', '.join(keys)}" if keys else "values are not Key=Value pairs"
                yield f"no token has {feature_text(name)}, which a template reads; the {known}"
