"""mutbl rules"""

import json

import click

from mutbl.cli.options import prolog_option
from mutbl.cli.output import say
from mutbl.cli.stages import chosen, print_json, stages_option
from mutbl.errors import InputError
from mutbl.model.loading import load
from mutbl.model.model import NOTATIONS, any_stage_of
from mutbl.model.tree_stage import TreeStage

_FOR_SEVERAL = "mutbl", "english", "json"


@click.command("rules")
@click.argument("model")
@click.option(
    "--as", "notation", type=click.Choice(list(NOTATIONS)), default="mutbl", help="[mutbl]"
)
@click.option("--unknown-words", is_flag=True, help="Print the rules for unknown words instead.")
@stages_option
@prolog_option
def command(
    model: str, notation: str, unknown_words: bool, target: str | None, prolog: str | None
) -> None:
    """Print the rules of MODEL, in the order in which they are applied."""
    stages = chosen(load(model, prolog=prolog), target)
    is_parser = all(isinstance(any_stage_of(each), TreeStage) for each in stages.values())
    if len(stages) > 1 and notation not in _FOR_SEVERAL and not is_parser:
        raise InputError(f"{notation} holds one stage; give --target one of {', '.join(stages)}")
    texts = {name: s.rules_as(notation, unknown_words=unknown_words) for name, s in stages.items()}
    if len(texts) > 1 and notation == "json":
        print_json([{"stage": name} | r for name, text in texts.items() for r in json.loads(text)])
    elif len(texts) > 1:
        print("\n\n".join(f"% {name}\n{text}".rstrip() for name, text in texts.items()))
    elif text := "".join(texts.values()):
        print(text)
    early = sum(len(stage.unknown_word_rules) for stage in stages.values())
    if early and not unknown_words and notation in ("mutbl", "english"):
        say(f"{early} rules come before these: see --unknown-words")
