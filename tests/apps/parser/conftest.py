import pytest

import mutbl
from tests.conftest import EXAMPLES

TRAIN, TEST = EXAMPLES / "trees-train.conllu", EXAMPLES / "trees-test.conllu"


@pytest.fixture(scope="session")
def trees():
    return mutbl.read_corpus(TRAIN)


@pytest.fixture(scope="session")
def whole(trees):
    """A model that goes from raw text to trees."""
    return mutbl.learn(trees, task="parse", max_rules=15, folds=3)


@pytest.fixture(scope="session")
def alone(trees):
    """A parser that is given the tags."""
    return mutbl.learn(trees, target="head,deprel", max_rules=15)
