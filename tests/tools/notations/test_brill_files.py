"""The files of Brill's own tagger, read and written."""

import pytest

import mutbl
from mutbl.language.parser import parse_rules
from mutbl.tools.notations.brill import contextual_line, lexical_line

CONTEXTUAL = """\
NN VB PREVTAG TO
VB NN PREV1OR2OR3WD the
NN UH SURROUNDTAG STAART STAART
JJ RB WDAND2TAGBFR TO very
VB XX PREVBIGRAM DT TO
"""
LEXICAL = """\
NN s fhassuf 1 NNS 0
un deletepref 2 JJ 0
ly addsuf 2 JJ 0
NN - fchar JJ 0
Mr. goodright NNP 0
"""


def tags_of(model, text):
    return " ".join(tag for _, tag in model.tag(text.split()))


@pytest.fixture
def brill_folder(tmp_path):
    (tmp_path / "LEXICON").write_text("to TO\nthe DT\nrun NN VB\ncat NN\ndo VB\nsadly RB\n")
    (tmp_path / "BIGRAMS").write_text("Mr. smith\n")
    (tmp_path / "CONTEXTUALRULEFILE").write_text(CONTEXTUAL)
    (tmp_path / "LEXICALRULEFILE").write_text(LEXICAL)
    return tmp_path


def test_an_imported_model(brill_folder):
    model = mutbl.import_brill(brill_folder)
    assert tags_of(model, "to run to cat to blorf") == "TO VB TO NN TO VB"
    assert tags_of(model, "dogs undo sad x-ray smith Jones") == "NNS JJ JJ JJ NNP NNP"
    assert tags_of(model, "Mr. brown") == "NNP NN"
    assert tags_of(model, "blorf") == "UH"


def test_imported_rules_print_as_they_were(brill_folder, cli):
    cli("import-brill", brill_folder, "-o", "m")
    assert cli("rules", "m", "--as", "brill").stdout == CONTEXTUAL
    assert cli("rules", "m", "--as", "brill", "--unknown-words").stdout == LEXICAL


def test_a_bad_line_in_brills_files_is_named(brill_folder):
    (brill_folder / "CONTEXTUALRULEFILE").write_text("NN VB PREVTAG TO\nNN VB NOSUCH TO\n")
    with pytest.raises(mutbl.InputError, match="CONTEXTUALRULEFILE:2: not a rule"):
        mutbl.import_brill(brill_folder)


@pytest.mark.parametrize(
    "text",
    ["tag:_>b <- tag:c@[1].", "tag:a>b <- wd:'x y'@[1].", "tag:a>b <- tag:c@[4].", "tag:a>b."],
)
def test_rules_that_brills_format_cannot_hold(text):
    [rule] = parse_rules(text)
    assert (contextual_line(rule), lexical_line(rule)) == (None, None)
