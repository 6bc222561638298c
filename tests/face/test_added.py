"""Every public name, argument, flag and JSON key that came after version 1.0.0."""

import json

import pytest
from sklearn.tree import DecisionTreeClassifier

import mutbl
from tests.conftest import EXAMPLES, needing

pytestmark = pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")


def test_reading_and_learning(english, tmp_path):
    (tmp_path / "c").write_text("@doc\na X\nEOS\nb Y\nc Y\n")
    corpus = mutbl.read_corpus(tmp_path / "c", skip="@", sentence_end="EOS", columns="wd,tag")
    assert list(corpus.lengths) == [1, 2]
    assert len(mutbl.read_corpus(tmp_path / "c", skip_ragged=True, columns="wd,tag")) == 1
    assert len(mutbl.read_corpus(EXAMPLES / "treebank-test.conllu").asides) > 1
    options = {"initial": "markov", "unknown_words": "learnt", "jobs": 2, "target": "tag"}
    assert mutbl.learn(english[:60], **options)
    assert mutbl.learn(english[:60], weights=False, algorithm="refine").rules


@pytest.mark.needs("tables")
def test_learning_from_trees_and_numbers(english, tmp_path):
    options = {"initial": "markov", "unknown_words": "learnt", "jobs": 2, "target": "tag"}
    assert mutbl.learn(english[:60], templates="tree", save_templates=tmp_path / "t", **options)
    assert "tag:A>B" in (tmp_path / "t").read_text()
    loaves = mutbl.read_corpus(EXAMPLES / "loaves.csv", format="table")
    assert "oven" in str(mutbl.learn(loaves, task="classify", numeric=["oven"]))
    assert "pos(" in mutbl.export_prolog(loaves[:20], task="classify", numeric="oven")


def test_model(tagger):
    words = ["the", "can"]
    assert [next(iter(odds)) for odds in tagger.probabilities(tokens=words)] == ["DT", "NN"]
    assert tagger.choose_tag(tokens=words, index=1, history=[]) == tagger.tag_one(words, 1) == "NN"
    assert next(iter(tagger.explain(words)[0].probabilities)) == "DT"
    assert tagger.rules[0].action == "replace"


@pytest.mark.needs("treebank")
def test_annotate(annotator):
    [[_, word, _]] = sentences = annotator.annotate(text="The cans.")
    assert (word.form, word.start, word.end, word["lemma"]) == ("cans", 4, 8, "can")
    assert str(sentences).count("\t") == 27
    for keep in ("lines", "tokens"):
        assert "TokenRange=4:8" in str(annotator.annotate("The\ncans", keep=keep, offsets=True))
    assert list(annotator.stages) == ["tokens", "multiwords", "upos", "xpos", "feats", "lemma"]


@pytest.mark.needs("tables")
def test_trees():
    rows, classes = [[1], [2], [3], [7], [8], [9]], list("aaabbb")
    tree = DecisionTreeClassifier().fit(rows, classes)
    assert "size<" in str(mutbl.from_tree(tree=tree, feature_names=["size"]))
    options = {"threshold": 1, "min_accuracy": 0.5, "max_rules": 3, "numeric": "x0"}
    fitted = mutbl.sklearn.TBLClassifier(templates="tree", **options).fit(rows, classes)
    assert (list(fitted.predict(rows)), fitted.predict_proba(rows).shape) == (classes, (6, 2))
    assert fitted.rules_ == fitted.model_.rules != []


def test_inspect_and_the_formats(run):
    keys = {"format", "encoding", "columns", "target", "sentences", "tokens", "warnings"}
    options = "--skip @ --skip-ragged --sentence-end EOS --columns wd,_,tag,..."
    assert set(json.loads(run(f"inspect chunks.txt --json {options}"))) >= keys
    assert all(name in run("inspect --help") for name in ("vertical", "jsonl", "parallel", "cg3"))
    assert "1 token" in run("inspect - --format prolog", stdin="wd(1,a). tag(x,y,1).")


