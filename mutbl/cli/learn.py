"""mutbl learn"""

import gc
import os
import sys
import tempfile
import time
from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from mutbl.api import learn_with
from mutbl.cli.correct import correct_option, read_output
from mutbl.cli.inspect import summary
from mutbl.cli.options import corpus_options, take_reading, together
from mutbl.cli.output import MODEL_START, check_output, output_option, say, status
from mutbl.cli.signals import sigterm_deferred
from mutbl.cli.stages import has_stages, print_stages, scorable
from mutbl.cli.task_options import problem_options, read_training
from mutbl.cli.validation import print_cross_validation
from mutbl.cli.verdicts import statement, warnings_of
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import HEAD, WORD
from mutbl.corpus.layout import CONLLU
from mutbl.engine.learners import LEARNERS
from mutbl.engine.prolog import warm_up
from mutbl.errors import InputError, MutblError, PrologError, warn
from mutbl.io.reading import read_corpus, read_like, read_treebank
from mutbl.language.terms import Rule
from mutbl.lexicon.maker import MAKERS
from mutbl.model.loading import load
from mutbl.model.model import Model, layout_of, stage_of
from mutbl.progress import notes_to
from mutbl.training.options import Options
from mutbl.training.run import Interrupted, Watchers
from mutbl.training.tasks import TASKS, task_for
from mutbl.training.verdict import Verdict

_LIST_SIZE, _LIST_VARIETY = 100, 0.8  # a word list has so many lines, and few words recur

learning_options = together(
    click.option("--algorithm", type=click.Choice(list(LEARNERS)), help="How to search [fast]."),
    click.option(
        "--no-weights",
        "weights",
        flag_value=False,
        default=True,
        help="A first guess by the word alone, and rules by refinement.",
    ),
    problem_options,
    click.option("--max-rules", type=int, metavar="N", help="Stop after N rules."),
    click.option(
        "--samples", type=int, metavar="R", help="lazy: rules to draw for each error [6]."
    ),
    click.option(
        "--unknown-words", type=click.Choice(list(MAKERS)), help="How to guess their tags."
    ),
    click.option(
        "--lexicon", multiple=True, metavar="FILE", help="Make or extend the lexicon with it."
    ),
    click.option("--dictionary", metavar="FILE", help="Words with their tags, or tag and lemma."),
    click.option(
        "--restrict/--no-restrict", default=None, help="Give known words only their lexicon's tags."
    ),
    click.option("--untagged", multiple=True, metavar="FILE", help="Text for Brill's word pairs."),
    click.option("--start-from", metavar="MODEL", help="Add rules to those of this model."),
    correct_option,
    click.option("--save-templates", metavar="FILE", help="Write the templates to this file."),
    click.option("--jobs", type=int, metavar="N", help="How many cores to use [all, up to 8]."),
    click.option("--test", metavar="FILE", help="Score the model on this corpus."),
    click.option("--trace", is_flag=True, help="lite: print each round's candidates."),
    click.option("-q", "--quiet", is_flag=True, help="Show neither progress nor rules."),
    corpus_options,
)


@click.command("learn")
@click.argument("train", nargs=-1, required=True)
@output_option("MODEL")
@click.option("--cross-validate", type=int, metavar="N", help="First score it in N folds.")
@learning_options
def command(
    train: Sequence[str],
    output: str,
    test: str | None,
    cross_validate: int | None,
    trace: bool,
    quiet: bool,
    **options: Any,
) -> None:
    """Learn a model from the tagged corpus in the files TRAIN.

    Each rule is shown with the number of tags that it fixed and broke. Ctrl-C or SIGTERM saves
    the rules so far.
    """
    began = time.perf_counter()
    texts = [*train, test, *options["lexicon"], *options["untagged"]]
    check_outputs(output, texts, options)
    warm_up(
        LEARNERS[Options(algorithm=options["algorithm"], weights=options["weights"]).learner].module
    )
    corpus, test_corpus = read_inputs(train, test, options)
    gc.freeze()  # they stay to the end, so no collection need look at them
    if not quiet:
        say(summary(corpus, has_target=not TASKS[options["task"] or "pos"].stages))
        if options["task"] is None and options["start_from"] is None:
            say(f"Task: {task_for(corpus)} (--task chooses another)")
    if cross_validate is not None:
        print_cross_validation(corpus, cross_validate, options, quiet)
    verdicts: list[Verdict] = []
    try:
        model = _learn(corpus, options, trace, quiet, verdicts)
    except (Interrupted, PrologError) as stop:
        if _progress(stop.model) > _progress(options["start_from"]):
            save_model(stop.model, output)
            say(f"Saved the {_size(stop.model)} learnt so far to {output}")
        elif isinstance(stop, Interrupted):
            say(f"Stopped before the first rule, so nothing was written to {output}")
        raise
    save_model(model, output)
    if not quiet:
        extensions = {} if has_stages(model) else stage_of(model).extensions
        if readings := extensions.get("readings") or extensions.get("numeric"):
            say(str(readings))
        say(f"Saved {_size(model)} to {output} ({time.perf_counter() - began:.1f} s)")
        for line in statement(verdicts, has_stages(model)):
            say(line)
    for message in warnings_of(verdicts, has_stages(model)):
        warn(message)
    if test_corpus is not None:
        stages = scorable(model, test_corpus, None) if has_stages(model) else model.stages
        print_stages(stages, test_corpus, as_json=False, per_tag=False)


