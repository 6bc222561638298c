"""Every public function, argument and member of version 1.0.0."""

import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import mutbl
from tests.conftest import EXAMPLES, ROOT

RELEASED = ROOT / "tests" / "released"
BEFORE = "tag:A>B <- tag:C@[-1]."

SCORES = {"tokens", "correct", "accuracy", "baseline_accuracy", "confusions", "per_tag"}
SCORES |= {"known_tokens", "known_accuracy", "unknown_tokens", "unknown_accuracy"}
SPAN_SCORES = {"precision", "recall", "f1", "baseline_f1", "per_type"}
BY_LABEL = {"precision", "recall", "f1", "support"}


@pytest.fixture
def size_feature(tmp_path):
    (tmp_path / "size.pl").write_text("size(P, N) :- wd(P, W), atom_length(W, N).\n")
    return {"prolog": tmp_path / "size.pl", "templates": "tag:A>B <- size:C@[0]."}


def test_the_names_and_the_errors():
    assert isinstance(mutbl.__version__, str)
    assert set(mutbl.__all__) >= {
        *("Corpus", "Evaluation", "InputError", "Interrupted", "Model", "MutblError"),
        *("MutblWarning", "PrologError", "Rule", "evolve_templates", "export_prolog"),
        *("html_report", "import_brill", "learn", "load", "read_corpus"),
    }
    assert {mutbl.MutblError, ValueError} <= set(mutbl.InputError.__mro__)
    assert issubclass(mutbl.PrologError, mutbl.MutblError)
    assert issubclass(mutbl.MutblWarning, UserWarning)
    assert mutbl.PrologError("no memory").model is None


def test_read_corpus_and_corpus():
    path = EXAMPLES / "chunks.txt"
    options = {"format": "columns", "encoding": "utf-8", "columns": "wd,p,c", "target": "c"}
    corpus = mutbl.read_corpus(path, path, **options)
    assert (list(corpus.columns), corpus.target, corpus.format) == (
        ["wd", "p", "c"],
        "c",
        "columns",
    )
    assert (len(corpus), sum(corpus.lengths), corpus.source) == (120, 1800, f"{path}, {path}")
    assert list(corpus[:2]) == list(mutbl.read_corpus(path, columns=["wd", "p", "c"]))[:2]
    made = mutbl.Corpus({"wd": ["a"], "tag": ["X"]}, [1], "tag", "columns", "mine")
    names = "columns", "lengths", "target", "format", "source"
    assert mutbl.Corpus(**{name: getattr(made, name) for name in names}) == made


def test_learn(english):
    small, heard, lines = english[:60], [], []
    model = mutbl.learn(
        corpus=small,
        task="pos",
        templates="brill-tags",
        algorithm="lite",
        threshold=2,
        max_rules=2,
        min_accuracy=0.5,
        order="left-to-right",
        edges=True,
        initial="lexicon:wd",
        unknown_words="rules",
        folds=5,
        restrict=True,
        untagged=[["a", "blorf"]],
        on_rule=lambda number, rule: heard.append((number, rule)),
        trace=lines.append,
    )
    assert heard[-2:] == list(enumerate(model.rules, 1))
    assert len(model.unknown_word_rules) == 2
    assert lines[0].startswith("round 1")
    more = mutbl.learn(small, start_from=model, algorithm="lazy", samples=2, seed=1, max_rules=1)
    assert more.rules[:-1] == model.rules
    closed = mutbl.learn(small, lexicon=[[("a", "NN")]], unknown_words="commonest", max_rules=0)
    assert closed.tag(["the"]) == [("the", "NN")]


def test_an_interrupt_has_the_model(english):
    def stop(number, rule):
        raise KeyboardInterrupt

    with pytest.raises(mutbl.Interrupted) as stopped:
        mutbl.learn(english[:60], on_rule=stop)
    assert isinstance(stopped.value, KeyboardInterrupt)
    assert len(stopped.value.model.rules) == 1


def test_load(english, tagger, size_feature, tmp_path):
    model = mutbl.learn(english[:60], initial=tagger.with_rules("tag:_>x."), **size_feature)
    model.save(path=tmp_path / "m")
    loaded = mutbl.load(path=tmp_path / "m", prolog=size_feature["prolog"], initial=tagger)
    assert loaded == model
    assert loaded.tag(["the"]) == [("the", "DT")]


def test_model(english, tagger):
    words, gold = ["the", "can"], english[:20]
    assert tagger.tag(tokens=words) == [("the", "DT"), ("can", "NN")]
    assert tagger.tag_sents(sentences=[words]) == [tagger.tag(words)]
    assert tagger.accuracy(gold=gold) == tagger.evaluate(gold=gold).accuracy
    assert tagger.with_rules(rules=tagger.rules) == tagger == pickle.loads(pickle.dumps(tagger))
    assert hash(tagger) == hash(tagger.with_rules(str(tagger)))
    assert tagger.rules_as(notation="json", unknown_words=True) == "[]"
    assert isinstance(tagger, mutbl.Model)
    assert tagger._repr_html_().startswith("<table")


