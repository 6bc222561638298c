"""What a run takes from the data before it starts: numeric columns, their cuts, and trees."""

import random
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, compress
from math import sqrt
from operator import ne

from mutbl.apps.tables.column_kinds import readings_of, with_new_values
from mutbl.apps.tables.cuts import MOST_CUTS, class_cuts
from mutbl.apps.tables.distillation import MOST_ROWS
from mutbl.apps.tables.numeric import NO_NUMBER, NumericColumns
from mutbl.apps.tables.readings import DATE, Readings
from mutbl.apps.tables.tree_templates import (
    FOR_NUMBERS,
    FOR_TABLES,
    FOR_TEXT,
    Cases,
    tree_templates,
)
from mutbl.corpus.data import WORD, sentence_bounds
from mutbl.corpus.layout import TABLE
from mutbl.errors import InputError
from mutbl.language.conditions import is_comparison
from mutbl.language.numbers import number_in
from mutbl.language.terms import (
    TAG,
    Template,
    Var,
    compared_features,
    conditions_of,
    features_of,
    tests_of,
)
from mutbl.training.conditions import with_comparisons
from mutbl.training.problems import first_tags
from mutbl.training.start import Start

_REACH = 4  # of a tree's window
_USUAL = 0.04  # a tree asks about a derived feature if this share of the task's templates do
_NOISE = 3  # the root of the errors that a tree cannot help, over this, is a table's threshold
_FEWEST_CUTS = 4
_MOST_RULES, _RULES_A_ROW = 150_000, 60  # to count for a table, whichever is more
_NARROW = 14  # the most columns of text for which the task has a template for each three


