"""Two models are compared by the scores of `evaluate`, with a paired bootstrap interval."""

import json
from math import sqrt

import pytest

import mutbl
from tests.conftest import EXAMPLES


def fixed(rules, corpus):
    """Return a model that starts from the column init."""
    return mutbl.learn(corpus, templates="tag:A>B.", max_rules=0).with_rules(rules)


def rows(words, repeat=1):
    return [[{"wd": word, "init": "a", "tag": "b"}] * repeat for word in words]


def test_the_interval_is_that_of_paired_sentences():
    """With each token five times in its sentence, there is no more evidence than before."""
    words = "x" * 60 + "y" * 40 + "z" * 300
    first, second = (
        fixed(f"tag:a>b <- wd:{w}@[0]. tag:a>b <- wd:z@[0].", rows("xyz")) for w in "xy"
    )
    result = mutbl.compare(first, second, iter(rows(words)))["tag"]
    assert (result.first, result.second, result.difference) == pytest.approx((0.9, 0.85, 0.05))
    error = 1.96 * sqrt((0.25 - 0.05**2) / 400)
    assert (result.low, result.high) == pytest.approx((0.05 - error, 0.05 + error), abs=0.005)
    assert [each.sentence for each in result.only_second] == list(range(61, 101))
    assert result.only_first[0][-3:] == ("[x]", "b", "a")
    longer = mutbl.compare(first, second, rows(words, 5))["tag"]
    assert (longer.low, longer.high) == pytest.approx((result.low, result.high))
    same = mutbl.compare(first, first, rows(words))["tag"]
    assert (same.low, same.high, same.only_first) == (0, 0, [])


def test_spans_are_compared_by_f1_too():
    tags = ["B-X", "I-X", "O", "B-Y"]
    corpus = [[{"wd": w, "init": "O", "tag": t} for w, t in zip("pqrs", tags, strict=True)]] * 20
    start = "tag:'O'>'B-X' <- wd:p@[0]. tag:'O'>'B-Y' <- wd:s@[0]."
    half, whole = (fixed(start + more, corpus) for more in ("", " tag:'O'>'I-X' <- wd:q@[0]."))
    result = mutbl.compare(half, whole, corpus)["f1"]
    assert (result.first, result.second) == (half.evaluate(corpus).f1, 1) == (0.5, 1)
    assert {each[-2:] for each in result.only_second} == {("X/2", "X/1")}


@pytest.mark.needs("treebank")
def test_stages_are_compared_where_both_models_have_them(annotator, treebank):
    test = mutbl.read_corpus(EXAMPLES / "treebank-test.conllu")
    other = annotator.with_rules("tag:'NOUN'>'VERB'.")
    results = mutbl.compare(annotator, other, test)
    assert list(results) == ["upos", "xpos", "feats", "lemma"]
    for name, result in results.items():
        scores = [each.stages[name].evaluate(test) for each in (annotator, other)]
        assert [result.first, result.second] == [each.accuracy for each in scores]
        assert (
            len(result.only_first) - len(result.only_second)
            == scores[0].correct - scores[1].correct
        )
    assert results["upos"].low > 0
    single = mutbl.learn(treebank[:40], max_rules=0)
    [(name, result)] = mutbl.compare(single, annotator, test).items()
    assert (name, result.first) == ("upos", single.accuracy(test))


@pytest.mark.needs("parser")
def test_parsers_are_compared_by_uas_and_las(cli, tmp_path):
    trees = mutbl.read_corpus(path := EXAMPLES / "trees-train.conllu")
    bare = mutbl.learn(trees, target="head,deprel", max_rules=0)
    better = bare.with_rules("attach:'DET'>right('NOUN').")
    bare.save(tmp_path / "bare")
    better.save(tmp_path / "better")
    scores = json.loads(cli("eval", "better", path, "--against", "bare", "--json").stdout)
    assert list(scores["against"]) == ["uas", "las"]
    for name, result in scores["against"].items():
        assert (result["first"], result["second"]) == (
            scores[name],
            getattr(bare.evaluate(trees), name),
        )
    win = scores["against"]["uas"]["only_first"][0]
    row = path.read_text(encoding="utf-8").split("\n")[win["line"] - 1].split("\t")
    assert (row[0], row[6], win["sent_id"]) == (
        str(win["token"]),
        win["truth"],
        str(win["sentence"]),
    )
    _, line, *rest = cli("eval", "bare", path, "--against", "better").stdout.splitlines()
    assert (line.split()[0], line.split()[-1]) == ("uas", "better")
    assert "Only better is right, by uas:" in rest


def test_few_sentences_and_different_columns():
    corpus = mutbl.Corpus({"wd": ["x"], "init": ["a"], "tag": ["b"]}, [1], "tag")
    model = fixed("", corpus)
    with pytest.warns(mutbl.MutblWarning, match="few sentences"):
        mutbl.compare(model, model, corpus)
    other = fixed("", mutbl.Corpus({"wd": ["x"], "init": ["a"], "kind": ["b"]}, [1], "kind"))
    both = [[{"wd": "x", "init": "a", "tag": "b", "kind": kind}] for kind in "b" * 20 + "c"]
    assert list(mutbl.compare(model, other, both[:20])) == ["tag"]
    with pytest.raises(mutbl.InputError, match="different tokens or columns"):
        mutbl.compare(model, other, both)


@pytest.mark.filterwarnings("ignore:the tool may have been trained")
def test_a_tools_output_goes_only_to_the_model_that_corrects_it(english, tagger, cli, tmp_path):
    gold = english[:40]
    output = [[(word, "NN" if tag == "DT" else tag) for word, tag in each] for each in gold]
    corrector = mutbl.learn(gold, correct=output, max_rules=0)
    result = mutbl.compare(tagger, corrector, gold, correct=output)["tag"]
    assert result.second == corrector.evaluate(gold, correct=output).accuracy < result.first
    for name, model in (("plain", tagger), ("corrector", corrector)):
        model.save(tmp_path / name)
    for name, sentences in (("gold", gold), ("output", output)):
        (tmp_path / name).write_text("".join(" ".join(map("/".join, s)) + "\n" for s in sentences))
    done = cli("eval", "plain", "gold", "--against", "corrector", "--correct", "output", "--json")
    assert json.loads(done.stdout)["against"]["tag"]["second"] == result.second
    with pytest.raises(mutbl.InputError, match="this one was not"):
        mutbl.compare(tagger, tagger, gold, correct=output)


@pytest.mark.needs("parser")
@pytest.mark.filterwarnings("ignore:.*so few sentences")
def test_a_parser_alone_beside_other_models():
    trees = mutbl.read_corpus(EXAMPLES / "trees-test.conllu")
    tagger, parser, both = (
        mutbl.learn(trees, target=target, max_rules=0)
        for target in ("upos", "head,deprel", "upos,head,deprel")
    )
    with pytest.raises(mutbl.InputError, match="the first by uas, las, and the second by upos"):
        mutbl.compare(parser, tagger, trees)
    with pytest.warns(mutbl.MutblWarning, match="only the second model reads the true .*upos"):
        mutbl.compare(both, parser, trees)
