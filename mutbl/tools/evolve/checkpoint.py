"""The checkpoint: a JSON file with the settings of a run and the fitness of each set so far.

It needs no population. The same seed breeds the same sets again, and as their fitness is known,
a second run is at once where the first one stopped.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass

from mutbl.errors import InputError
from mutbl.files import StrPath, check_writable, name_of, read_text, write_whole

_FORMAT = "mutbl evolve checkpoint 1"


@dataclass(frozen=True)
class Checkpoint:
    """Without a path, nothing is read or written."""

    path: StrPath | None
    settings: Mapping[str, str | int | None]

    def load(self) -> dict[str, float]:
        """Return the fitness of each set that an earlier run with these settings has tried."""
        if self.path is None:
            return {}
        check_writable(self.path)
        if not os.path.isfile(self.path):
            return {}
        settings, fitness = _parts(self.path)
        if changed := [name for name, ours in self.settings.items() if settings.get(name) != ours]:
            raise InputError(
                f"{name_of(self.path)} is the checkpoint of a run that differs in its "
                f"{', '.join(changed).replace('_', ' ')}; run as before to resume, or delete it "
                "to start afresh"
            )
        return fitness

    def task(self) -> str | None:
        """Return the task of the run to resume, if there is one."""
        task = _parts(self.path)[0].get("task") if self.path and os.path.isfile(self.path) else None
        return task if isinstance(task, str) else None

    def save(self, fitness: Mapping[str, float]) -> None:
        if self.path is not None and fitness:
            content = {"format": _FORMAT, "settings": self.settings, "fitness": fitness}
            write_whole(self.path, json.dumps(content, indent=1, sort_keys=True) + "\n")


def digest(data: object) -> str:
    """Return a short text that stands for some JSON data, such as the columns of a corpus."""
    return hashlib.sha256(json.dumps(data, default=list).encode()).hexdigest()[:16]


def _parts(path: StrPath) -> tuple[dict[str, object], dict[str, float]]:
    try:
        content = json.loads(read_text(path))
        fitness = {text: float(value) for text, value in content["fitness"].items()}
        if content["format"] == _FORMAT and all(0 <= value <= 1 for value in fitness.values()):
            return dict(content["settings"]), fitness
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        pass
    raise InputError(f"{name_of(path)} is not a checkpoint; delete it, or choose another name")
