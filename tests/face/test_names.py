"""The whole list of public names, so that none is added by accident or left out of the docs."""

import re
from inspect import isfunction, signature

import click
import pytest

import mutbl
from mutbl.cli import _mutbl
from tests.conftest import ROOT

READING = "--columns --encoding --format --sentence-end --skip --skip-ragged --target"
LEARNING = f"""
    {READING} --algorithm --correct --dictionary --edges --folds --initial --jobs --lexicon
    --max-rules --min-accuracy --no-edges --no-restrict --no-weights --numeric -o --order --output
    --prolog -q --quiet --restrict --samples --save-templates --seed --start-from --task
    --templates --test --threshold --trace --unknown-words --untagged
"""
FLAGS = {
    "audit": f"{READING} --jobs --json -o --output --task",
    "compile": "--library --order",
    "eval": f"{READING} --against --correct --json --per-tag --prolog --raw",
    "evolve": f"""
        {READING} --checkpoint --coding --generations --initial --jobs -o --output --population -q
        --quiet --scheduler --seed --set-size --slice-size --task --template-size --templates
        --term --validation
    """,
    "explain": "--prolog --target",
    "export": f"""
        {READING} --edges --folds --initial --min-accuracy --no-edges --numeric -o --order
        --output --prolog --seed --task --templates --test --threshold
    """,
    "import-brill": "-o --output",
    "inspect": f"{READING} --json --task",
    "learn": f"{LEARNING} --cross-validate",
    "report": f"{READING} --correct -o --output --prolog",
    "rules": "--as --prolog --target --unknown-words",
    "shell": LEARNING,
    "tag": f"{READING} --jobs --keep --least-sure --offsets --prolog --raw --top",
    "templates": "",
    "transducer": "-o --output --prolog",
    "try": f"{READING} --correct --json --prolog",
}
MEMBERS = {
    "Learner": "apply candidates close consult errors instances model query rules score step undo",
    "Model": """
        accuracy annotate choose_tag evaluate explain probabilities rules rules_as save stages tag
        tag_one tag_sents unknown_word_rules with_rules
    """,
}


def words_in(*patterns):
    pages = (page for pattern in patterns for page in ROOT.glob(pattern))
    text = " ".join(page.read_text(encoding="utf-8") for page in pages)
    return {*re.findall(r"--[a-z-]+|\w+", text)}


def test_each_command_has_just_its_recorded_flags():
    context, found = click.Context(_mutbl), {}
    for name in _mutbl.list_commands(context):
        options = (
            p for p in _mutbl.get_command(context, name).params if isinstance(p, click.Option)
        )
        found[name] = {flag for each in options for flag in (*each.opts, *each.secondary_opts)}
    assert found == {name: {*flags.split()} for name, flags in FLAGS.items()}


@pytest.mark.parametrize("name", MEMBERS)
def test_each_class_has_just_its_recorded_members(name):
    assert [each for each in dir(getattr(mutbl, name)) if each[0] != "_"] == MEMBERS[name].split()


def test_each_name_and_keyword_is_used_in_the_record():
    functions = filter(isfunction, (getattr(mutbl, name) for name in mutbl.__all__))
    parameters = (
        each for function in functions for each in signature(function).parameters.values()
    )
    keywords = {each.name for each in parameters if each.kind == each.KEYWORD_ONLY}
    assert {*mutbl.__all__, *keywords} - words_in("tests/face/*.py") == set()


def test_each_name_member_command_and_flag_is_in_the_docs():
    names = {*mutbl.__all__, *" ".join([*MEMBERS.values(), *FLAGS.values()]).split()}
    names |= {name.partition("-")[0] for name in FLAGS}
    spellings = {"-o", "-q", "--output", "--no-restrict"}  # of flags that the docs name otherwise
    assert names - spellings - words_in("docs/**/*.md") == set()
