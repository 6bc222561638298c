"""The preset for tables."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from mutbl.apps.tables.rows import training_cases
from mutbl.corpus import Corpus
from mutbl.corpus.layout import TABLE
from mutbl.errors import warn
from mutbl.language.parser import parse_templates
from mutbl.language.quoting import quote
from mutbl.language.terms import Template
from mutbl.model.rule_stage import RuleStage
from mutbl.training.options import Options
from mutbl.training.tasks import Task

_MOST_TABLE_TEMPLATES = 400


def _table_templates(columns: Sequence[str]) -> list[Template]:
    """One template for each column, and for each two and each three while they are few."""
    sizes = [size for size in (2, 3) if comb(len(columns), size) <= _MOST_TABLE_TEMPLATES]
    sizes = [1, *sizes] if 2 in sizes else [1]
    groups = (zip(names, "CDE", strict=False) for n in sizes for names in combinations(columns, n))
    bodies = (" & ".join(f"{quote(name)}:{value}@[0]" for name, value in each) for each in groups)
    return parse_templates("\n".join(f"tag:A>B <- {b}." for b in bodies), "the table's columns")


def _check_header(stage: RuleStage, corpus: Corpus, options: Options) -> RuleStage:
    truth = corpus.columns[corpus.target or ""]
    if corpus.format != TABLE and truth.count(first := truth[0]) == 1:
        warn(
            f"{corpus.source}: only the first row has the class {first!r}; if that row is a "
            'header, read the file with format="table"'
        )
    return stage


CLASSIFY = Task(
    _table_templates, "constant", format=TABLE, cases=training_cases, set_up=_check_header
)
