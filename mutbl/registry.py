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
from importlib import import_module
from typing import TypeVar

from mutbl.caching import cached_property

Entry = TypeVar("Entry")

PACKAGES = [
    "mutbl.io",
]


class Registry(Mapping[str, Entry]):
    """The entries of one kind by their names, in the order of the packages."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._loaded: dict[str, Entry] = {}

    @cached_property
    def _places(self) -> dict[str, str]:
        return {
            name: f"{package}.{place}"
            for package in PACKAGES
            for name, place in import_module(package).ENTRIES.get(self._kind, {}).items()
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


def template_folders() -> list[str]:
    folders = (os.path.join(import_module(name).__path__[0], "templates") for name in PACKAGES)
    return list(filter(os.path.isdir, folders))
