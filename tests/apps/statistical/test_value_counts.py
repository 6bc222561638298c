"""Naive Bayes as a part of the probabilities of chunks and tables."""

import pytest

import mutbl
from mutbl.apps.statistical.value_counts import ValueCounts

pytestmark = pytest.mark.needs("tables")


@pytest.fixture(scope="module")
def model():
    """No rule tells the rows apart, but the larger ones are more often bad."""
    rows = [[{"size": str(n), "tag": "bad" if n > 30 and n % 2 else "good"}] for n in range(60)]
    return mutbl.learn(rows, task="classify", max_rules=0)


def sureness(model, size):
    return model.probabilities([{"size": size}])[0]["good"]


def test_a_new_number_counts_as_the_numbers_near_it(model):
    assert sureness(model, "3.5") > sureness(model, "?") > sureness(model, "55.5") > 0.5


def test_the_counts_survive_the_file(model, tmp_path):
    model.save(tmp_path / "m")
    assert sureness(mutbl.load(tmp_path / "m"), "55.5") == sureness(model, "55.5")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\\e\t\\e\t\\e\tgood", "\\e\t\\e\t\\e\tfine", "must count every tag"),
        ('bins = {"size": [', 'bins = {"size": [99, ', "bins cannot be"),
    ],
)
def test_damaged_counts_get_one_message(model, tmp_path, old, new, message):
    model.save(path := tmp_path / "m")
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(mutbl.InputError, match=message):
        mutbl.load(path)


def test_thousands_of_columns_do_not_overflow():
    key = "x", "0", "1"
    counts = ValueCounts({("", "", ""): {"a": 9, "b": 9}, key: {"a": 9}}, {})
    assert counts._posterior([key] * 5000) == {"a": 1}
