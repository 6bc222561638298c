"""The commands on a model that parses, run in this process."""

import io
import json
import re
from xml.etree import ElementTree

import pytest
from udtools import Validator, udeval

import mutbl
from mutbl.apps.treebank import raw_text
from mutbl.apps.treebank.running_text import sentences_in, text_of
from mutbl.cli import tag
from tests.apps.parser.conftest import TEST, TRAIN
from tests.apps.treebank.test_commands import rows, run

pytestmark = pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")

GOLD = TEST.read_text(encoding="utf-8")
RAW = text_of(sentences_in(mutbl.read_corpus(TEST)))
ODD = "# _ a\tb\x0c\r\n\r\n👍🏽 can't|=\xa0x <b> so\u200b on.\n\n.\n\nI don't. Why?Dr. Lind didn't"
ENHANCED = """\
# sent_id = 1
# text = I don't, Sam tea
1	I	I	PRON	_	_	2	nsubj	2:nsubj	_
2-3	don't	_	_	_	_	_	_	_	SpaceAfter=No
2	do	do	VERB	_	_	0	root	0:root	_
3	n't	not	PART	_	_	2	advmod	2:advmod	_
4	,	,	PUNCT	_	_	5	punct	5.1:punct	_
5	Sam	Sam	PROPN	_	_	2	conj	5.1:nsubj	_
5.1	does	do	VERB	_	_	_	_	2:conj	CopyOf=2
6	tea	tea	NOUN	_	_	5	orphan	5.1:obj	Gloss=1.5

"""
RULE = "attach:'PUNCT'>left('NOUN')."


