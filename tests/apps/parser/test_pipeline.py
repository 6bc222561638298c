"""Learning a model that parses, and using it from Python."""

import pickle
import warnings
from dataclasses import replace

import pytest

import mutbl
from mutbl.apps.parser import pipeline
from mutbl.model.model import stages_of
from mutbl.model.storage import model_text
from tests.apps.parser.conftest import TEST, TRAIN

ONLY = {"target": "head,deprel", "max_rules": 2}


def sentence(*heads, labels="dep"):
    rows = (
        f"{n}\tw\tw\t{'DET' if n == 1 else 'X'}\t_\t_\t{head}\t{labels}\t_\t_\n"
        for n, head in enumerate(heads, 1)
    )
    return f"# text = w\n{''.join(rows)}\n"


def test_the_taggers_are_those_of_the_task_treebank(trees, whole, alone):
    taggers = mutbl.learn(trees, task="treebank", max_rules=15, folds=3)
    assert stages_of(whole)[:-2] == stages_of(taggers)
    assert list(whole.stages)[-2:] == list(alone.stages) == ["head", "deprel"]


def test_the_parser_learns_on_held_out_tags_or_else_on_the_given_ones(trees, monkeypatch):
    seen, learn_heads = [], pipeline.learn_heads
    monkeypatch.setattr(pipeline, "learn_heads", lambda c, *r: seen.append(c) or learn_heads(c, *r))
    model = mutbl.learn(trees, target="upos,lemma,head,deprel", max_rules=0, folds=3)
    mutbl.learn(trees, **ONLY)
    guessed, given = seen
    assert list(guessed.columns) == ["wd", "lemma", "upos", "head", "deprel"]
    assert guessed.columns["head"] == trees.columns["head"]
    for name in ("upos", "lemma"):
        assert given.columns[name] == trees.columns[name]
        held_out = replace(trees, columns={**trees.columns, "guess": guessed.columns[name]})
        right = sum(map(str.__eq__, held_out.columns["guess"], trees.columns[name]))
        assert 0.6 < right / sum(trees.lengths) < model.stages[name].accuracy(trees)


def test_faulty_trees_are_named_with_file_and_line_and_left_out(tmp_path):
    faulty = [sentence(2, 1, 0), sentence(0, 0), sentence(0, "_"), sentence(0, 7)]
    faulty += [sentence(0, labels="_"), sentence(0, 1).replace("\n2\t", "\n3\t")]
    (path := tmp_path / "bad.conllu").write_text("".join(faulty))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model = mutbl.learn(mutbl.read_corpus(TRAIN, path), **ONLY)
    said = [str(each.message) for each in caught if "leaves" in str(each.message)]
    reasons = {2: "cycle", 7: "roots", 11: "missing", 15: "range", 19: "label", 22: "numbered"}
    for message, (line, reason) in zip(said, reasons.items(), strict=True):
        assert message.startswith(f"{path}:{line}: ")
        assert reason in message
    assert model == mutbl.learn(mutbl.read_corpus(TRAIN), **ONLY)
    with pytest.raises(mutbl.InputError, match=r"bad.conllu:7: no sentence has a tree"):
        mutbl.learn(mutbl.read_corpus(path)[1:], **ONLY)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"task": "parse", "target": "head"}, "a parser has two stages"),
        ({"target": "lemma,head,deprel"}, "a parser reads upos"),
        ({"task": "parse", "target": "deps"}, "the stages of the task parse are"),
        ({"task": "pos", "target": "head,deprel"}, "by the task parse, not pos"),
        ({"task": "treebank", "target": "head,deprel"}, "the stages of a treebank are"),
    ],
)
def test_what_cannot_be_learnt(trees, options, message):
    with pytest.raises(mutbl.InputError, match=message):
        mutbl.learn(trees, **options)


def test_a_treebank_without_trees_and_an_idle_option(treebank, trees):
    with pytest.raises(mutbl.InputError, match="column head, which is empty; --task treebank"):
        mutbl.learn(treebank, task="parse")
    with pytest.warns(mutbl.MutblWarning, match="--templates has no effect on a parser"):
        mutbl.learn(trees, **ONLY, templates="brill26")
    with pytest.warns(mutbl.MutblWarning, match="--jobs has no effect on a parser"):
        mutbl.learn(trees, target="head,deprel", max_rules=0, jobs=2)


