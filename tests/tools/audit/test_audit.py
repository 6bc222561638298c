"""An audit puts planted errors first, and says where they are and why."""

import json
import pickle
from contextlib import nullcontext
from dataclasses import replace
from itertools import accumulate
from random import Random

import pytest

import mutbl
from benchmarks.audit import found, planted
from mutbl.tools.audit.head_features import _arcs
from mutbl.tools.audit.variation import Variations
from tests.conftest import EXAMPLES, needing
from tests.tools.report.test_page import body_of, text_of, with_class


def changed(corpus, name, token, value):
    values = list(corpus.columns[name])
    assert values[token] != value
    values[token] = value
    return replace(corpus, columns={**corpus.columns, name: values})


def place(corpus, suspect):
    return [0, *accumulate(corpus.lengths)][suspect.sentence - 1] + suspect.token - 1


@pytest.fixture(scope="module")
def trees():
    return mutbl.read_corpus(EXAMPLES / "trees-train.conllu")


def test_planted_errors_in_a_treebank_come_first(shared):
    corpus, errors = planted(mutbl.read_corpus(shared / "data/ud/id/train.conllu"), "upos", 7)
    bare = replace(corpus, columns={name: corpus.columns[name] for name in ("wd", "upos")})
    first, within = found(bare, "upos", errors)
    assert first >= 85
    assert within >= 87


def test_the_list_is_sorted_and_the_same_for_any_number_of_jobs(english):
    corpus = changed(english[:80], "tag", token := english.columns["wd"].index("the"), "VB")
    suspects = mutbl.audit(corpus, jobs=1)
    assert (place(corpus, suspects[0]), suspects[0].tag, suspects[0].suggested) == (
        token,
        "VB",
        "DT",
    )
    assert [each.score for each in suspects] == sorted((e.score for e in suspects), reverse=True)
    assert all(e.tag == corpus.columns["tag"][place(corpus, e)] != e.suggested for e in suspects)
    assert suspects == mutbl.audit(corpus, jobs=2) == pickle.loads(pickle.dumps(suspects))


def test_columns_that_agree_in_an_error_do_not_hide_it(trees):
    token = trees.columns["wd"].index("the")
    noun = trees.columns["upos"].index("NOUN")
    for name in ("upos", "feats", "deprel", "lemma"):
        trees = changed(trees, name, token, trees.columns[name][noun])
    assert token in [place(trees, each) for each in mutbl.audit(trees)[:5]]


@pytest.mark.parametrize(
    ("name", "wrong"), [needing("treebank", "lemma", "th"), needing("parser", "deprel", "obj")]
)
def test_other_columns(trees, name, wrong):
    token = trees.columns["wd"].index("the")
    corpus = changed(changed(trees[:30], name, token, wrong), name, 0, "_")
    with pytest.warns(match="label of word 1 is missing") if name == "deprel" else nullcontext():
        suspects = mutbl.audit(corpus, target=name)
    [own] = [each for each in suspects[:3] if place(corpus, each) == token]
    assert (own.column, own.suggested) == (name, trees.columns[name][token])
    assert "_" not in {each.tag for each in suspects}


@pytest.mark.needs("parser")
def test_wrong_heads_and_those_that_break_the_tree(trees):
    corpus = trees[:14]
    tokens = [n for n, word in enumerate(corpus.columns["wd"]) if word == "the"][-7::3]
    for token, head in zip(tokens, ["1", "99", "0"], strict=True):
        corpus = changed(corpus, "head", token, head)
    with pytest.warns(mutbl.MutblWarning, match="leaves this sentence out"):
        suspects = mutbl.audit(corpus, target="head")
    first = {place(corpus, each): each for each in suspects[:8]}
    assert [first[n].suggested for n in tokens] == [trees.columns["head"][n] for n in tokens]
    assert all("no tree" in first[token].reason for token in tokens[1:])
    assert f"/{first[tokens[0]].suggested}" in first[tokens[0]].context
    assert len(with_class(body_of(suspects.html()), "suspect")) == len(suspects)


def test_crossings_are_those_of_the_definition():
    random = Random(0)
    for size in [*range(1, 9)] * 10:
        heads = [random.randrange(size + 1) for _ in range(size)]
        columns = {"head": list(map(str, heads)), "upos": ["X"] * size, "deprel": ["x"] * size}
        for arc in _arcs(mutbl.Corpus(columns, [size]), 0, size, [""] * size):
            a, b = sorted((arc.dependent + 1, arc.head + 1))
            others = [sorted(each) for each in enumerate(heads, 1) if each[0] != arc.dependent + 1]
            crosses = any(a < c < b < d or c < a < d < b for c, d in others if a and c)
            assert arc.crosses == crosses


