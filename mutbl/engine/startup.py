"""Finding SWI-Prolog and starting it inside this process. The one module that imports pyswip."""

import atexit
import importlib.util
import locale
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from mutbl.errors import PrologError

_LEAST_VERSION = 90000  # as Prolog writes 9.0.0
_HOME, _LIBRARY = "SWI_HOME_DIR", "LIBSWIPL_PATH"  # with both set, pyswip does not search
_HOW_TO_INSTALL = (
    "learning needs SWI-Prolog 9 or later, {}. Install it with "
    "`sudo apt-get install swi-prolog-nox` (Debian, Ubuntu), with `brew install swi-prolog` "
    "(macOS), or from https://www.swi-prolog.org, so that `swipl` is on the PATH"
)


@cache
def started_pyswip() -> Any:
    """Return pyswip, with Prolog started on this thread."""
    home = os.environ.get(_HOME)
    if home and not any(Path(home).glob("boot*.prc")):
        raise PrologError(f"{_HOME} is {home}, which is not SWI-Prolog's home; unset it")
    usual_exit = sys.exit
    with locale_kept(), _environment({} if home and os.environ.get(_LIBRARY) else on_the_path()):
        try:
            if "pyswip" not in sys.modules:
                _start_without_init_file()
            import pyswip
        except PrologError:
            raise
        except Exception as error:  # without SWI-Prolog it raises errors of its own
            raise PrologError(_HOW_TO_INSTALL.format("which was not found")) from error
        finally:
            sys.exit = usual_exit
    _check_version(pyswip.core.PL_VERSION)
    # Its clean-up at exit would run on the wrong thread, and the system frees all anyway.
    atexit.unregister(pyswip.core.cleanupProlog)
    return pyswip


def on_the_path() -> dict[str, str]:
    """Return the variables that lead pyswip to the `swipl` on the PATH, if there is one.

    Left to itself it looks only in the registry on Windows, and first for the bundle on macOS.
    """
    command = [shutil.which("swipl") or "swipl", "--dump-runtime-variables"]
    try:
        printed = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).stdout
    except OSError:
        return {}
    told = dict(re.findall(r'(\w+)="(.*)"', os.fsdecode(printed)))
    if told.get("PLVERSION", "").isdecimal():
        _check_version(int(told["PLVERSION"]))
    home = told.get("PLBASE", "")
    libraries = told.get("PLLIBSWIPL", ""), os.path.join(home, "bin", "libswipl.dll")
    library = next(filter(os.path.isfile, libraries), None)
    return {_HOME: home, _LIBRARY: library} if library and os.path.isdir(home) else {}


@contextmanager
def locale_kept() -> Iterator[None]:
    before = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        locale.setlocale(locale.LC_ALL, before)


def _start_without_init_file() -> None:
    """Importing pyswip starts Prolog, and so runs the user's init.pl, unless it has been started.

    So load only its bindings, under a package that is yet empty, and start Prolog with those.
    """
    spec = importlib.util.find_spec("pyswip")
    assert spec is not None
    sys.modules["pyswip"] = importlib.util.module_from_spec(spec)
    try:
        core = importlib.import_module("pyswip.core")
    finally:
        del sys.modules["pyswip"]
    atexit.unregister(core.cleanupProlog)
    _check_version(core.PL_VERSION)
    home = [f"--home={core.SWI_HOME_DIR}"] if core.SWI_HOME_DIR else []
    arguments = ["./", "-q", "--nosignals", "-f", "none", *home]
    core.PL_initialise(len(arguments), arguments)
    importlib.import_module("pyswip").core = core  # type: ignore[attr-defined]


def _check_version(version: int) -> None:
    if version < _LEAST_VERSION:
        found = f"{version // 10000}.{version // 100 % 100}.{version % 100}"
        raise PrologError(_HOW_TO_INSTALL.format(f"but this is {found}"))


@contextmanager
def _environment(variables: Mapping[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)