@pytest.fixture(scope="module")
def models(whole, alone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("parsers")
    whole.save(folder / "whole")
    alone.save(folder / "alone")
    return folder / "whole", folder / "alone"


@pytest.fixture
def errors(tmp_path):
    """Return what the UD validator has against some CoNLL-U at level 2."""

    def validated(text):
        (tmp_path / "out").write_text(text, encoding="utf-8")
        said = io.StringIO()
        state = Validator(lang="ud", level=2, output=said).validate_files([str(tmp_path / "out")])
        return "" if state.passed() else said.getvalue()

    return validated


def by_udeval(truth, guess):
    result = udeval.evaluate(*(udeval.load_conllu(io.StringIO(t), "", {}) for t in (truth, guess)))
    return {name: result[name.upper()] for name in ("uas", "las")}


def test_the_validator_can_fail(errors):
    assert errors(ENHANCED) == ""
    assert "multiple-roots" in errors(ENHANCED.replace("2\tconj", "0\troot"))


@pytest.mark.parametrize("options", ["", "--offsets --top 2", "--keep lines", "--keep tokens"])
def test_trees_from_raw_text_are_valid(models, errors, options):
    assert errors(run("tag", models[0], "--raw", *options.split(), stdin=RAW + ODD)) == ""


def test_several_jobs_and_annotate_give_the_same(models, whole, monkeypatch):
    monkeypatch.setattr(raw_text, "_BATCH", 200)
    monkeypatch.setattr(tag, "_BATCH", 40)
    assert run("tag", models[0], "--raw", "--jobs", 2, stdin=RAW) == str(whole.annotate(RAW))
    assert run("tag", models[1], TEST, "--jobs", 2) == run("tag", models[1], TEST, "--jobs", 1)


def test_new_trees_take_the_place_of_an_enhanced_graph(models, errors):
    for model in models:
        with pytest.warns(mutbl.MutblWarning, match="DEPS and any empty nodes are left out"):
            output = run("tag", model, stdin=ENHANCED)
        assert errors(output) == ""
        assert {row[8] for row in rows(output)} == {"_"}
        assert ("5.1" in output, "2-3\tdon't" in output, "Gloss=1.5" in output) == (0, 1, 1)
        assert run("tag", model, "--keep", "tags", stdin=ENHANCED).count("5.1") == 4
    assert "5.1\tdoes" in run("tag", models[0], "--target", "upos,lemma", stdin=ENHANCED)


def test_a_parser_alone_changes_only_the_trees_and_does_not_read_them(models):
    blank = re.sub(r"(?m)^(\d+(\t[^\t]*){5})\t\d+\t[^\t]*", r"\1\t_\t_", GOLD)
    output = run("tag", models[1], TEST)
    assert output == run("tag", models[1], stdin=blank)
    assert output == run("tag", models[1], "--target", "deprel", stdin=blank)
    assert output == run("tag", models[1], "--keep", "tags", stdin=blank)
    assert [row[:6] + row[8:] for row in rows(output)] == [row[:6] + row[8:] for row in rows(GOLD)]


def test_given_arcs_are_kept_as_far_as_they_make_a_tree(models, errors):
    assert run("tag", models[1], TEST, "--keep", "tags") == GOLD
    part = re.sub(r"\t\d+\t(nsubj|root|obl)\t", "\t_\t_\t", GOLD)
    output = run("tag", models[0], "--keep", "tags", stdin=part)
    assert errors(output) == ""
    for given, row in zip(rows(part), rows(output), strict=True):
        assert given[6:8] in (row[6:8], ["_", "_"])
        assert (row[6] == "0") == (row[7] == "root")
    headless = re.sub(r"\t\d+\t[a-z:]+\t", "\t_\tdep\t", GOLD)
    output = run("tag", models[1], "--keep", "tags", stdin=headless)
    assert {(row[6] == "0", row[7]) for row in rows(output)} == {(True, "root"), (False, "dep")}
    with pytest.warns(mutbl.MutblWarning, match="given heads make no tree"):
        output = run("tag", models[1], "--keep", "tags", stdin=GOLD.replace("\t0\t", "\t1\t"))
    assert errors(output) == ""


def test_other_formats_get_one_column(models):
    with pytest.warns(mutbl.MutblWarning, match="no room for trees.*--raw --keep tokens"):
        assert run("tag", models[0], stdin="the dog\n") == "the/DET dog/NOUN\n"
    assert run("tag", models[0], "--target", "head", stdin="the dog\n") == "the/2 dog/0\n"
    assert run("tag", models[0], "--target", "deprel", stdin="the dog\n") == "the/det dog/root\n"
    assert run("tag", models[1], stdin="the/DET dog/NOUN\n") == "the/DET/2 dog/NOUN/0\n"
    with pytest.warns(mutbl.MutblWarning, match="not among the parser's tags"):
        run("tag", models[1], stdin=re.sub("\t[A-Z]+\t", "\tNN\t", GOLD))
    assert "has no upos" in run("tag", models[1], stdin="the dog\n", status=1)


def test_a_sentence_that_is_too_long_is_named(models):
    long = "".join(f"{n}\tw\t_\tX\t_\t_\t_\t_\t_\t_\n" for n in range(1, 2002))
    assert ":12: the sentence has 2,001 words" in run(
        "tag", models[1], stdin=ENHANCED + long, status=1
    )


def test_the_scores_are_those_of_udeval(models):
    for model in models:
        scores = json.loads(run("eval", model, TEST, "--json"))
        expected = by_udeval(GOLD, run("tag", model, TEST))
        assert {name: scores[name] for name in expected} == {n: s.f1 for n, s in expected.items()}
        assert scores["stages"]["head"]["accuracy"] == scores["uas"] > scores["las"] > 0.3
        assert mutbl.load(model).evaluate(mutbl.read_corpus(TEST)).las == scores["las"]
        assert f"LAS{scores['las']:19.2%}" in run("eval", model, TEST)


def test_the_scores_from_raw_text_are_those_of_udeval(models, tmp_path):
    # Its sentences and its tokens end where the model's do not, and its labels have subtypes.
    first, rest = GOLD.replace("\tdet\t", "\tdet:x\t").split("\n\n", 1)
    odd = ENHANCED.replace("don't", "dont").replace("\tSam\tSam", "\tSam.S\tSam")
    (path := tmp_path / "gold.conllu").write_text(gold := f"{first}\n\n{odd}{rest}")
    output = run("tag", models[0], "--raw", stdin=text_of(sentences_in(mutbl.read_corpus(path))))
    scores = json.loads(run("eval", models[0], path, "--raw", "--json"))
    assert scores["words"]["f1"] < 1 > scores["sentences"]["f1"]
    for name, row in by_udeval(gold, output).items():
        assert [*scores[name].values()][:3] == [row.precision, row.recall, row.f1]


def test_a_test_file_without_trees(models):
    bare = TEST.with_name("treebank-test.conllu")
    for options in ([], ["--raw"]):
        assert "uas" not in json.loads(run("eval", models[0], bare, "--json", *options))
    assert "no values of head" in run("eval", models[1], bare, status=1)
    with pytest.warns(mutbl.MutblWarning, match=":3: a head is missing"):
        run("eval", models[1], "-", stdin=ENHANCED.replace("2\tconj", "_\tconj"))


def test_rules(models, whole):
    assert f"% head\n{whole.stages['head'].rules[0]}  % +" in run("rules", models[0])
    assert run("rules", models[0], "--target", "head", "--as", "english").startswith("Attach ")
    assert json.loads(run("rules", models[1], "--as", "json"))[0]["stage"] == "head"
    for notation in ("brill", "cg3", "foma", "prolog"):
        for options in ([], ["--target", "head"]):
            said = run("rules", models[1], "--as", notation, *options, status=1)
            assert f"{notation} cannot hold a parser's rules" in said


@pytest.mark.parametrize(("name", "rule"), [("head", RULE), ("deprel", "deprel:_>obj")])
def test_try_counts_what_the_rule_does_to_the_finished_trees(models, whole, name, rule):
    result, test = json.loads(run("try", models[0], rule, TEST, "--json")), mutbl.read_corpus(TEST)
    stage = whole.stages[name]
    longer = stage.with_rules([*stage.rules, result["rule"]])
    gain = longer.evaluate(test).correct - stage.evaluate(test).correct
    assert result["pos"] - result["neg"] == gain < 0
    for each in result["instances"]:
        assert f"[{GOLD.splitlines()[each['line'] - 1].split()[1]}]" in each["context"]
    assert f"breaks {result['neg']}" in run("try", models[0], rule, TEST, "--target", name)


def test_explain_draws_the_tree_and_names_the_rules(models, alone, tmp_path):
    rules = "attach:'DET'>right('NOUN').\nattach:'NOUN'>right('VERB')."
    edited = alone.with_rules(rules).stages["deprel"].with_rules("deprel:nsubj>obj.")
    edited.save(tmp_path / "m")
    lines = run("explain", tmp_path / "m", "The/DET 犬/NOUN left/VERB ./PUNCT").splitlines()
    assert lines[:4] == [
        "  ┌► The   DET    det    head: rule 1  label: start",
        "┌►└─ 犬    NOUN   obj    head: rule 2  label: rule 1",
        "├─── left  VERB   root   head: start   label: start",
        "└──► .     PUNCT  punct  head: end     label: start",
    ]
    assert "head rule 2: Attach a NOUN to the first VERB on its right." in lines
    assert "reads tagged words" in run("explain", tmp_path / "m", "The dog", status=1)
    assert run("explain", models[0], "The dog left. Why?").count("% head") == 1


def test_the_report_draws_trees_in_which_text_stays_text(models, tmp_path):
    hostile = GOLD.replace("Parents", '<script>"&').replace("\tdet\t", "\t<b>\t")
    for model, options in zip([*models, models[0]], [[], [], ["--target", "head"]], strict=True):
        page = run("report", model, "-", "-o", "-", *options, stdin=hostile)
        own = ['<script type="application/json" id="data">{', "<script>/"]
        assert re.findall("<script.*?>.|<b></text>", page) == own
        figures = [ElementTree.fromstring(svg) for svg in re.findall("(?s)<svg wid.*?</svg>", page)]
        assert {'<script>"&', "<b>", "root"} <= {text.text for text in figures[0].iter("text")}
        assert "Head rule 1: Attach" in "".join(t.text for f in figures for t in f.iter("title"))
        ids = re.findall(' id="(.*?)"', page)
        assert len(set(ids)) == len(ids)
        assert ("head-rule-1" in ids, "UAS" in page) == (True, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("transducer ALONE -o out", "a parser cannot be compiled"),
        ("tag ALONE TRAIN --top 2", "a parser has no probabilities"),
        ("tag ALONE TRAIN --raw", "raw text has only words"),
        *[
            (f"{command} TRAIN {choice} -o out", "only learn can make a parser")
            for command in ("export", "evolve", "shell")
            for choice in ("--task parse", "--target head,deprel")
        ],
    ],
)
def test_what_cannot_handle_a_parser_says_so(models, line, message, tmp_path):
    paths = {"ALONE": models[1], "TRAIN": TRAIN, "out": tmp_path / "out"}
    said = run(*(paths.get(word, word) for word in line.split()), status=1)
    assert (message in said, said.count("\n")) == (True, 1)


def test_inspect(tmp_path):
    faulty = ENHANCED.replace("2\tconj", "0\troot")
    for options in (["--task", "parse"], ["--target", "head,deprel"]):
        assert "No doubts" in run("inspect", TRAIN, *options)
        [doubt] = json.loads(run("inspect", "-", "--json", *options, stdin=GOLD + faulty))[
            "warnings"
        ]
        assert re.search(r":\d+: .* several roots", doubt)
