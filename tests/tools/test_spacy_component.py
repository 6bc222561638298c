"""The spaCy component gives what `mutbl tag` gives."""

import os
import subprocess
import sys
import tomllib
from importlib import import_module

import pytest

import mutbl
from tests.conftest import EXAMPLES, ROOT

spacy = pytest.importorskip("spacy")
pytestmark = pytest.mark.filterwarnings("ignore:.*(add nothing|may have been trained)")

POINTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["entry-points"]
PROGRAM = """
import spacy, sys
nlp = spacy.load(sys.argv[1])
print(*(token.tag_ for token in nlp("the can")))
"""


def pipeline(model, folder):
    """Return a pipeline that was saved and loaded, after the model's own file had gone."""
    import_module("mutbl.tools.spacy_component")
    model.save(folder / "gone.mutbl")
    nlp = spacy.blank("en")
    nlp.add_pipe("mutbl").from_disk(folder / "gone.mutbl")
    (folder / "gone.mutbl").unlink()
    nlp.to_disk(folder / "pipeline")
    return spacy.load(folder / "pipeline")


def doc_of(nlp, corpus, **annotation):
    starts = [place == 0 for length in corpus.lengths for place in range(length)]
    return spacy.tokens.Doc(nlp.vocab, corpus.columns["wd"], sent_starts=starts, **annotation)


def columns_of(doc):
    rows = [
        (t.pos_, t.tag_, str(t.morph) or "_", t.lemma_, t.dep_.replace("ROOT", "root")) for t in doc
    ]
    columns = dict(zip(("upos", "xpos", "feats", "lemma", "deprel"), map(list, zip(*rows))))  # noqa: B905
    heads = [0 if t.head == t else t.head.i - t.sent.start + 1 for t in doc]
    return columns | {"head": list(map(str, heads))}


@pytest.fixture(scope="module")
def trees():
    return mutbl.read_corpus(EXAMPLES / "trees-test.conllu")


@pytest.fixture(scope="module")
def parser(trees):
    return mutbl.learn(trees[:9], task="parse", max_rules=8, folds=2)


@pytest.mark.needs("parser")
def test_every_column_is_that_of_the_command(parser, trees, cli, tmp_path):
    parser.save(tmp_path / "m")
    (tmp_path / "out").write_text(cli("tag", "m", EXAMPLES / "trees-test.conllu").stdout)
    expected, nlp = mutbl.read_corpus(tmp_path / "out").columns, pipeline(parser, tmp_path)
    found = columns_of(doc := nlp(doc_of(nlp, trees)))
    assert found == {name: expected[name] for name in found}
    assert [len(sentence) for sentence in doc.sents] == list(trees.lengths)


@pytest.mark.needs("parser")
def test_white_space_is_no_word(parser, tmp_path):
    nlp = pipeline(parser, tmp_path)
    plain, spaced = nlp("The can rusts."), nlp("\n The  can\nrusts.\n")
    words = [token for token in spaced if not token.is_space]
    assert [(t.tag_, t.head.text) for t in words] == [(t.tag_, t.head.text) for t in plain]
    assert len(list(spaced.sents)) == 1
    assert [len(nlp(text)) for text in ("", " ")] == [0, 1]
    with pytest.warns(mutbl.MutblWarning, match="sentencizer"):
        nlp("It rusts. " * 60)


@pytest.mark.needs("parser")
def test_a_parser_alone_reads_the_tags_of_earlier_pipes(trees, tmp_path):
    model = mutbl.learn(trees, target="head,deprel", max_rules=4)
    nlp, given = pipeline(model, tmp_path), trees.columns
    doc = doc_of(nlp, trees, pos=given["upos"], lemmas=given["lemma"], morphs=given["feats"])
    heads = [head for sentence in model.tag_sents(trees) for _, head in sentence]
    assert columns_of(nlp(doc))["head"] == heads
    with pytest.raises(mutbl.InputError, match="the Doc has no upos"):
        nlp("It rusts.")


def test_the_entry_point_finds_it_in_a_new_process(tagger, tmp_path):
    nlp = pipeline(tagger, tmp_path)
    (record := tmp_path / "stand_in-1.dist-info").mkdir()  # the install may be older than the point
    (record / "METADATA").write_text("Name: stand-in\nVersion: 1\n")
    point = POINTS["spacy_factories"]["mutbl"]
    (record / "entry_points.txt").write_text(f"[spacy_factories]\nmutbl = {point}\n")
    command = [sys.executable, "-c", PROGRAM, "pipeline"]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    printed = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
    assert printed == "DT NN\n"
    fresh = spacy.blank("en")
    fresh.add_pipe("mutbl")
    with pytest.raises(mutbl.InputError, match="has no model"):
        fresh("the can")
    assert fresh.from_bytes(nlp.to_bytes())("the can")[1].tag_ == "NN"


def test_it_corrects_an_earlier_pipe(english, tmp_path):
    output = [[(word, tag.replace("DT", "XX")) for word, tag in each] for each in english[:30]]
    nlp = pipeline(mutbl.learn(english[:30], correct=output), tmp_path)
    doc = spacy.tokens.Doc(nlp.vocab, ["the", "can"], tags=["XX", "NN"])
    assert [token.tag_ for token in nlp(doc)] == ["DT", "NN"]
    with pytest.raises(mutbl.InputError, match="lacks that tool's output"):
        nlp("the can")
