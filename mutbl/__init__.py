"""Transformation-based learning, with the search for rules in Prolog.

The names in `__all__` are the whole public face. Each is imported when it is first used, so
that the command line starts quickly.
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from mutbl.api import export_prolog, learn
    from mutbl.apps.tables.rule_list import from_tree
    from mutbl.corpus import Corpus
    from mutbl.errors import InputError, MutblError, MutblWarning, PrologError
    from mutbl.evaluation import Evaluation
    from mutbl.io.reading import read_corpus
    from mutbl.language.terms import Rule
    from mutbl.model.loading import load
    from mutbl.model.model import Model
    from mutbl.tools.evolve import evolve_templates
    from mutbl.tools.notations.brill_files import import_brill
    from mutbl.tools.report import html_report
    from mutbl.training.run import Interrupted

__version__ = "1.1.0"

__all__ = [
    "Corpus",
    "Evaluation",
    "InputError",
    "Interrupted",
    "Model",
    "MutblError",
    "MutblWarning",
    "PrologError",
    "Rule",
    "evolve_templates",
    "export_prolog",
    "from_tree",
    "html_report",
    "import_brill",
    "learn",
    "load",
    "read_corpus",
]

# Where the names are found, the quickest to import first.
_HOMES = (
    "errors",
    "corpus",
    "evaluation",
    "io.reading",
    "model.loading",
    "language.terms",
    "training.run",
    "api",
    "tools.notations.brill_files",
    "tools.report",
    "tools.evolve",
    "apps.tables.rule_list",
)


def __getattr__(name: str) -> _typing.Any:
    if name == "sklearn":
        return _importlib.import_module("mutbl.sklearn")
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := _importlib.import_module(f"mutbl.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module 'mutbl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
