"""The rows of a table that are no cases: those without a class, and a last row of totals."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from math import isclose

from mutbl.apps.tables.numeric import cell_error, row_error
from mutbl.apps.tables.spellings import MISSING, Amount, amount_in, respellings
from mutbl.corpus import Corpus
from mutbl.corpus.data import select
from mutbl.errors import error_at, excerpt, warn

_TOTAL = re.compile(r"(grand )?(totals?|sum|mean|average):?", re.IGNORECASE)
_MANY_NAMES = 200
_FEWEST_TERMS = 5  # fewer numbers may add up to the next by chance


def cases(corpus: Corpus, classes: Collection[str] = ()) -> Corpus:
    """Return the rows to learn from or to score, and warn of the rest. `classes` are a model's."""
    if corpus.target is None or not corpus.lengths:
        return corpus
    truth = corpus.columns[corpus.target]
    rows = replace(corpus, lengths=[1] * len(truth), asides=())
    marks = set(missing_marks([*dict.fromkeys([*truth, *classes])])).difference(classes)
    if "." not in classes and "." in truth and all(map(str.isalnum, {*truth} - {".", *marks})):
        marks.add(".")  # as SAS and Stata write it
    kept = list(range(len(truth)))
    is_odd = truth[-1] not in classes and (truth[-1] in marks or truth.count(truth[-1]) == 1)
    if is_odd and _ends_in_totals(corpus):
        shown = excerpt(", ".join(values[-1] for values in corpus.columns.values()))
        warn(str(row_error(corpus, kept.pop(), f"left out {shown}, a row of totals")))
    if lacking := [row for row in kept if truth[row] in marks]:
        if len(lacking) == len(kept):
            message = f"no row has a class in the column {corpus.target}; --target chooses another"
            raise error_at(corpus.source, None, message)
        message = (
            f"the class in the column {corpus.target} is missing ({excerpt(truth[lacking[0]])}); "
            f"left out {len(lacking):,} of the {len(kept):,} rows for that"
        )
        advice = "; --target chooses another column" * (2 * len(lacking) > len(kept))
        warn(str(row_error(corpus, lacking[0], message + advice)))
        kept = [row for row in kept if truth[row] not in marks]
    return corpus if len(kept) == len(truth) else select(rows, kept)


def missing_marks(words: Sequence[str]) -> list[str]:
    """Return the words of a column that mark a missing value. Among codes like EU, NA does not."""
    marks = [word for word in words if word.strip().lower() in MISSING]
    others = [word for word in words if word not in marks]
    are_codes = all(len(word) == 2 and word.isalpha() and word.isupper() for word in others)
    kept_apart = ["NA"] * bool(others and are_codes)
    if len(others) > _MANY_NAMES:  # as of towns or airports
        kept_apart += ["Na", "Nan", "NAN"]
    return [mark for mark in marks if mark not in kept_apart]


def _ends_in_totals(corpus: Corpus) -> bool:
    """Tell whether the last row calls itself a total, or sums up a third of the columns."""
    columns = corpus.columns.values()
    if any(_TOTAL.fullmatch(each[-1]) and each.count(each[-1]) == 1 for each in columns):
        return len(corpus.lengths) > _FEWEST_TERMS
    lasts = [amount_in(each[-1]) for each in columns]
    matches = []
    for column, last in zip(columns, lasts, strict=True) if any(lasts) else ():
        amounts = list(filter(None, map(amount_in, column[:-1])))
        if sum(any(each.values.values()) for each in amounts) >= _FEWEST_TERMS:
            # Where a word heads the row, the sum may stand beside its column.
            totals = [last] if last else list(filter(None, lasts))
            matches.append(any(_is_sum(total, amounts) for total in totals))
    return any(matches) and 3 * sum(matches) >= len(matches)


def _is_sum(total: Amount, terms: Sequence[Amount]) -> bool:
    return any(
        value > 0 and isclose(value, sum(term.values.get(mark, 0) for term in terms))
        for mark, value in total.values.items()
    )


def training_cases(corpus: Corpus) -> Corpus:
    """Return the `cases`, with each class spelt in one way."""
    corpus = cases(corpus)
    truth = corpus.columns.get(target := corpus.target or "", ())
    if not (usual := respellings(Counter(truth))):
        return corpus
    stray, more = next(iter(usual)), f", and {len(usual) - 1} more likewise" * (len(usual) > 1)
    fault = f"is taken for the class {excerpt(usual[stray])}{more}"
    warn(str(cell_error(corpus, target, truth.index(stray), fault)))
    return replace(corpus, columns={**corpus.columns, target: [usual.get(t, t) for t in truth]})
