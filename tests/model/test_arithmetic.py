"""A model tags alike on every Python. Since 3.12, the built-in sum rounds floats in another way."""

import builtins

import pytest

import mutbl
from tests.model.test_released import released


@pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")
@pytest.mark.parametrize(
    "path",
    [
        case
        for name in ("1-pos", "2-pos", "2-markov", "2-brill", "2-lemma", "2-treebank", "3-rules")
        for case in released(f"{name}.model")
    ],
)
def test_no_tag_or_probability_comes_from_the_built_in_sum_of_floats(path, english, monkeypatch):
    totals, usual = [], sum

    def noting(*arguments, **options):
        totals.append(usual(*arguments, **options))
        return totals[-1]

    words = [[f"{word}s" if len(word) > 6 else word for word, _ in each] for each in english[:20]]
    monkeypatch.setattr(builtins, "sum", noting)
    model = mutbl.load(path)
    model.tag_sents(words)
    if path.name.startswith("2-"):
        model.probabilities(words[0])
    if len(model.stages) > 1:
        model.annotate("Dr. Lind opened the can. It rusts.")
    monkeypatch.undo()
    assert totals
    assert [total for total in totals if isinstance(total, float)] == []
