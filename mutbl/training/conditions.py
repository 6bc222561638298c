"""The conditions that refinement may choose from, if the user gives no templates.

They are the task's own, those on any further column, and the user's predicates in Prolog. Each
stands in a template, as that is how the rest of a run learns which features are read. That
template has no other condition, so that it can be left out or compared as a number on its own.
"""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mutbl import progress
from mutbl.corpus import Corpus
from mutbl.corpus.data import TAG, WORD
from mutbl.corpus.folds import inside
from mutbl.corpus.layout import CONLLU, TABLE
from mutbl.corpus.live import columns_at
from mutbl.corpus.names import is_idle
from mutbl.errors import InputError, warn
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.features.user import PrologFeatures
from mutbl.language.conditions import At, AtLeast, Below, Condition, Equals, Var
from mutbl.language.library import load_templates
from mutbl.language.terms import Template, conditions_of, variables_of
from mutbl.language.values import Attribute, keys_in
from mutbl.training.tasks import Task

_NEAR = (0,), (-1,), (1,), (-2,), (2,)
_SAMPLE = 300  # tokens, on which each of the user's predicates is tried


def conditions_for(
    task: Task, text: Text, columns: Sequence[str], code: PrologFeatures | None
) -> list[Template]:
    """Return a template for each head of the task's templates, and one for each condition."""
    features, is_table = text.features, task.format == TABLE
    conditions = task.conditions
    tasks = load_templates(conditions) if conditions else task.templates_for("refine", columns)
    known = features.scope.features if WORD in features.layout.inputs else features.names
    heads = [replace(each, conditions=(), options=()) for each in tasks]
    singles = [
        replace(template, conditions=(condition,), options=())
        for template in tasks
        for condition in conditions_of([template])
        if all(name == TAG or name in known for name in condition.features)
    ]
    names = _further(task, text, columns)
    names += _predicates(code, text) if code else []
    singles += [replace(heads[0], conditions=(c,)) for c in _on_columns(names, text, is_table)]
    return _named([*heads, *singles])


def with_comparisons(templates: Sequence[Template], numeric: Sequence[str]) -> list[Template]:
    """Return the templates with the `numeric` columns compared with bounds, and not as text."""
    found = []
    for template in templates:
        if not (template.conditions and (each := template.conditions[0]).test.feature in numeric):
            found.append(template)
            continue
        for kind in (AtLeast, Below):
            comparison = At(kind(each.test.feature, Var("Bound")), each.offsets)
            found.append(replace(template, conditions=(comparison,)))
    return _named(found)


def _further(task: Task, text: Text, columns: Sequence[str]) -> list[str]:
    """The other columns of CoNLL-U are annotations too, which new text will not have."""
    names = [name for name in columns if name != WORD and not is_idle(name)]
    if task.per_column or task.format or text.features.offered:
        return names
    if names and text.corpus.format != CONLLU:
        progress.note(f"Conditions may read the columns {', '.join(names)}")
        return names
    return []


def _on_columns(names: Sequence[str], text: Text, is_table: bool) -> Iterator[Condition]:
    """A column of Key=Value pairs is also read key by key, and so is the tag."""
    for name in names:
        for offsets in _NEAR[:1] if is_table else _NEAR:
            yield At(Equals(name, Var("Value")), offsets)
    for name in [] if is_table else [TAG, *filter(text.has, names)]:
        for key in keys_in(text.truth if name == TAG else text.column(name)):
            for offsets in _NEAR[:3]:
                yield At(Equals(Attribute(name, key), Var("Value")), offsets)


def _predicates(code: PrologFeatures, text: Text) -> list[str]:
    """Return the user's predicates, but for helpers that raise an error if given a position."""
    sample, names = inside(text.corpus, range(_SAMPLE)), []
    for name in sorted(code.names):
        if error := _error_of(name, code, sample, text.features):
            warn(f"{name}/2 is no condition, as it cannot take a position: {error}")
        else:
            names.append(name)
    progress.note(f"Conditions from {os.path.basename(code.source)}: {', '.join(names) or 'none'}")
    return names


def _error_of(name: str, code: PrologFeatures, sample: Corpus, features: Features) -> str | None:
    text = Text(sample, replace(features, user_names=(name,), user_code=code))
    try:
        columns_at(text.columns([name], edges=True), text.truth)
    except InputError as error:
        return str(error)
    return None


def _named(templates: Sequence[Template]) -> list[Template]:
    """Return the distinct templates, each with a name and with the variables that it has."""
    distinct = {(t.source, t.target, t.action, t.conditions): t for t in templates}.values()
    return [
        replace(t, name=f"t{number}", variables=variables_of(t.source, t.target, t.conditions))
        for number, t in enumerate(distinct, 1)
    ]
