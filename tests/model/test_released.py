"""The files in tests/released stand for users' files: never write them again."""

import re

import pytest

import mutbl
from tests.conftest import ROOT, needing

RELEASED = ROOT / "tests" / "released"
NEEDS = {
    **dict.fromkeys(["1-dialogue", "2-dialogue"], "dialogue"),
    **dict.fromkeys(["1-chunk", "2-chunk", "2-ner", "3-chunk"], "spans"),
    **dict.fromkeys(["2-missing", "2-table", "2-tree", "3-readings"], "tables"),
    **dict.fromkeys(["2-ends", "2-lemma", "2-marks", "2-treebank", "3-treebank"], "treebank"),
    **dict.fromkeys(["3-parse", "3-parser"], "parser"),
}


def released(pattern):
    """One case for each released file, marked with the application that its model needs."""
    return [
        needing(NEEDS[path.stem], path, id=path.name)
        if path.stem in NEEDS
        else pytest.param(path, id=path.name)
        for path in sorted(RELEASED.glob(pattern))
    ]


def spoilt(tagged, model):
    """Return a tagged text without the values that the model gave it.

    CoNLL-U gets blanks. Elsewhere each token gets the same tag, one of the model's own, since only
    those show that a text is tagged.
    """
    format = re.search(r'(?m)^format = "(.*)"', model)[1]
    if format == "conllu":
        for before, name in enumerate(["lemma", "upos", "xpos", "feats", "head", "deprel"], 1):
            if f'target = "{name}"' in model:
                tagged = re.sub(rf"(?m)^(\d+\t(?:[^\t]*\t){{{before}}})[^\t]*", r"\1_", tagged)
        return tagged
    tag = re.search(r'(?m)^tags = .*?"([\w-]+)"', model)[1]
    if format == "slash":
        return re.sub(r"(?<=/)[^/\s]*(?=\s)", tag, tagged)
    start = tagged.index("\n") if format == "table" else 0  # after the header
    return tagged[:start] + re.sub(r"(?m)(?<=[ ,;|])[\w-]+$", tag, tagged[start:])


@pytest.mark.parametrize("path", released("*.model"))
def test_files_of_released_formats_still_tag_as_they_did(cli, path, tmp_path):
    """The text to tag is the expected one, spoilt, unless there is a file with it."""
    model = path.read_text(encoding="utf-8")
    expected = path.with_suffix(".tagged").read_text(encoding="utf-8")
    own = path.with_suffix(".given")
    given = own.read_text(encoding="utf-8") if own.exists() else spoilt(expected, model)
    assert given != expected
    (tmp_path / "given").write_text(given, encoding="utf-8")
    assert cli("tag", path, "given").stdout == expected
    rules = re.findall(r"(?m)^(?:tag|attach|deprel):.*", model)
    stages = mutbl.load(path).stages.values()
    assert sum(len(each.unknown_word_rules + each.rules) for each in stages) == len(rules) > 0
    if (top := path.with_suffix(".top")).exists():
        assert cli("tag", path, "given", "--top", 2).stdout == top.read_text(encoding="utf-8")


@pytest.mark.needs("treebank")
@pytest.mark.parametrize("raw", released("*.raw"))
def test_files_of_released_formats_still_annotate_raw_text_as_they_did(cli, raw):
    text = "The old bus didn't stop at 3.50, Dr. Lind said. Why not?\n"
    annotated = cli("tag", raw.with_suffix(".model"), "--raw", stdin=text).stdout
    assert annotated == raw.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", released("3-*.model"))
def test_a_file_of_format_3_is_saved_again_whole(path, tmp_path):
    mutbl.load(path).save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == path.read_bytes()


def test_templates_with_the_forms_of_format_3_give_the_rules_that_they_did(english):
    options = {"initial": "constant", "threshold": 2, "max_rules": 20}
    model = mutbl.learn(english[:100], templates=RELEASED / "3-forms.templates", **options)
    assert f"{model}\n" == (RELEASED / "3-forms.rules").read_text(encoding="utf-8")


def test_each_section_and_setting_is_in_some_released_file():
    """A new one needs a new format, and a file of its own here."""
    page = (ROOT / "docs" / "reference" / "model-file.md").read_text(encoding="utf-8")
    files = "".join(path.read_text(encoding="utf-8") for path in RELEASED.glob("*.model"))
    sections = {*re.findall(r"`\[([a-z -]+)\]`", page)}
    settings = {
        *re.findall(r"`([a-z ]+)`", "".join(re.findall(r"(?m)^- (?:`.*?`(?:,| and)? )+", page)))
    }
    assert len(sections) > 20 < len(settings)
    assert sections - {*re.findall(r"(?m)^\[(?:\w+: )?([a-z -]+)\]$", files)} == set()
    assert settings - {*re.findall(r"(?m)^([a-z ]+) = ", files)} == set()
