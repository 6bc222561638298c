"""--algorithm refine: its conditions, its tasks, and the `Learner`."""

import pytest

import mutbl
from tests.conftest import EXAMPLES, needing

pytestmark = pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")
PLAIN = {"algorithm": "refine", "unknown_words": "commonest"}


@pytest.mark.parametrize(
    ("file", "task"),
    [
        ("train.txt", "pos"),
        ("train.txt", "brill"),
        ("train.txt", "cg"),
        needing("spans", "chunks.txt", "chunk"),
        needing("spans", "chunks.txt", "ner"),
        needing("dialogue", "dialogues-train.txt", "dialogue"),
        needing("tables", "loaves.csv", "classify"),
        needing("tables", "outings.csv", "classify"),
    ],
)
def test_every_task_gains_on_its_own_text(cli, tmp_path, file, task):
    options = "--task", task, "--algorithm", "refine", "--threshold", 2
    cli("learn", EXAMPLES / file, *options, "--initial", "constant", "-o", "m", "--max-rules", 5)
    rules = mutbl.load(tmp_path / "m").rules
    assert rules or task == "cg"  # where a constant leaves nothing to take away
    assert all(rule.pos - rule.neg >= 2 and rule.template == "refine" for rule in rules)


def test_it_takes_tags_away_for_a_constraint_grammar(english):
    rules = mutbl.learn(english, task="cg", algorithm="refine", max_rules=3).rules
    assert [rule.action for rule in rules] == ["reduce"] * 3


def test_it_reads_any_columns(tmp_path):
    rows = [f"{a} {b} {'yn'[a == 'p' and b != 'u']}\n" for a in "pqr" for b in "uvwxyz"] * 5
    (tmp_path / "c").write_text("\n".join(rows))
    corpus = mutbl.read_corpus(tmp_path / "c", columns="one,other,tag")
    model = mutbl.learn(corpus, algorithm="refine", initial="constant")
    assert list(map(str, model.rules)) == [r"tag:_>n <- one:p@[0] & \+ other:u@[0]."]


def test_it_does_not_read_the_other_annotations_of_a_treebank(treebank):
    model = mutbl.learn(treebank, target="upos", **PLAIN)
    assert model.rules
    assert len(model.tag(["The", "can", "rusts"])) == 3


def test_the_users_predicates_are_conditions(tmp_path):
    (tmp_path / "mine.pl").write_text(
        "long(P, yes) :- wd(P, W), size(W, N), N > 3.\nsize(W, N) :- atom_codes(W, C), "
        "must_be(atom, W), length(C, N).\n"
    )
    words = [f"{'ab'[n % 2]}{n}{'z' * (n % 5)}z" for n in range(100)]
    corpus = [[(word, "LS"[len(word) <= 3])] for word in words] + [[("a", "S")]] * 200
    with pytest.warns(mutbl.MutblWarning, match="size/2 is no condition"):
        model = mutbl.learn(
            [*corpus, *[[("aaaz", "L"), ("aaz", "S")]] * 20],
            algorithm="refine",
            initial="constant",
            prolog=tmp_path / "mine.pl",
        )
    assert str(model.rules[0]) == "tag:_>'L' <- long:yes@[0]."


def test_the_restriction_holds_in_every_rule(english):
    model = mutbl.learn(english, restrict=True, folds=1, **PLAIN)
    before, after = (each.evaluate(english).correct for each in (model.with_rules([]), model))
    assert "allowed" not in str(model)
    assert after - before == sum(rule.pos - rule.neg for rule in model.rules) > 0


def test_saved_conditions_give_the_same_rules(english, tmp_path):
    model = mutbl.learn(english[:150], save_templates=tmp_path / "t", **PLAIN)
    assert mutbl.learn(english[:150], templates=tmp_path / "t", **PLAIN).rules == model.rules != []


def test_a_learner_steps_to_the_same_model_whatever_is_undone(english):
    model = mutbl.learn(english[:150], weights=False)
    with mutbl.Learner(english[:150], weights=False, jobs=2) as learner:
        for number, expected in enumerate(model.rules):
            errors, candidates = learner.errors, learner.candidates(1 + number % 4)
            assert candidates[0] == expected == learner.step()
            assert learner.errors == errors - expected.pos + expected.neg
            if number % 3 == 0:
                assert learner.undo() == learner.step() == expected
        assert learner.step() is None
        assert learner.model() == model
        learner.apply("tag:'DT'>'NN' <- wd:the@[0].")
        assert learner.step().target == "DT"
