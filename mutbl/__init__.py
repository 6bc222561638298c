"""Transformation-based learning, with the search for rules in Prolog.

The names in `__all__` are the whole public face. Each is imported when it is first used, so
that the command line starts quickly.
"""

import importlib as _importlib
import typing as _typing

from mutbl.registry import PACKAGES as _PACKAGES

if _typing.TYPE_CHECKING:
    from mutbl.api import learn
    from mutbl.apps.tables.rule_list import from_tree
    from mutbl.corpus import Corpus
    from mutbl.errors import InputError, MutblError, MutblWarning, PrologError
    from mutbl.evaluation import Evaluation
    from mutbl.io.reading import read_corpus
    from mutbl.language.terms import Rule
    from mutbl.learner import Learner
    from mutbl.model.loading import load
    from mutbl.model.model import Model
    from mutbl.tools.audit import audit
    from mutbl.tools.comparison import compare
    from mutbl.tools.evolve import evolve_templates
    from mutbl.tools.export import export_prolog
    from mutbl.tools.notations.brill_files import import_brill
    from mutbl.tools.report import html_report
    from mutbl.tools.selection import least_sure
    from mutbl.training.run import Interrupted
    from mutbl.validation import cross_validate

__version__ = "1.2.0"

__all__ = [
    "Corpus",
    "Evaluation",
    "InputError",
    "Interrupted",
    "Learner",
    "Model",
    "MutblError",
    "MutblWarning",
    "PrologError",
    "Rule",
    "audit",
    "compare",
    "cross_validate",
    "evolve_templates",
    "export_prolog",
    "from_tree",
    "html_report",
    "import_brill",
    "learn",
    "least_sure",
    "load",
    "read_corpus",
]

_HOMES = {
    "Corpus": "corpus",
    "Evaluation": "evaluation",
    "InputError": "errors",
    "Interrupted": "training.run",
    "Learner": "learner",
    "Model": "model.model",
    "MutblError": "errors",
    "MutblWarning": "errors",
    "PrologError": "errors",
    "Rule": "language.terms",
    "audit": "tools.audit",
    "compare": "tools.comparison",
    "cross_validate": "validation",
    "evolve_templates": "tools.evolve",
    "export_prolog": "tools.export",
    "from_tree": "apps.tables.rule_list",
    "html_report": "tools.report",
    "import_brill": "tools.notations.brill_files",
    "learn": "api",
    "least_sure": "tools.selection",
    "load": "model.loading",
    "read_corpus": "io.reading",
}

if "mutbl.apps.tables" not in _PACKAGES:  # so that `import *` and `help` work without it
    __all__.remove("from_tree")


def __getattr__(name: str) -> _typing.Any:
    if name == "sklearn":
        return _importlib.import_module("mutbl.sklearn")
    if name not in _HOMES:
        raise AttributeError(f"module 'mutbl' has no attribute {name!r}")
    return getattr(_importlib.import_module(f"mutbl.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