def test_starting_from_a_model(trees, whole):
    first = mutbl.learn(trees, **ONLY)
    more = mutbl.learn(trees, start_from=first, max_rules=1)
    assert (list(more.stages), more.rules[:2], len(more.rules)) == (
        ["head", "deprel"],
        first.rules,
        3,
    )
    taggers = mutbl.learn(trees, task="treebank", target="upos", max_rules=0, folds=3)
    parsing = mutbl.learn(trees, start_from=taggers, **ONLY)
    assert stages_of(parsing)[:-2] == stages_of(taggers)
    again = mutbl.learn(trees, start_from=parsing, target="lemma", max_rules=0)
    assert stages_of(again)[-2:] == stages_of(parsing)[-2:]
    with pytest.raises(mutbl.InputError, match="has a parser, so its task is parse"):
        mutbl.learn(trees, start_from=whole, task="treebank")
    with pytest.raises(mutbl.InputError, match="a parser alone"):
        mutbl.learn(trees, start_from=first, target="upos,head")


def test_ctrl_c_leaves_a_whole_parser(trees):
    def stop(number, rule):
        if number == 2:
            raise KeyboardInterrupt

    with pytest.raises(mutbl.Interrupted) as stopped:
        mutbl.learn(trees, target="head,deprel", on_rule=stop)
    model = stopped.value.model
    assert [len(stage.rules) for stage in model.stages.values()] == [2, 0]
    assert model.evaluate(trees).las > 0


def test_python_data(trees, alone):
    names = "wd", "upos", "head", "deprel"
    rows = [
        [{"form": r[1], "upos": r[3], "head": int(r[6]), "deprel": r[7]} for r in s] for s in trees
    ]
    model = mutbl.learn(rows, **ONLY)
    plain = replace(trees, columns={name: trees.columns[name] for name in names})
    assert model.rules == mutbl.learn(plain, **ONLY).rules
    assert model.evaluate(rows).las == model.evaluate(trees).las > 0
    pairs = [("the", "DET"), ("can", "NOUN")]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the rules may read more than the pairs have
        assert [head for _, head in alone.tag(pairs)] == ["2", "0"]
        assert [label for _, label in alone.stages["deprel"].tag(pairs)] == ["det", "root"]
    with pytest.raises(mutbl.InputError, match="has no upos, which this parser reads"):
        alone.tag(["the", "can"])


def test_annotate(whole, alone):
    [words] = whole.annotate("The dog found a key.")
    assert [(word.head, word.deprel) for word in words][:1] == [("2", "det")]
    with pytest.raises(mutbl.InputError, match="raw text has only words, but this parser reads"):
        alone.annotate("The dog")


def test_the_file_and_a_pickle(whole, alone, tmp_path):
    test = mutbl.read_corpus(TEST)
    for model in (whole, alone, whole.stages["deprel"]):
        copy = pickle.loads(pickle.dumps(model))
        assert (copy, copy.evaluate(test)) == (model, model.evaluate(test))
        model.save(tmp_path / "m")
        assert stages_of(mutbl.load(tmp_path / "m")) == stages_of(model)
    assert str(pickle.loads(pickle.dumps(whole.annotate("A dog.")))) == str(
        whole.annotate("A dog.")
    )


def test_half_a_parser_is_refused(whole, tmp_path):
    (tmp_path / "m").write_text(model_text(*stages_of(whole)[:-1]), encoding="utf-8")
    with pytest.raises(mutbl.InputError, match="a parser needs both its stages"):
        mutbl.load(tmp_path / "m")


def test_editing_the_rules(alone, trees):
    assert alone.with_rules(str(alone)) == alone == alone.with_rules(alone.rules)
    shorter = alone.with_rules([*alone.rules[:1], "attach:'PRON'>right('VERB')."])
    assert [rule.pos for rule in shorter.rules] == [alone.rules[0].pos, None]
    assert shorter.evaluate(trees).uas < alone.evaluate(trees).uas
    assert "first VERB" in shorter._repr_html_()
    assert repr(shorter) == "<Model for head, 2 rules, among the stages head, deprel>"


def test_what_cannot_handle_a_parser_says_so(alone, trees):
    with pytest.raises(mutbl.InputError, match="a parser has no probabilities"):
        alone.probabilities([("the", "DET")])
    for attempt in (mutbl.Learner, mutbl.export_prolog, mutbl.evolve_templates):
        with pytest.raises(mutbl.InputError, match="only learn can make a parser"):
            attempt(trees, task="parse")
