"""mutbl transducer"""

from dataclasses import replace

import click

from mutbl import progress
from mutbl.cli.options import prolog_option
from mutbl.cli.output import check_output, output_option, say, status
from mutbl.errors import warn
from mutbl.model.loading import load
from mutbl.model.model import stage_of, stages_of, with_stage
from mutbl.model.stages import parses
from mutbl.tools.transducer.compiler import compiled
from mutbl.tools.transducer.tagger import CompiledRules


@click.command("transducer")
@click.argument("model")
@output_option("MODEL2")
@prolog_option
def command(model: str, output: str, prolog: str | None) -> None:
    """Compile the rules of MODEL into a two-pass automaton, and save the model with it.

    MODEL2 tags as MODEL does, in a time that does not depend on the number of rules.
    """
    check_output(output, [model, prolog])
    loaded = load(model, prolog=prolog)
    stage = stage_of(loaded, "cannot be compiled into an automaton")
    if parses(stages_of(loaded)):
        warn(f"a parser cannot be compiled into an automaton, so only {stage.name} is")
    with status():
        progress.begin(f"Compiling {len(stage.rules)} rules")
        automaton = compiled(stage.listing())
    with_stage(loaded, replace(stage, compiled=CompiledRules(automaton))).save(output)
    left, right = automaton.states
    say(
        f"Saved {len(stage.rules)} rules to {output}, with an automaton of {left:,} states from "
        f"the left and {right:,} from the right ({automaton.cells:,} cells)"
    )