@pytest.mark.needs("treebank")
def test_a_treebank(run):
    run("learn treebank-test.conllu --task treebank --target upos,lemma --jobs 1 -o m -q")
    assert "\tthe\tDET\t" in run("tag m --raw", stdin="The can.")
    for keep in ("lines", "tokens"):
        assert "TokenRange=4:7" in run(f"tag m --raw --keep {keep} --offsets", stdin="The\ncan")
    assert "\tthe\tX\t" in run("tag m --keep tags", stdin="1\tthe\t_\tX" + "\t_" * 6 + "\n\n")
    assert "Top=" in run("tag m treebank-test.conllu --top 2 --target upos --jobs 2")
    scores = json.loads(run("eval m treebank-test.conllu --raw --json"))
    assert set(scores) >= {"tokens", "sentences", "words", "upos", "lemma"}
    assert set(scores["tokens"]) >= {"precision", "recall", "f1", "support"}
    assert "lemma" in json.loads(run("eval m treebank-test.conllu --json"))["stages"]
    assert json.loads(run("rules m --as json"))[0]["stage"] == "tokens"
    assert run("rules m --target tokens --as english")
    assert "DET" in run("explain m --target upos 'The can.'")
    assert "<h1>" in run("report m treebank-test.conllu --target lemma -o -")
    run("learn treebank-test.conllu --target lemma --initial edits:upos -o m -q")


@pytest.mark.needs("parser")
def test_a_parser(run):
    quick = "--max-rules 3 -o m -q"
    run(f"learn trees-test.conllu --task parse --target upos,head,deprel --folds 2 {quick}")
    scores = json.loads(run("eval m trees-test.conllu --raw --json"))
    assert scores["uas"]["f1"] >= scores["las"]["f1"] > 0
    [[word]] = mutbl.load("m").annotate("Yes")
    assert (word.head, word.deprel) == ("0", "root")
    run(f"learn trees-test.conllu --target head,deprel {quick}")
    scores = json.loads(run("eval m trees-test.conllu --json"))
    result = mutbl.load("m").evaluate(mutbl.read_corpus("trees-test.conllu"))
    assert (scores["uas"], scores["las"]) == (result.uas, result.las)


@pytest.mark.needs("tables")
def test_tables(run):
    run("learn loaves.csv --task classify --numeric -water --save-templates t -o m -q")


def test_the_rules_of_a_model_with_features_in_prolog(run):
    run("learn test.txt --prolog size.pl --templates size.templates --max-rules 1 -o m -q")
    assert "size:" in run("rules m --prolog size.pl")


def test_sets_and_automata(run):
    run("learn test.txt --task cg --templates lager-cg --threshold 2 -o m -q")
    assert {"recall", "tags_per_word"} <= set(json.loads(run("eval m test.txt --json")))
    assert "REMOVE" in run("rules m --as cg3")
    run("learn test.txt --templates brill-tags --unknown-words clues --max-rules 3 -o m -q")
    assert "regex" in run("rules m --as foma")
    assert "tagged(" in run("rules m --as prolog")
    assert run("compile --library").endswith("lite.pl\n")
    assert ",test(" in run("export test.txt --test test.txt -o -")
    for flag in ("-o", "--output"):
        run(f"transducer m {flag} n")
        assert run("tag n test.txt") == run("tag m test.txt")


@pytest.mark.parametrize(
    "names",
    [
        "cg conditions lager-cg pos-odds",
        needing("dialogue", "dialogue-odds"),
        needing("spans", "ner-odds"),
        needing("treebank", "lemma multiwords tokens"),
    ],
)
def test_the_sets_of_templates(run, names):
    assert all("tag:" in run(f"templates {name}") for name in names.split())


def test_learner(english):
    rule = "tag:'NN'>'VB' <- tag:'TO'@[-1]."
    with mutbl.Learner(corpus=english, unknown_words="commonest") as learner:
        assert learner.candidates(count=1) == [learner.step()] == learner.rules == [learner.undo()]
        assert learner.score(rule=rule).pos > 0
        fields = "sentence", "token", "position", "context", "tag", "truth", "outcome"
        assert learner.instances(rule=rule)[0]._fields == fields
        assert learner.model().rules == [] != [learner.apply(rule=rule)]
        learner.consult(program=r"wrong(P) :- tag(A, B, P), A \== B.")
        assert len(list(learner.query(goal="wrong(_)"))) == learner.errors
    learner.close()