def check_outputs(output: str, texts: Sequence[str | None], options: dict[str, Any]) -> None:
    inputs = [*texts, *options["correct"], options["templates"], options["prolog"]]
    inputs.append(options["dictionary"])
    check_output(output, inputs, MODEL_START)
    if (templates := options["save_templates"]) is not None:
        check_output(templates, [*inputs, options["start_from"]])
        if os.path.realpath(templates) == os.path.realpath(output):
            raise InputError(f"{output} cannot hold both the model and the templates")


def read_inputs(
    train: Sequence[str], test: str | None, options: dict[str, Any]
) -> tuple[Corpus, Corpus | None]:
    """Read every file before the learning, and put what they hold into the options."""
    if test and options["correct"]:
        raise InputError("--test lacks the tool's output; use eval --correct, or --cross-validate")
    reading = take_reading(options)
    earlier = options["start_from"] and load(options["start_from"], prolog=options["prolog"])
    options["start_from"] = earlier
    # The numbers are checked here too, so that a slip in one costs no reading.
    early = {n: value for n, value in options.items() if type(value) in (int, float) or n == "task"}
    whole = Options(**early, target=reading["target"], start_from=earlier).staged_task
    if whole:
        options["task"], options["target"] = options["task"] or whole, reading.pop("target")
        corpus = read_treebank(*train, like=layout_of(earlier) if earlier else None, **reading)
    elif earlier:
        corpus = read_like(stage_of(earlier).layout, *train, **reading)
    else:
        corpus = read_training(train, options["task"], reading)
    layout = Layout.of(corpus)
    lexicon, untagged = options["lexicon"], options["untagged"]
    options["lexicon"] = read_like(layout, *lexicon, **reading) if lexicon else None
    options["untagged"] = (
        read_corpus(*untagged, format="text", encoding=reading["encoding"]) if untagged else None
    )
    read = partial(read_treebank, like=layout) if whole else partial(read_like, layout)
    outputs = options["correct"]
    options["correct"] = (
        read_output(partial(read, **reading), corpus, train, outputs) if outputs else None
    )
    held_out = read(test, **reading) if test else None
    if held_out is not None and held_out.target is None:
        raise InputError(f"{held_out.source} has no tags to score the model by")
    _warn_of_slips(corpus, options["lexicon"])
    return corpus, held_out


def _warn_of_slips(corpus: Corpus, lexicon: Corpus | None) -> None:
    if corpus.format == CONLLU and corpus.target == HEAD:
        warn("--target head learns the numbers as tags; for a parser give --target head,deprel")
    words = lexicon.columns.get(WORD, ()) if lexicon and len(lexicon) == 1 else ()
    if len(words) >= _LIST_SIZE and len(set(words)) > _LIST_VARIETY * len(words):
        warn("--lexicon takes running text; give a word list as --dictionary")


def _learn(
    corpus: Corpus, options: dict[str, Any], trace: bool, quiet: bool, verdicts: list[Verdict]
) -> Model:
    """Learn the model, and add the verdict on each of its stages to the list."""
    tracer = partial(say, stream=sys.stdout) if trace else None
    if quiet:
        return learn_with(corpus, options, Watchers(trace=tracer, on_verdict=verdicts.append))
    with status(), notes_to(say):
        last = None

        def show(number: int, rule: Rule) -> None:
            nonlocal last
            if last is None or number <= last:
                say(" rule   fixed  broke")
            last = number
            say(f"{number:5} {rule.pos:7} {rule.neg:6}  {rule}")

        def begin(stage: str) -> None:
            nonlocal last
            last = None
            say(f"Stage: {stage}")

        return learn_with(corpus, options, Watchers(show, tracer, begin, verdicts.append))


@sigterm_deferred()
def save_model(model: Model, output: str) -> None:
    """If the model cannot go where it should, keep it in the folder for temporary files."""
    try:
        model.save(output)
    except MutblError as error:
        try:
            spare = os.path.join(tempfile.mkdtemp(prefix="mutbl-"), "rescued.mutbl")
            model.save(spare)
        except (MutblError, OSError):
            raise error from None
        raise MutblError(f"{error}; the new model is in {spare}") from None


def _progress(model: Model | None) -> int:
    """Count the rules. In a treebank's model, a stage is worth saving even without any."""
    stages = list(model.stages.values()) if model else []
    rules = sum(len(stage.rules + stage.unknown_word_rules) for stage in stages)
    return rules + (len(stages) if model and has_stages(model) else 0)


def _size(model: Model) -> str:
    stages = model.stages.values()
    rules, others = (
        sum(len(s.rules) for s in stages),
        sum(len(s.unknown_word_rules) for s in stages),
    )
    size = f"{rules} rule{'s' * (rules != 1)}" + f" and {others} for unknown words" * (others > 0)
    return size + f" for {', '.join(model.stages)}" * has_stages(model)
