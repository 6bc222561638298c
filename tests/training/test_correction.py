"""Learning to correct another tool's output."""

import json
import pickle
import random
import warnings
from dataclasses import replace

import nltk
import pytest

import mutbl
from tests.conftest import EXAMPLES
from tests.face.conftest import run  # noqa: F401

# ruff: noqa: F811
pytestmark = pytest.mark.filterwarnings("ignore:.*(add nothing|is kept|may have been trained)")


def output(tool, sentences):
    return [tool.tag([word for word, _ in sentence]) for sentence in sentences]


def slashed(sentences):
    return "".join(" ".join(map("/".join, sentence)) + "\n" for sentence in sentences)


def unigrams(sentences):
    return nltk.UnigramTagger(list(sentences), backoff=nltk.DefaultTagger("NN"))


@pytest.fixture(scope="module")
def tool(english):
    return unigrams(english[:60])


@pytest.fixture(scope="module")
def corrector(english, tool):
    """Text that the tool has not seen draws no warning."""
    with warnings.catch_warnings(action="error"):
        return mutbl.learn(english[60:200], correct=output(tool, english[60:200]))


def test_it_lowers_the_errors_on_new_text(english, tool, corrector):
    new, given = english[200:], output(tool, english[200:])
    result = corrector.evaluate(new, correct=given)
    assert result.baseline_accuracy == pytest.approx(tool.accuracy(list(new)))
    assert result.accuracy > result.baseline_accuracy + 0.05
    tags = [tag for sentence in corrector.tag_sents(given) for _, tag in sentence]
    assert sum(map(str.__eq__, tags, new.columns["tag"])) == result.correct


def test_the_model_is_stored(corrector, tmp_path):
    corrector.save(tmp_path / "m")
    assert (tmp_path / "m").read_text().startswith("mutbl model 3")
    assert mutbl.load(tmp_path / "m") == corrector == pickle.loads(pickle.dumps(corrector))


def test_errors_of_mere_chance_are_not_made_worse(english):
    dice, tags = random.Random(0), english.columns["tag"]
    noisy = [[(w, dice.choice(tags) if dice.random() < 0.03 else t) for w, t in s] for s in english]
    model = mutbl.learn(english[:80], correct=noisy[:80])
    result = model.evaluate(english[80:], correct=noisy[80:])
    assert result.accuracy >= result.baseline_accuracy


def test_a_few_words_of_one_subject_do_not_overrule_the_tool():
    """The tool takes each noun with a capital for a name, and this text has six and no names."""

    def sentences(nouns, tag, verb):
        return [[("see", verb), (noun, tag), ("today", "ADV"), (".", "PUNCT")] for noun in nouns]

    bodies = ["Council", "Commission", "Parliament", "Union", "Treaty", "Agency"]
    truth, given = [], []
    for body in bodies:
        plain = ["reports", "plans", "funds", "laws", "rules"] * 2
        truth += sentences([*plain, body], "NOUN", "VERB")
        given += sentences(plain, "NOUN", "AUX") + sentences([body], "PROPN", "AUX")
    model = mutbl.learn(truth, correct=given)
    names = ["Anna", "Oslo", "Peter"]
    result = model.evaluate(
        sentences(names, "PROPN", "VERB"), correct=sentences(names, "PROPN", "AUX")
    )
    assert result.accuracy == 1
    eager = mutbl.learn(truth, correct=given, threshold=2)
    assert "NOUN" in [rule.target for rule in eager.rules]


def test_a_text_too_short_for_trials_is_still_held_to_the_limits():
    truth, given = [[("I", "PRON"), ("can", "AUX")]] * 3, [[("I", "PRON"), ("can", "NOUN")]] * 3
    with pytest.warns(mutbl.MutblWarning, match="too short .* at least 8 errors"):
        assert not mutbl.learn(truth, correct=given).rules
    assert mutbl.learn(truth, correct=given, threshold=2).rules


def test_each_rule_is_seldom_wrong_and_trusts_no_lesser_guess_for_a_new_word(corrector):
    assert all(rule.pos >= 4 * rule.neg for rule in corrector.rules)
    assert any("may_be:" in str(rule) for rule in corrector.rules)
    for text in map(str, corrector.rules):
        assert "known:yes" in text or not ("may_be:" in text or "close:" in text)