def test_a_variation_is_the_longest_stretch_and_never_at_its_fringe():
    sentences = ["x a b c d", "y a b c d", "z b c e", "q b r"]
    words = " ".join(sentences).split()
    values = ["N"] * len(words)
    values[2] = values[15] = "V"
    variations = Variations(words, values, [len(each.split()) for each in sentences])
    assert variations.longest(2, "N") == (7, range(-1, 3))
    assert variations.longest(15, "N") is None
    assert sorted(variations.outvoted()) == [(2, "N"), (7, "V")]


def test_both_sides_of_a_variation_are_listed_with_each_others_place(english):
    twins = [[("Zog", "NNP"), ("glims", tag), ("blee", "NN")] for tag in ("VBZ", "NNS")]
    suspects = mutbl.audit([*english[:30], *twins])
    reasons = {each.sentence: each.reason for each in suspects if each.token == 2}
    assert "'Zog glims blee' has NNS at sentence 32" in reasons[31]
    assert "'Zog glims blee' has VBZ at sentence 31" in reasons[32]


@pytest.mark.needs("tables")
def test_a_row_of_a_table():
    rows = [[{"sky": s, "walk": w}] for s, w in [("clear", "yes"), ("rain", "no")] * 8]
    [suspect] = mutbl.audit([*rows, [{"sky": "rain", "walk": "yes"}]], task="classify")
    assert (suspect.sentence, suspect.context, suspect.suggested) == (17, "[rain]", "no")


def test_the_command_names_each_file_and_line_and_changes_nothing(cli, tmp_path):
    whole = (EXAMPLES / "trees-train.conllu").read_text(encoding="utf-8")
    cut = whole.index("\n\n", len(whole) // 2) + 2
    second = whole[cut:].replace("\tthe\tthe\tDET\t", "\tthe\tthe\t<u>&\t", 1)
    files = {"a.conllu": whole[:cut], "b:1.conllu": second}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    suspects = json.loads(cli("audit", *files, "--json", "-o", "page.html").stdout)
    for each in suspects:
        *above, row = files[each["file"]].split("\n")[: each["line"]]
        assert row.split("\t")[0:4:3] == [str(each["token"]), each["tag"]]
        assert [x for x in above if "sent_id" in x][-1] == f"# sent_id = {each['sent_id']}"
    first = suspects[0]
    assert (first["file"], first["tag"], first["suggested"]) == ("b:1.conllu", "<u>&", "DET")
    lines = cli("audit", *files).stdout.splitlines()
    assert len(lines) == len(suspects)
    assert lines[0].startswith(f"b:1.conllu:{first['line']}  {first['sent_id']}  ")
    entry = with_class(body_of((tmp_path / "page.html").read_text(encoding="utf-8")), "suspect")[0]
    assert (entry.findtext(".//del"), entry.findtext(".//mark")) == ("<u>&", "the")
    assert first["sent_id"] in text_of(entry)
    assert "one of the inputs" in cli("audit", *files, "-o", "a.conllu", status=1).stderr
    assert {name: (tmp_path / name).read_text(encoding="utf-8") for name in files} == files


@pytest.mark.parametrize(
    ("size", "options", "message"),
    [
        (1, {}, "at least two"),
        (9, {"target": "colour"}, "has no column colour"),
        (9, {"target": "deps"}, "deps is empty"),
        (9, {"target": "wd"}, "not the column wd"),
        (9, {"task": "cg"}, "does not take the task cg"),
        (9, {"jobs": 0}, "at least 1"),
    ],
)
def test_bad_input(trees, size, options, message):
    with pytest.raises(mutbl.InputError, match=message):
        mutbl.audit(trees[:size], **options)


def test_a_corpus_without_a_doubt():
    suspects = mutbl.audit([[("a", "X")]] * 3)
    assert (suspects, str(suspects)) == ([], "")
    assert "0 suspects" in suspects.html()


def test_a_text_that_is_given_twice_gets_a_warning(english):
    with pytest.warns(mutbl.MutblWarning, match="5 sentences repeat earlier ones"):
        mutbl.audit(list(english[:5]) * 2)
