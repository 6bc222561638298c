"""The one place where the core learns of what is built on it.

Each of the `PACKAGES` has a dict `ENTRIES` in its `__init__.py`. For each kind of thing that the
package brings, the dict says under which name it is known and where it is defined:

    ENTRIES = {"annotators": {"markov": "markov:Markov"}}

That is the class `Markov` in the package's module `markov`. A module is imported only when one of
its entries is wanted, so a model pays only for what it uses. A package's sets of templates are the
files in its folder `templates`.
"""

import os
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

from mutbl.caching import cached_property
from mutbl.errors import InputError

Entry = TypeVar("Entry")

PACKAGES = [
    # The core's own entries
    "mutbl.language",
    "mutbl.lexicon",
    "mutbl.features",
    "mutbl.initial",
    "mutbl.model",
    "mutbl.training",
    # What is built on it
    "mutbl.io",
    "mutbl.apps.statistical",
    "mutbl.apps.spans",
    "mutbl.apps.dialogue",
    "mutbl.apps.tables",
    "mutbl.apps.treebank",
    "mutbl.apps.parser",
    "mutbl.tools.notations",
    "mutbl.tools.transducer",
]


class Registry(Mapping[str, Entry]):
    """The entries of one kind by name. A later package's takes the place of an earlier one's."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._loaded: dict[str, Entry] = {}

    @cached_property
    def _places(self) -> dict[str, str]:
        return {
            name: f"{package}.{place}"
            for package in PACKAGES
            for entries in [getattr(import_module(package), "ENTRIES", {})]
            for name, place in entries.get(self._kind, {}).items()
        }

    def __getitem__(self, name: str) -> Entry:
        if name not in self._loaded:
            module, _, attribute = self._places[name].partition(":")
            self._loaded[name] = getattr(import_module(module), attribute)
        return self._loaded[name]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


_SERVICES = Registry[Any]("services")


@cache
def service(name: str) -> Any:
    """Return the one function or class of this name, which some package must have entered."""
    if name not in _SERVICES:
        raise InputError(f"this needs {name}, and mutbl is installed without that application")
    return _SERVICES[name]


def template_folders() -> list[str]:
    folders = (os.path.join(import_module(name).__path__[0], "templates") for name in PACKAGES)
    return list(filter(os.path.isdir, folders))