def test_the_truth_is_never_taken_for_the_output(english, corrector):
    with pytest.raises(mutbl.InputError, match="lacks that tool's output"):
        corrector.evaluate(english)
    with pytest.raises(mutbl.InputError, match="lacks that tool's output"):
        corrector.tag(["the", "can"])
    with pytest.raises(mutbl.InputError, match="this one was not"):
        mutbl.learn(english[:5]).evaluate(english, correct=english)


def test_output_for_the_tools_own_training_text_is_doubted(english):
    text = english[:60]
    with pytest.warns(mutbl.MutblWarning, match="may have been trained on"):
        mutbl.learn(text, correct=output(unigrams(text), text), max_rules=0)
    with pytest.warns(mutbl.MutblWarning, match="has no errors here"):
        mutbl.learn(text, correct=text, max_rules=0)


def test_more_rules_and_cross_validation(english, tool, corrector):
    text, given = english[200:260], output(tool, english[200:260])
    more = mutbl.learn(text, correct=given, start_from=corrector, max_rules=1)
    assert more.rules[:-1] == corrector.rules
    folds = mutbl.cross_validate(text, 2, correct=given, max_rules=0)
    assert sum(fold["tag"].correct for fold in folds) == round(
        tool.accuracy(list(text)) * sum(text.lengths)
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"task": "cg"}, "does not go with the task cg"),
        ({"correct": [["a", "b"]]}, "has no tags to correct"),
        ({"correct": [[("a", "X")]]}, "token 2 is 'b'\n.* it ends after 1 tokens"),
        pytest.param({"task": "parse"}, "cannot correct trees", marks=pytest.mark.needs("parser")),
    ],
)
def test_refusals(options, message):
    text = [[("a", "X"), ("b", "Y")]]
    with pytest.raises(mutbl.InputError, match=message):
        mutbl.learn(text, **{"correct": text, **options})


def test_the_commands(run, english, tool, corrector, tmp_path):
    corrector.save("m")
    given = output(tool, new := english[200:220])
    (tmp_path / "gold").write_text(slashed(new))
    (tmp_path / "system").write_text(slashed(given))
    assert run("tag m system") == slashed(
        [(w, t) for (w, _), t in s] for s in corrector.tag_sents(given)
    )
    scores = json.loads(run("eval m gold --correct system --json"))
    assert scores["correct"] == corrector.evaluate(new, correct=given).correct
    assert "It fixes" in run("try m \"tag:'NN'>'VB'\" gold --correct system")
    assert "<h1>" in run("report m gold --correct system -o -")
    assert "the other tool's output" in run("explain m the/DT can/MD")
    for line in ("eval m gold", "tag m", "tag m --raw"):
        assert "lacks that tool's output" in run(line, 1, stdin="the can")
    assert "reads wd/tag" in run("explain m the can", 1)
    assert "eval --correct" in run("learn gold --correct system --test gold -o n", 1)
    (tmp_path / "system").write_text("\n" + slashed([*given[:2], [("Odd", "JJ")], *given[2:]]))
    for line in ("learn gold --correct system -o n", "eval m gold --correct system"):
        message = run(line, 1)
        assert "gold:3: sentence 3, token 1" in message
        assert "system:4: sentence 3, token 1 is 'Odd'" in message


@pytest.mark.needs("treebank")
def test_a_treebank_column_by_column(run, treebank, tmp_path):
    def spoilt(corpus):
        """This tool has no auxiliaries, takes `is` for a lemma, and leaves FEATS empty."""
        given = dict(corpus.columns)
        given["upos"] = [tag.replace("AUX", "VERB") for tag in given["upos"]]
        given["lemma"] = [
            w if w == "is" else x for w, x in zip(given["wd"], given["lemma"], strict=True)
        ]
        return replace(corpus, columns={**given, "feats": ["_"] * len(given["wd"])})

    with pytest.warns(mutbl.MutblWarning, match="has no feats, so that stage starts from its own"):
        model = mutbl.learn(treebank, target="upos,feats,lemma", correct=spoilt(treebank), folds=3)
    assert list(model.stages) == ["upos", "feats", "lemma"]
    test = mutbl.read_corpus(EXAMPLES / "treebank-test.conllu")
    for name in ("upos", "lemma"):
        result = model.stages[name].evaluate(test, correct=spoilt(test))
        assert result.accuracy > result.baseline_accuracy > 0.9
    model.save("m")
    tagged = run("tag m", stdin="1\tis\tis\tVERB\t_\t_\t0\troot\t_\t_\n\n").split("\t")
    assert (tagged[2:4], tagged[6:8]) == (["be", "AUX"], ["0", "root"])
