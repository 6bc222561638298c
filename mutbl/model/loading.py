"""A model from its file. Tagging imports nothing of the learners."""

import os

from mutbl.errors import InputError
from mutbl.features.user import PrologFeatures
from mutbl.files import StrPath, read_text
from mutbl.initial.tagger import Tagger
from mutbl.model.model import Model, rule_stages, whole_model
from mutbl.model.pickles import completed
from mutbl.model.stages import tree_stages
from mutbl.model.storage import parse_model


def load(path: StrPath, *, prolog: StrPath | None = None, initial: Tagger | None = None) -> Model:
    """Read a model's file, which runs no code.

    A model that reads features written in Prolog needs their file as `prolog`, and one that
    corrects another tagger needs that tagger as `initial`.
    """
    return model_in(read_text(path), os.fspath(path), prolog, initial)


def model_in(
    text: str, source: str, prolog: StrPath | None = None, initial: Tagger | None = None
) -> Model:
    """Do as `load`, given the text of the file."""
    stages = parse_model(text, source)
    code = None if prolog is None else PrologFeatures.read(prolog)
    model = whole_model(completed(stages, code, initial, source))
    if len(tree_stages(stages)) == 1:
        raise InputError(f"{source}: a parser needs both its stages, head and deprel")
    for stage in rule_stages(model):
        stage.check(source)
    return model
