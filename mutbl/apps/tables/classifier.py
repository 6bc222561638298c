"""A scikit-learn classifier whose rules can be read. It needs the extra `mutbl[sklearn]`."""

from collections.abc import Sequence
from typing import Any, Self

try:
    import numpy as np
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    message = 'mutbl.sklearn needs scikit-learn 1.6 or later: pip install "mutbl[sklearn]"'
    raise ImportError(message) from error

from mutbl.api import learn
from mutbl.apps.tables.rule_list import unused
from mutbl.corpus import Corpus
from mutbl.corpus.data import INIT, TAG
from mutbl.files import StrPath
from mutbl.io.containers import is_missing, plain
from mutbl.io.python_data import cell_text
from mutbl.language.terms import Rule
from mutbl.model.model import stage_of

_ANY_CELLS = {"dtype": None, "ensure_all_finite": False}


class TBLClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Transformation-based learning on a table of numbers and text, with missing values.

    The parameters are the options of `mutbl.learn`. A fitted classifier has its `rules_`, and a
    `model_` to save or explain, whose tags are the `classes_` as text.
    """

    __module__ = "mutbl.sklearn"  # a pickle names the public class

    def __init__(
        self,
        *,
        threshold: int | None = None,
        min_accuracy: float | None = None,
        max_rules: int | None = None,
        templates: StrPath | None = None,
        numeric: Sequence[str] | str | None = None,
    ) -> None:
        self.threshold = threshold
        self.min_accuracy = min_accuracy
        self.max_rules = max_rules
        self.templates = templates
        self.numeric = numeric

    def fit(self, X: Any, y: Any) -> Self:
        """Learn the rules. The columns have the names of a data frame's, or x0, x1 and so on."""
        cells, y = validate_data(self, _unconverted(X), y, **_ANY_CELLS)
        check_classification_targets(y)
        self.classes_, numbers = np.unique(y, return_inverse=True)
        columns, tags = self._columns(X, cells), self._tags()
        target = unused("class", list(columns))
        columns[target] = [tags[number] for number in numbers]
        options = {name: _plain(value) for name, value in self.get_params().items()}
        options["numeric"] = self._numeric()
        corpus = Corpus(columns, [1] * len(y), target, "table", "X")
        self.model_ = learn(corpus, task="classify", **options)
        return self

    @property
    def rules_(self) -> list[Rule]:
        """The rules, in the order in which they are applied."""
        return self.model_.rules

    def predict(self, X: Any) -> Any:
        """Return the class of each row."""
        corpus = self._corpus(X)
        numbers = {tag: number for number, tag in enumerate(self._tags())}
        tags = stage_of(self.model_).tag(corpus)
        if strange := set(tags).difference(numbers):
            raise ValueError(f"a rule gives the tag {min(strange)!r}, which is no class")
        return self.classes_[[numbers[tag] for tag in tags]]

    def predict_proba(self, X: Any) -> Any:
        """Return for each row the probability of each of the `classes_`."""
        corpus, tags = self._corpus(X), self._tags()
        found = stage_of(self.model_).probabilities(corpus)
        return np.array([[each.get(tag, 0.0) for tag in tags] for each in found])

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = True
        return tags

    def _tags(self) -> list[str]:
        names = list(map(str, self.classes_))
        return [name or unused("_", names) for name in names]

    def _corpus(self, X: Any) -> Corpus:
        check_is_fitted(self)
        if "readings" in stage_of(self.model_).extensions:
            cells = validate_data(self, _unconverted(X), reset=False, **_ANY_CELLS)
            columns = self._columns(X, cells)
        else:  # an older classifier learnt from the one array that scikit-learn made of X
            cells = validate_data(self, X, reset=False, **_ANY_CELLS)
            texts = (list(map(_older_text, each)) for each in cells.T.tolist())
            columns = dict(zip(self._names().values(), texts, strict=True))
        return Corpus(columns, [1] * len(cells), None, "table", "X")

    def _columns(self, X: Any, cells: Any) -> dict[str, Sequence[str]]:
        """A frame's columns are taken one by one, as each has a type of its own."""
        table = X.iloc if hasattr(X, "iloc") else cells
        names = enumerate(self._names().values())
        return {name: list(map(cell_text, plain(table[:, n]))) for n, name in names}

    def _names(self) -> dict[str, str]:
        """The names tag and init have their own meanings, so such a column gets an underscore."""
        own = getattr(self, "feature_names_in_", (f"x{n}" for n in range(self.n_features_in_)))
        given = list(map(str, own))
        return {n: unused(f"{n}_", given) if n in (TAG, INIT, "") else n for n in given}

    def _numeric(self) -> Any:
        """Return the parameter `numeric` with the model's names for the columns."""
        names, given = self._names(), plain(self.numeric)
        names |= {f"-{old}": f"-{new}" for old, new in names.items()}
        if isinstance(given, str) and given not in ("", "none"):
            given = [given] if given in names else list(map(str.strip, given.split(",")))
        return [names.get(n, n) for n in given] if isinstance(given, list | tuple) else given


def _unconverted(X: Any) -> Any:
    """Keep scikit-learn from bringing all the cells of a frame or a list to one type."""
    if hasattr(X, "iloc"):
        return X.astype(object)
    return np.array(X, dtype=object) if isinstance(X, list | tuple) else X


def _older_text(cell: object) -> str:
    return "" if is_missing(cell) else str(int(cell) if isinstance(cell, bool | np.bool_) else cell)


def _plain(value: Any) -> Any:
    """A grid's values are often NumPy's numbers."""
    return value.item() if isinstance(value, np.generic) else value
