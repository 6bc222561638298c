"""TBLClassifier"""

import numpy as np
import pandas as pd
import pytest
from joblib.externals.loky import get_reusable_executor
from sklearn.datasets import load_iris
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier
from sklearn.utils.estimator_checks import parametrize_with_checks

import mutbl
from mutbl.sklearn import TBLClassifier
from tests.conftest import EXAMPLES


@parametrize_with_checks([TBLClassifier()])
@pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")
def test_scikit_learns_own_checks(estimator, check):
    check(estimator)


def test_a_grid_search_over_a_pipeline_with_two_jobs(request):
    # joblib keeps its workers, and later tests would take them for their own.
    request.addfinalizer(lambda: get_reusable_executor(reuse=True).shutdown())
    rows, classes = load_iris(return_X_y=True)
    pipeline = make_pipeline(StandardScaler(), TBLClassifier())
    grid = {"tblclassifier__max_rules": np.array([1, 5])}
    search = GridSearchCV(pipeline, grid, cv=2, n_jobs=2, error_score="raise").fit(rows, classes)
    assert search.best_params_ == {"tblclassifier__max_rules": 5}
    assert search.best_score_ > 0.9


@pytest.mark.parametrize("convert", [pd.DataFrame.copy, pd.DataFrame.convert_dtypes])
def test_a_frame_gives_the_rules_of_its_file(convert):
    frame = convert(pd.read_csv(EXAMPLES / "loaves.csv"))
    rows, classes = frame.drop(columns="loaf"), frame["loaf"]
    fitted = TBLClassifier().fit(rows, classes)
    model = mutbl.learn(mutbl.read_corpus(EXAMPLES / "loaves.csv", format="table"))
    assert fitted.rules_ == model.rules
    odds = fitted.predict_proba(rows)
    assert odds.sum(axis=1) == pytest.approx(1)
    assert list(fitted.classes_[odds.argmax(axis=1)]) == list(fitted.predict(rows))
    assert fitted.score(rows, classes) > 0.95


def test_columns_may_have_the_names_that_mutbl_keeps_for_itself():
    rows = pd.DataFrame({"tag": range(20), "init": 0, "class": 0})
    fitted = TBLClassifier().fit(rows, rows["tag"] >= 15)
    assert list(map(str, fitted.rules_)) == ["tag:'False'>'True' <- tag_>=15@[0]."]
    assert fitted.predict(rows).tolist() == [False] * 15 + [True] * 5


def test_truth_values_are_numbers_to_scikit_learn():
    rows, classes = [[True], [False]] * 6, ["yes", "no"] * 6
    assert list(TBLClassifier().fit(rows, classes).predict([[1], [0]])) == ["yes", "no"]
    model = mutbl.from_tree(DecisionTreeClassifier().fit(rows, classes), ["f"])
    assert [model.tag([{"f": truth}])[0][1] for truth in (True, False)] == ["yes", "no"]
