"""Run the tests in a copy of the checkout from which some applications have been removed.

python -m benchmarks.removal APPLICATION... [-- OPTIONS OF PYTEST]

To remove an application is to delete its folder, its line in the registry and its tests. Every
test that is left must then pass, or be skipped because it is marked as needing the application.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

APPLICATIONS = ["dialogue", "parser", "spans", "tables", "treebank"]
BUILT_ON = {"treebank": ["parser"]}  # these go with it


def remove(application: str, checkout: Path) -> None:
    shutil.rmtree(checkout / "mutbl" / "apps" / application)
    shutil.rmtree(checkout / "tests" / "apps" / application)
    registry = checkout / "mutbl" / "registry.py"
    text = registry.read_text("utf-8")
    registry.write_text(text.replace(f'    "mutbl.apps.{application}",\n', ""), "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("applications", nargs="+", choices=APPLICATIONS)
    cut = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    applications = parser.parse_args(sys.argv[1:cut]).applications
    applications += [other for name in applications for other in BUILT_ON.get(name, ())]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "checkout")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", ".venv", "__pycache__"))
        for application in set(applications):
            remove(application, copy)
        # The tests start mutbl in other folders too, and it must be the copy that they find.
        environment = {**os.environ, "PYTHONPATH": str(copy)}
        environment.setdefault("MUTBL_DATA", str(ROOT.parent / "shared"))
        pytest = [sys.executable, "-m", "pytest", *sys.argv[cut + 1 :]]
        return subprocess.run(pytest, cwd=copy, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main())
