import hashlib
import json
import pickle
import pickletools
import subprocess
import sys

import pandas
import pytest

import mutbl
from mutbl.language.parser import parse_rules
from tests.conftest import EXAMPLES, ROOT, needing

RELEASED = ROOT / "tests" / "released"
RECORDS = json.loads((RELEASED / "1-pickles.json").read_text(encoding="utf-8"))
RECORDS_2 = json.loads((RELEASED / "2-pickles.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "name", [needing("spans", name) if name in ("loaded", "ner") else name for name in RECORDS]
)
def test_a_released_pickle_opens_whole(name, tmp_path):
    """The record has tokens, the tags that they got, and a hash of the model's file."""
    record = RECORDS[name]
    old = pickle.loads((RELEASED / f"1-{name}.pickle").read_bytes())
    for model in (old, pickle.loads(pickle.dumps(old))):
        assert [tag for _, tag in model.tag(record["tokens"])] == record["tags"]
        model.save(tmp_path / "m")
        assert hashlib.sha256((tmp_path / "m").read_bytes()).hexdigest() == record["file"]


def test_a_released_pickle_needs_no_import_first():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).tag(['the']))"
    data = (RELEASED / "1-pos.pickle").read_bytes()
    done = subprocess.run([sys.executable, "-c", code], input=data, capture_output=True)
    assert done.stdout.strip() == b"[('the', 'DT')]", done.stderr


def test_a_new_pickle_names_only_the_public_class(tagger):
    steps = pickletools.genops(pickle.dumps(tagger, protocol=2))
    assert [name for step, name, _ in steps if step.name == "GLOBAL"] == ["mutbl Model"]


@pytest.mark.needs("treebank")
def test_a_pickle_of_format_2_opens_whole_and_at_its_stage():
    model = pickle.loads((RELEASED / "2-treebank.pickle").read_bytes())
    assert model == mutbl.load(RELEASED / "2-treebank.model").stages["lemma"]


def unpickled(name):
    return pickle.loads((RELEASED / f"2-{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", ["tagger", "prolog"])
def test_a_pickle_of_format_2_keeps_what_its_file_cannot_hold(name):
    assert [tag for _, tag in unpickled(name).tag(RECORDS_2["words"])] == RECORDS_2[name]


@pytest.mark.needs("tables")
def test_a_released_pickle_of_a_classifier_predicts_as_it_did():
    rows = pandas.read_csv(EXAMPLES / "loaves.csv").iloc[:12, :-1]
    assert list(unpickled("classifier").predict(rows)) == RECORDS_2["classifier"]


def test_released_pickles_of_rules_corpora_and_scores_open_whole():
    values = unpickled("values")
    assert list(map(str, values["rules"])) == RECORDS_2["rules"]
    assert values["rules"] == parse_rules("\n".join(RECORDS_2["rules"]))
    assert values["corpus"] == mutbl.read_corpus(EXAMPLES / "test.txt")[: len(values["corpus"])]
    assert values["evaluation"].accuracy == RECORDS_2["accuracy"]
    assert unpickled("tagger").evaluate(values["corpus"]) == values["evaluation"]


@pytest.mark.needs("parser")
def test_pickles_of_format_3_open_whole():
    values = pickle.loads((RELEASED / "3-values.pickle").read_bytes())
    forms, parser = (mutbl.load(RELEASED / f"3-{name}.model") for name in ("forms", "parser"))
    assert (values["forms"], values["parser"]) == (forms, parser)
    assert (values["rules"], values["tree rules"]) == (forms.rules, parser.rules)
    assert values["corpus"] == mutbl.read_corpus(EXAMPLES / "trees-test.conllu", target="head")[:3]
    assert values["evaluation"] == parser.evaluate(values["corpus"])


@pytest.mark.needs("tables")
def test_a_classifier_of_format_3_predicts_as_it_did():
    classifier, classes = pickle.loads((RELEASED / "3-classifier.pickle").read_bytes())
    rows = pandas.read_csv(EXAMPLES / "loaves.csv").iloc[:12, :-1]
    assert list(classifier.predict(rows)) == classes
