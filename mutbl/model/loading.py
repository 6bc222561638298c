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
    stages = parse_model(read_text(path), os.fspath(path))
    code = None if prolog is None else PrologFeatures.read(prolog)
    model = whole_model(completed(stages, code, initial, os.fspath(path)))
    if len(tree_stages(stages)) == 1:
        raise InputError(f"{os.fspath(path)}: a parser needs both its stages, head and deprel")
    for stage in rule_stages(model):
        stage.check(os.fspath(path))
    return model