def prepared(start: Start) -> Start:
    """Return the start with its numbers and cuts, and with the defaults that come from a tree."""
    start, numeric = _read(start)
    options = start.options
    is_table, wants_tree = options.preset.format == TABLE, options.templates == "tree"
    if not (is_table or wants_tree or numeric):
        return start
    cases = _cases(start, numeric, is_table)
    is_small = not numeric and len(cases.terms) <= _NARROW
    if options.learner == "refine" and options.templates is None:
        start = replace(start, templates=with_comparisons(start.templates, numeric))
    elif wants_tree or (options.templates is None and is_table and not is_small):
        start = replace(start, templates=tree_templates(cases, start.stage.all_tags))
    if is_table and not options.has_templates and options.learner != "refine":
        start = replace(start, templates=_affordable(start.templates, cases))
    if is_table and options.threshold is None:
        start = replace(start, options=replace(options, threshold=_threshold(start, cases)))
    count = max(_FEWEST_CUTS, MOST_CUTS // max(1, *map(_open_bounds, start.templates)))
    return replace(start, cuts={name: cuts[:count] for name, cuts in cases.cuts.items()})


def _read(start: Start) -> tuple[Start, list[str]]:
    """Return the start with its cells as the rules will see them, and the numeric columns."""
    stage, corpus = start.stage, start.text.corpus
    if isinstance(older := stage.extensions.get("numeric"), NumericColumns):
        text = replace(start.text, corpus=older.prepare(corpus, ()))
        return replace(start, text=text), list(older.marks)
    readings = stage.extensions.get("readings") if start.options.start_from else _readings(start)
    if not (isinstance(readings, Readings) and readings.columns):
        return start, []
    text = replace(start.text, corpus=readings.prepare(corpus, ()))
    stage = stage.extended("readings", with_new_values(readings, text.corpus))
    return replace(start, stage=stage, text=text), readings.numeric


def _readings(start: Start) -> Readings:
    """A table's numbers are found, unless the user's templates take them as text alone."""
    options, corpus, inputs = start.options, start.text.corpus, start.stage.layout.inputs
    wanted, unwanted = _named(options.numeric, inputs)
    if options.preset.format != TABLE:
        return readings_of(corpus, wanted, wanted)
    as_text = {*corpus.nominal, start.stage.features.lexicon.column, *unwanted}
    if options.numeric is not None and not unwanted:
        as_text.update(inputs)
    if options.has_templates:
        read = {test.feature for test in tests_of(start.templates) if test.value != NO_NUMBER}
        as_text |= read.difference(compared_features(start.templates))
    return readings_of(corpus, _columns(start), wanted, as_text.difference(wanted))


def _named(given: Sequence[str] | str | None, inputs: Sequence[str]) -> tuple[list[str], list[str]]:
    """Return the columns that --numeric names, and those that it names after a minus."""
    if isinstance(given, str):
        given = [given] if given in inputs else [] if given in ("", "none") else given.split(",")
    wanted, unwanted = [], []
    for name in map(str.strip, () if given is None else given):
        if name in inputs:
            wanted.append(name)
        elif name[:1] == "-" and name[1:] in inputs:
            unwanted.append(name[1:])
        else:
            raise InputError(f"--numeric: there is no column {name!r} among {', '.join(inputs)}")
    return [name for name in inputs if name in wanted], unwanted


def _cases(start: Start, numeric: Sequence[str], is_table: bool) -> Cases:
    text = start.text
    for_table = FOR_NUMBERS if numeric and len(text.truth) < MOST_ROWS else FOR_TABLES
    recipe = for_table if is_table else FOR_TEXT
    terms = [(name, 0) for name in _columns(start)] if is_table else _window(start, numeric)
    tokens, lengths = _sample(
        [1] * len(text.truth) if is_table else text.corpus.lengths, recipe.most
    )
    first = first_tags(start)
    names = [name for name in dict.fromkeys([*dict(terms), *numeric]) if name != TAG]
    texts = text.cells([name for name in names if name not in numeric], tokens)
    cells = text.corpus.columns
    numbers = {name: [number_in(cells[name][token]) for token in tokens] for name in numeric}
    truth = [text.truth[token] for token in tokens]
    readings = start.stage.extensions.get("readings")
    kinds = readings.columns if isinstance(readings, Readings) else {}
    dates = [name for name in kinds if kinds[name].kind == DATE]
    cuts = {name: class_cuts(values, truth, name in dates) for name, values in numbers.items()}
    return Cases(terms, texts, numbers, cuts, [first[t] for t in tokens], truth, lengths, recipe)


def _columns(start: Start) -> list[str]:
    inputs = start.stage.layout.inputs
    return start.text.corpus.without_first_guess(inputs) or list(inputs)


def _window(start: Start, numeric: Sequence[str]) -> list[tuple[str, int]]:
    """Return what the task's templates read: the columns nearby, the rest where they test it."""
    features, templates = start.stage.features, start.templates
    readers = Counter(name for template in templates for name in features_of([template]))
    usual = [name for name, count in readers.items() if count >= _USUAL * len(templates)]
    words = [name for name in usual if features.source(name).is_word][:1]
    columns = [n for n in _columns(start) if (n in readers and n != WORD) or n in numeric]
    offsets = sorted(range(-_REACH, _REACH + 1), key=abs)
    terms = [(name, offset) for offset in offsets for name in (TAG, *columns, *words)]
    tested = (each for each in conditions_of(templates) if len(each.offsets) == 1)
    terms += [(each.test.feature, each.offsets[0]) for each in tested if each.test.feature in usual]
    return list(dict.fromkeys(terms))


def _sample(lengths: Sequence[int], most: int) -> tuple[list[int], list[int]]:
    """Return about `most` tokens in random sentences, and the lengths of those."""
    bounds = list(sentence_bounds(lengths))
    count = min(len(bounds), 1 + len(bounds) * most // sum(lengths))
    chosen = sorted(random.Random(0).sample(bounds, count))
    return [token for each in chosen for token in range(*each)], [end - at for at, end in chosen]


def _affordable(templates: Sequence[Template], cases: Cases) -> Sequence[Template]:
    """Leave out the templates that make most rules, until the rest make few enough to count.

    With many classes nearly every row starts wrong, and makes a rule of its own from each long
    template. The learner would keep them all, though hardly one corrects a second row.
    """
    wrong = list(map(ne, cases.first, cases.truth))
    room = max(_MOST_RULES, _RULES_A_ROW * len(wrong))
    if len(templates) * sum(wrong) <= room:
        return templates

    def rules(template: Template) -> int:
        texts = [cases.texts[name] for name in features_of([template]) if name in cases.texts]
        return len(set(compress(zip(cases.truth, *texts, strict=True), wrong))) if texts else 0

    counts = sorted((rules(template), place) for place, template in enumerate(templates))
    kept = bisect_right(list(accumulate(count for count, _ in counts)), room)
    return [templates[place] for place in sorted(place for _, place in counts[:kept])]


def _threshold(start: Start, cases: Cases) -> int:
    """A rule can gain by chance, and the more so the more rows no test can tell apart.

    One row is enough only where a forest has settled the whole body of each rule.
    """
    errors = cases.tree.errors * len(start.text.truth) / len(cases.truth)
    others = max(1, len(set(cases.truth)) - 1)
    is_open = any(isinstance(test.value, Var) for test in tests_of(start.templates))
    least = start.options.preset.threshold if is_open or start.options.has_templates else 1
    return max(least, round(sqrt(errors / others) / _NOISE))


def _open_bounds(template: Template) -> int:
    """Count the bounds that are variables. Each multiplies the rules that a template makes."""
    tests = tests_of([template])
    return sum(is_comparison(test) and isinstance(test.value, Var) for test in tests)