def test_rule_and_explanation(tagger):
    rule = mutbl.Rule(source="MD", target="NN", conditions=(), template="t", args=(), pos=2, neg=1)
    assert rule == mutbl.Rule("MD", "NN", (), "t", (), 2, 1)
    assert (rule.source, rule.target, str(rule)) == ("MD", "NN", "tag:'MD'>'NN'.")
    assert (rule.template, rule.args, rule.pos, rule.neg) == ("t", (), 2, 1)
    model = tagger.with_rules("tag:_>x <- wd:the@[-1].")
    assert list(map(str, model.rules[0].conditions)) == ["wd:the@[-1]"]
    _, story = explanation = model.explain(tokens=["the", "the"])
    assert (story.word, story.first_tag, story.tag) == ("the", "DT", "x")
    assert story.origin in str(explanation)
    [step] = story.steps
    assert (step.number, step.rule, step.for_unknown_words) == (1, model.rules[0], False)
    assert (step.old, step.new, step.triggers) == ("DT", "x", ((-1, "the"),))
    assert step.english == model.rules_as("english")
    assert explanation._repr_html_().startswith("<table")


@pytest.mark.needs("spans")
def test_evaluation():
    chunks = mutbl.read_corpus(EXAMPLES / "chunks.txt")
    result = mutbl.learn(chunks, task="chunk", max_rules=0).evaluate(chunks)
    scores = result.as_dict()
    assert isinstance(result, mutbl.Evaluation)
    assert all(hasattr(result, key) and key in scores for key in SCORES | SPAN_SCORES)
    for key in BY_LABEL:
        assert getattr(result.per_tag["O"], key) == scores["per_tag"]["O"][key]
        assert getattr(result.per_type["NP"], key) == scores["per_type"]["NP"][key]
    for key in ("truth", "guess", "count"):
        assert getattr(result.confusions[0], key) == scores["confusions"][0][key]


def test_import_brill_and_html_report(tmp_path):
    (tmp_path / "LEXICON").write_text("to TO\nrun NN VB\n")
    (tmp_path / "CONTEXTUALRULEFILE").write_text("NN VB PREVTAG TO\n")
    (tmp_path / "LEXICALRULEFILE").write_text("")
    model = mutbl.import_brill(folder=tmp_path)
    page = mutbl.html_report(model=model, test=[[("to", "TO"), ("run", "VB")]], title="Mine")
    assert "<h1>Mine</h1>" in page
    assert "100.00%" in page


def test_export_prolog(english, size_feature):
    options = {"threshold": 4, "min_accuracy": 0.5, "order": "delayed", "edges": True, "seed": 1}
    options |= {"task": "pos", "initial": "lexicon", "folds": 2}
    program = mutbl.export_prolog(corpus=english[:9], **options, **size_feature)
    assert all(part in program for part in ("tbl(4)", "has_size(", "min_accuracy(1 rdiv 2)"))


def test_evolve_templates(english, tmp_path):
    heard = []
    with ThreadPoolExecutor(1) as workers:
        text = mutbl.evolve_templates(
            corpus=english[:30],
            task="pos",
            initial="constant",
            coding="terms",
            terms=["wd:C@[0]"],
            set_size=2,
            template_size=1,
            validation=english[30:40],
            slice_size=10,
            population=2,
            generations=1,
            seed=1,
            workers=workers,
            checkpoint=tmp_path / "saved",
            on_generation=lambda number, best, mean: heard.append(number),
        )
    assert ("seed 1" in text, heard) == (True, [0, 1])
    options = {"coding": "subset", "templates": BEFORE, "population": 2, "generations": 0}
    assert BEFORE in mutbl.evolve_templates(english[:30], **options)


def test_a_released_checkpoint_resumes_to_the_same_templates(english, tmp_path):
    shutil.copy(RELEASED / "1-pos.checkpoint", tmp_path / "saved")
    options = {"population": 3, "set_size": 4, "generations": 2, "checkpoint": tmp_path / "saved"}
    expected = RELEASED / "1-pos.templates"
    assert mutbl.evolve_templates(english[:90], **options) == expected.read_text(encoding="utf-8")
    assert mutbl.learn(english[:90], templates=expected).rules


def test_a_checkpoint_of_the_second_release_resumes_without_learning(english, tmp_path):
    shutil.copy(RELEASED / "2-pos.checkpoint", tmp_path / "saved")
    options = {"population": 3, "set_size": 4, "generations": 1, "seed": 1}
    text = mutbl.evolve_templates(english[:90], checkpoint=tmp_path / "saved", **options)
    assert text == (RELEASED / "2-pos.templates").read_text(encoding="utf-8")
    assert (tmp_path / "saved").read_bytes() == (RELEASED / "2-pos.checkpoint").read_bytes()


@pytest.mark.needs("tables")
def test_released_saved_templates_are_still_learnt_from():
    loaves = mutbl.read_corpus(EXAMPLES / "loaves.csv", format="table")
    assert mutbl.learn(loaves, templates=RELEASED / "2-saved.templates").rules
