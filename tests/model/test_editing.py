"""A model's file as a user edits it: slips in rules, comments, and features in Prolog."""

import pickle
import warnings

import pytest

import mutbl
from tests.conftest import EXAMPLES
from tests.model.test_released import released


@pytest.fixture(scope="module")
def model(english):
    return mutbl.learn(english, unknown_words="clues", max_rules=3)


@pytest.fixture
def edited(model, tmp_path):
    """Returns the path of the model's file with some text at the top of its rules."""

    def edit(text):
        model.save(path := tmp_path / "m")
        path.write_text(path.read_text().replace("[rules]\n", f"[rules]\n{text}\n"))
        return path

    return edit


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("tag:'NNN'>'VB'.", "no token can have tag:'NNN'.*did you mean 'NN'"),
        ("tag:nn>'VB'.", "tag:nn, so the rule never applies; did you mean 'NN'"),
        ("tag:'NN'>'VB' <- tag:'T0'@[-1].", "tag:'T0'.*did you mean 'TO'"),
        ("tag:'NN'>'VB' <- wd:a@[1..3] where tag:'DET'.", "tag:'DET'.*did you mean 'DT'"),
        ("tag:'NN'>'VB' <- lower:'The'@[-1].", "lower:'The'.*did you mean the"),
        ("tag:'NN'>'VB' <- suffix:ation@[0].", "suffix:ation.*did you mean tion"),
        ("tag:'NN'>'VB' <- prefix2:pre@[0].", "prefix2:pre.*did you mean pr"),
        ("tag:'NN'>'VB' <- add_suffix:ation@[0].", "did you mean tion"),
        ("tag:'NN'>'VB' <- shape:'Xxxx'@[0].", "did you mean 'Xx'"),
        ("tag:'NN'>'VB' <- capital:'Yes'@[0].", "did you mean yes"),
        ("tag:'NN'>'VB' <- may_be:'VBB'@[0].", "may_be:'VBB'.*did you mean 'VB'"),
        ("tag:'NN'>'VB' <- tags:'VB|NN'@[0].", r"did you mean 'NN\|VB'"),
        ("tag:'NN'>'VB' <- tag:'DT'@[0].", "contradicts tag:'NN'"),
        ("tag:'NN'>'VB' <- wd:a@[1] & wd:b@[1].", "contradicts wd:a"),
        ("tag:'NN'>'VB' <- wd:[]@[0].", "a token is never the edge"),
        (r"tag:'NN'>'VB' <- \+ tag:'T0'@[-1].", "tests for it in vain; did you mean 'TO'"),
        ("tag:'NN'>'VB' <- tag:{'DT','T0'}@[-1].", "have tag:'T0'.* in vain; did you mean 'TO'"),
        ("tag:'NN'>'VB' <- wd:a@[1..end] until tag:'T0'.", "tag:'T0'.* in vain"),
        ("tag:'NN'>'VB' <- tag:{'DT','TO'}@[0].", "contradicts tag:'NN'"),
        (r"tag:'NN'>'VB' <- \+ tag:{'NN','TO'}@[0,1].", r"contradicts tag:'NN'@\[0\], so the"),
        (r"tag:'NN'>'VB' <- same(wd)@[1] & \+ same(wd)@[1,2].", "contradicts same"),
        ("tag:'NN'>'VB' <- wd:[]@[1..end].", "an open range has only tokens"),
        ("tag:'NN'>'VB' <- tag~'^v'@[1].", "no token can have tag~'.v', so the rule never"),
        (
            "tag:'NN'>'VB' <- same(tag.Case)@[1].",
            "no tag has the attribute Case, so the rule never",
        ),
        ("tag:'NN'>vb <- wd:to@[-1].", "vb is not among the model's tags; did you mean 'VB'"),
    ],
)
def test_a_slip_gets_a_warning_with_its_line_and_the_nearest_value(model, edited, rule, message):
    path = edited(rule)
    line = path.read_text().splitlines().index(rule) + 1
    with pytest.warns(mutbl.MutblWarning, match=f"m:{line}: .*{message}"):
        mutbl.load(path)
    with pytest.warns(mutbl.MutblWarning, match=message):
        model.with_rules(rule)


def test_sound_rules_get_no_warning(model, tagger):
    """That includes every learnt rule, once it has lost the record that it was learnt."""
    own = "tag:'NN'>'NN2' <- wd:zebra@[0]. tag:'NN2'>fruit <- suffix:'Ing'@[0] & wd:[]@[1]."
    with warnings.catch_warnings(action="error"):
        assert len(model.with_rules(own).rules) == 2
        assert tagger.with_rules(map(str, tagger.rules)) == tagger


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", released("1-*.model"))
def test_the_rules_of_released_models_get_no_warning(path):
    old = mutbl.load(path)
    assert old.with_rules(map(str, old.rules)) == old


COMMENTED = """\
% Nouns after "to"; don't touch
tag:'NN'>'VB' <- wd:'%'@[1] & wd:to@[-1].  % rare, but real
/* two
   lines */
% tag:'NN'>'JJ'.  % +3 -0 t1 ["NN", "JJ"]"""


def test_comments_stay_where_they_were(edited, tmp_path):
    path = edited(COMMENTED)
    text = path.read_text().replace("\n", "\n% by me\n", 1) + "% the end\n"
    text = text.replace("[settings]\n", "[settings]\n% as learnt\n")
    path.write_text(text := text.replace("]\n\n[lexicon]", "]  % checked\n% more?\n\n[lexicon]"))
    model = mutbl.load(path)
    assert model.rules[-1].pos
    for copy in (model, pickle.loads(pickle.dumps(model)), model.with_rules(model.rules)):
        copy.save(tmp_path / "again")
        assert (tmp_path / "again").read_text() == text


def test_comments_outlast_more_learning_and_come_with_new_rules(edited, model, english, tmp_path):
    more = mutbl.learn(english, start_from=mutbl.load(edited(COMMENTED)), max_rules=2)
    more.save(tmp_path / "more")
    model.with_rules(COMMENTED).save(tmp_path / "new")
    assert COMMENTED in (tmp_path / "more").read_text()
    assert COMMENTED in (tmp_path / "new").read_text()


def test_a_hand_written_rule_may_read_a_new_feature_in_prolog(edited, model, cli, tmp_path):
    (code := tmp_path / "size.pl").write_text("size(P, N) :- wd(P, W), atom_length(W, N).\n")
    path = edited(rule := "tag:_>long <- size:'9'@[0].")
    assert "/long" in cli("tag", path, "--prolog", code, stdin="the crocodile").stdout
    assert rule in cli("rules", path, "--prolog", code).stdout
    assert "needs --prolog" in cli("tag", path, status=1).stderr
    more = "--start-from", path, "--prolog", code, "--max-rules", 1, "-o", "more"
    cli("learn", EXAMPLES / "train.txt", *more)
    assert 'prolog features = ["size"]' in (tmp_path / "more").read_text()
    model.save(path)
    assert mutbl.load(path, prolog=code).with_rules(rule).tag(["crocodile"])[0][1] == "long"


def test_explain_says_that_a_set_holds_every_possible_tag(english):
    can, new = mutbl.learn(english, task="cg", max_rules=0).explain(["can", "blorf"])
    assert "|" in can.first_tag
    assert can.origin == "every tag that the lexicon lists for 'can'"
    assert new.origin == "not in the lexicon; every tag that the guess finds possible"
