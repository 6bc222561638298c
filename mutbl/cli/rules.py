"""mutbl rules"""

import json
from collections.abc import Sequence

import click

from mutbl.api import load
from mutbl.cli.output import say
from mutbl.language.brill import contextual_line, lexical_line
from mutbl.language.english import in_english
from mutbl.language.terms import Rule
from mutbl.model.model import pipeline_of
from mutbl.model.storage import rule_line


@click.command("rules")
@click.argument("model")
@click.option(
    "--as",
    "form",
    type=click.Choice(["mutbl", "english", "json", "brill"]),
    default="mutbl",
    help="The notation [mutbl].",
)
@click.option("--unknown-words", is_flag=True, help="Print the rules for unknown words instead.")
def command(model: str, form: str, unknown_words: bool) -> None:
    """Print the rules of MODEL, in the order in which they are applied."""
    pipeline = pipeline_of(load(model))
    rules = pipeline.unknown_word_rules if unknown_words else pipeline.rules
    if form == "mutbl":
        lines = [rule_line(rule) for rule in rules]
    elif form == "english":
        lines = [in_english(rule, pipeline.layout.format, pipeline.inputs) for rule in rules]
    elif form == "json":
        lines = ["[", ",\n".join(map(_json, rules)), "]"] if rules else ["[]"]
    else:
        lines = _brill_lines(rules, unknown_words)
    for line in lines:
        print(line)
    if pipeline.unknown_word_rules and not unknown_words and form in ("mutbl", "english"):
        say(f"{len(pipeline.unknown_word_rules)} rules come before these: see --unknown-words")


def _json(rule: Rule) -> str:
    record = {name: getattr(rule, name) for name in ("template", "args", "pos", "neg")}
    return "  " + json.dumps({"rule": str(rule), **record}, ensure_ascii=False)


def _brill_lines(rules: Sequence[Rule], unknown_words: bool) -> list[str]:
    lines = [(lexical_line if unknown_words else contextual_line)(rule) for rule in rules]
    if None in lines:
        say(
            f"mutbl: warning: left out {lines.count(None)} of {len(rules)} rules that Brill's "
            f"format cannot hold, the first being {rules[lines.index(None)]}"
        )
    return [line for line in lines if line]