def test_shell_and_try(cli):
    train, rule = EXAMPLES / "train.txt", "tag:'NN'>'VB' <- tag:'TO'@[-1]"
    goals = f"""errors(_), accuracy(_), candidates(1), candidates(1, _), score({rule}, _, _),
        instances({rule}), once(instance({rule}, _, _)), step, step(_), undo, apply({rule}), learn,
        rules, rules(_), sentence(1, 1), save(m).\n"""
    options = "--unknown-words=commonest", "--max-rules=3", "--test", train, "--output=o", "--quiet"
    cli("shell", train, *options, stdin=goals)
    result = json.loads(cli("try", "m", "tag:'NN'>'VB'", train, "--json").stdout)
    assert list(result) == ["rule", "pos", "neg", "instances"]
    keys = "file line sent_id sentence token position context tag truth outcome"
    assert list(result["instances"][0]) == keys.split()


def test_audit(english, run):
    suspects = mutbl.audit(corpus=english[:30], target="tag", task="pos", jobs=1)
    assert "<h1>Mine" in suspects.html(title="Mine")
    keys = "sentence token file line sent_id context column tag suggested score reason"
    [first, *_] = json.loads(run("audit test.txt --json --task pos --jobs 1 --output page.html"))
    assert list(first) == list(suspects[0]._fields) == keys.split()


def test_comparing_and_choosing(english, tagger, run):
    result = mutbl.compare(model=tagger, other=tagger, test=english[:20], correct=None)["tag"]
    assert result.first - result.second == result.difference == result.low == result.high
    assert result.only_first == result.only_second == result.as_dict()["only_first"]
    assert mutbl.least_sure(model=tagger, sentences=[["the", "Zorb"]], count=1) == [0]
    tagger.save("m")
    tagger.with_rules("tag:'NN'>'VB'.").save("n")
    compared = json.loads(run("eval m test.txt --against n --json"))["against"]["tag"]
    keys = "first second difference low high only_first only_second"
    assert list(compared) == list(result.as_dict()) == keys.split()
    keys = "sentence token file line sent_id context truth wrong"
    assert list(compared["only_first"][0]) == keys.split()
    assert run("tag m test.txt --least-sure 2").strip().count("\n") > 0


def test_cross_validation(english, run):
    folds = mutbl.cross_validate(corpus=english[:9], cv=2, unknown_words="commonest")
    assert [type(fold["tag"]) for fold in folds] == [mutbl.Evaluation] * 2
    options = "--cross-validate 2 --max-rules 1"
    assert "span F1" in run(f"learn chunks.txt {options} -o m -q")


def test_correcting_another_tool(english, run):
    model = mutbl.learn(english[:3], correct=english[:3])
    assert model.evaluate(english[:3], correct=english[:3]).accuracy == 1
    run("learn test.txt --correct test.txt --max-rules 0 -o m -q")
    for command in ("eval m", "try m tag:a>b", "report -o - m"):
        assert run(f"{command} test.txt --correct test.txt")


def test_a_dictionary(english, run, tmp_path):
    assert mutbl.learn(english[:3], dictionary={"zug": ["DT"]}).tag(["zug"]) == [("zug", "DT")]
    (tmp_path / "words").write_text("zug DT\n")
    run("learn test.txt --dictionary words --max-rules 0 -o m -q")
    assert run("tag m", stdin="zug").split() == ["zug/DT"]


def test_rules_without_weights(run):
    run("learn test.txt --no-weights --algorithm refine --threshold 1 --max-rules 1 -o m -q")
    assert json.loads(run("rules m --as json"))[0]["template"] == "refine"
    for name in ("rival", "plausible", "possible"):
        rule = f"tag:_>'NN' <- {name}:'NN'@[0]."
        assert json.loads(run(f'try m "{rule}" test.txt --json'))["rule"] == rule


def test_an_export_with_a_test_corpus(english):
    assert ",test(" in mutbl.export_prolog(english[:9], test=english[:2], initial="constant")
