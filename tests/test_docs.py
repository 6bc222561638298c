"""Every `sh` and `python` block of the docs runs, page by page, in a scratch folder.

A `text` block right after one shows lines of its output; `...` stands for lines left out.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(sh|python)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?")

# The words by which an example shows that it needs an application.
SIGNS = {
    "dialogue": r"dialogue",
    "parser": r"--task parse|head,deprel|task=\"parse",
    "spans": r"chunk|\bner\b",
    "tables": r"classify|--templates tree|from_tree|mutbl\.sklearn",
    "treebank": r"treebank|--raw|annotate",
}


def name(page):
    return page.relative_to(ROOT).as_posix()


def prose(page):
    """The page without its blocks of code, in which `#` starts no heading."""
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))


def anchors(page):
    """The anchors that GitHub makes of the page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def treebank(sentences):
    rows = (
        "".join(f"{n}\t{w}\t_\t{t[:2]}\t{t}\t_\t_\t_\t_\t_\n" for n, (w, t) in enumerate(each, 1))
        for each in sentences
    )
    return "\n".join(rows) + "\n"


@pytest.fixture
def folder(tmp_path, english):
    """Like a checkout after `make demo`, with small stand-ins for downloaded treebanks."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / ".venv").symlink_to(sys.prefix)
    for name in ("en_ewt", "sv_talbanken"):
        (tmp_path / f"{name}-ud-train.conllu").write_text(treebank(english[:250]))
        (tmp_path / f"{name}-ud-test.conllu").write_text(treebank(english[250:]))
    return tmp_path


def with_needs(page):
    code = "".join(code for _, code, _ in BLOCK.findall(page.read_text("utf-8")))
    needed = [application for application, sign in SIGNS.items() if re.search(sign, code)]
    return pytest.param(page, marks=pytest.mark.needs(*needed), id=name(page))


@pytest.mark.parametrize(
    "page", [with_needs(page) for page in PAGES if BLOCK.search(page.read_text("utf-8"))]
)
def test_the_examples_run(page, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, code, shown in BLOCK.findall(page.read_text("utf-8")):
        command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        done = subprocess.run(
            command,
            cwd=folder,
            env={**os.environ, "PATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, f"{code}\n{done.stderr}"
        printed = (done.stdout + done.stderr).splitlines()
        assert [line for line in shown.splitlines() if line not in [*printed, "...", ""]] == []


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme, *pages = PAGES
    assert [name(page) for page in pages if f"({name(page)})" not in prose(readme)] == []
