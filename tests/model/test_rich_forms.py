"""Negations, sets, open ranges, attributes, agreement and patterns, as a user meets them."""

import pickle
import re

import pytest

import mutbl
from mutbl.language.parser import parse_rules, plain_rule

SING, PLUR = "Case=Nom|Number=Sing", "Case=Gen|Number=Plur"
COLUMNS = "wd", "feats", "init", "tag"


def sentence(*tokens):
    return [dict(zip(COLUMNS, token, strict=True)) for token in tokens]


CORPUS = [
    sentence(
        ("has", "_", "AUX", "AUX"), ("a", SING, "DET", "DET"), ("4th", SING, "NOUN", "ADJ"),
        ("run", "_", "NOUN", "VERB"),
    ),
    sentence(
        ("a", PLUR, "DET", "DET"), ("run", SING, "NOUN", "NOUN"), ("Kim", "_", "PROPN", "PROPN")
    ),
    sentence(
        ("has", "_", "AUX", "AUX"), ("run", "_", "VERB", "VERB"), ("run", "_", "NOUN", "NOUN")
    ),
] * 2  # fmt: skip

# Each condition as it is printed, the nouns among the first ten tokens that pass, and its English.
FORMS = [
    (r"\+ tag:'DET'@[-1,-2]", [10], 'none of the previous 2 words is tagged "DET"'),
    (r"\+ tag:{'DET',[]}@[-1]", [4, 10], 'word is not tagged "DET" and is not outside'),
    (r"\+ wd:a@[-1,1]", [4, 10], 'neither the previous word nor the next word is "a"'),
    ("tag:{'NOUN','PROPN'}@[1]", [3, 6], 'the next word is tagged "NOUN" or "PROPN"'),
    ("tag:'AUX'@[-1..start]", [3, 4, 10], 'the earlier words of the sentence is tagged "AUX"'),
    ("wd:run@[1..end]", [3], 'one of the later words of the sentence is "run"'),
    ("tag:'AUX'@[-1..start] until tag:'VERB'", [3, 4], '(with none nearer that is tagged "VERB")'),
    ("feats.Case:'Gen'@[-1]", [6], 'the previous word has Case "Gen" in its feats'),
    ("same(feats.Number)@[-1]", [3], "the previous word agrees with this word in Number"),
    (r"\+ same(feats.Number)@[-1]", [4, 6, 10], "the previous word does not agree with this word"),
    ("same(wd)@[-1,-2]", [10], "one of the previous 2 words is the same as this word"),
    ("tag:'VERB'@[-1..start] where same(wd)", [10], "the nearest that is the same as this word is"),
    ("wd~'^[0-9]+th$'@[0]", [3], "this word matches the pattern /^[0-9]+th$/"),
]  # fmt: skip


@pytest.fixture(scope="module")
def model():
    return mutbl.learn(CORPUS, templates="tag:A>B <- wd:C@[0].", max_rules=0)


@pytest.fixture(scope="module")
def learner():
    with mutbl.Learner(
        CORPUS, templates="verbal = {'AUX'}.\ntag:A>B <- tag:set(verbal)@[-2] & wd:C@[-1]."
    ) as own:
        yield own


def saved(model, folder):
    model.save(folder / "m")
    return (folder / "m").read_text()


@pytest.mark.parametrize(("condition", "positions", "english"), FORMS)
def test_a_form_works_everywhere(model, learner, tmp_path, condition, positions, english):
    text, both = f"tag:'NOUN'>'ADJ' <- {condition}.", positions + [p + 10 for p in positions]
    edited = model.with_rules(text)
    assert english in edited.rules_as("english")
    assert saved(edited, tmp_path).startswith("mutbl model 3")
    for copy in (mutbl.load(tmp_path / "m"), pickle.loads(pickle.dumps(edited))):
        assert list(map(str, copy.rules)) == [text]
        tags = [tag for each in copy.tag_sents(CORPUS) for _, tag in each]
        assert [place for place, tag in enumerate(tags, 1) if tag == "ADJ"] == both
    assert pickle.loads(pickle.dumps(edited.rules)) == edited.rules
    stories = [story for each in CORPUS for story in edited.explain(each)]
    assert [place for place, story in enumerate(stories, 1) if story.steps] == both
    assert [each.position for each in learner.instances(text)] == both
    errors, applied = learner.errors, learner.apply(text)
    assert learner.errors == errors - applied.pos + applied.neg
    learner.candidates()
    assert (learner.undo(), learner.errors) == (applied, errors)


def test_the_commands_take_them_all(cli, model, tmp_path):
    rows = ("".join("\t".join(token.values()) + "\n" for token in each) for each in CORPUS)
    (tmp_path / "text").write_text("\t".join(COLUMNS) + "\n" + "\n".join(rows))
    rules = (f"tag:'NOUN'>'ADJ' <- {condition}. tag:'ADJ'>'NOUN'." for condition, _, _ in FORMS)
    model.with_rules("\n".join(rules)).save(tmp_path / "m")
    cli("report", "m", "text", "-o", "r.html")
    assert "none of the previous 2 words" in (tmp_path / "r.html").read_text()
    assert (
        "It fixes 2 and breaks 0"
        in cli("try", "m", f"tag:_>'ADJ' <- {FORMS[-1][0]}", "text").stdout
    )
    cli("learn", "text", "--start-from", "m", "--templates", "brill-tags", "-o", "more")
    assert mutbl.load(tmp_path / "more").accuracy(CORPUS) == 1
    for notation in ("cg3", "foma"):
        assert "It has a range to the start" in cli("rules", "m", "--as", notation).stdout


def test_a_model_without_them_keeps_its_format(model, tmp_path):
    learnt = mutbl.learn(
        CORPUS, templates="s = {x,y}.\ntag:A>B <- wd:set(s)@[1].\ntag:A>B <- wd:C@[0]."
    )
    assert learnt.rules
    assert saved(learnt, tmp_path).split("\n")[0] == saved(model, tmp_path).split("\n")[0]


def test_a_column_with_a_dot_is_still_a_column(tmp_path):
    corpus = [[{"wd": "x", "tag.no": no, "init": "a", "tag": "ab"[no == "1"]}] for no in "011"]
    model = mutbl.learn(corpus, templates="tag:A>B <- 'tag.no':C@[0].")
    assert list(map(str, model.rules)) == ["tag:a>b <- 'tag.no':'1'@[0]."]
    assert not saved(model, tmp_path).startswith("mutbl model 3")


def test_the_attributes_of_the_target_follow_its_changes():
    corpus = [sentence(("a", "_", PLUR, PLUR), ("b", "_", SING, PLUR), ("c", "_", SING, PLUR))] * 2
    corpus += [sentence(("a", "_", SING, SING))]
    templates = r"tag:A>B <- tag.Case:C@[-1] & \+ same(tag.Number)@[-1]."
    model = mutbl.learn(corpus, templates=templates, order="left-to-right")
    assert [rule.args for rule in model.rules] == [(SING, PLUR, "Gen")]
    assert model.accuracy(corpus) == 1


NAMED = """\
% Heads of noun phrases.
nominal = {'NOUN','PROPN'}.  % not pronouns
spare = {a}.
tag:'NOUN'>'ADJ' <- tag:set(nominal)@[1] & wd:nominal@[0].
tag:'NOUN'>'VERB' <- tag:{'NOUN','PROPN'}@[-1].
"""


def test_the_names_of_sets_survive_saving(model, tmp_path):
    assert f"[rules]\n{NAMED}" in saved(model.with_rules(NAMED), tmp_path)
    loaded = mutbl.load(tmp_path / "m")
    more = mutbl.learn(CORPUS, start_from=loaded, templates="tag:A>B <- wd:C@[1].")
    for copy in (loaded, loaded.with_rules(loaded.rules), more):
        assert f"[rules]\n{NAMED}" in saved(copy, tmp_path)
    assert parse_rules(loaded.rules_as("mutbl")) == list(loaded.rules)
    assert loaded.with_rules("tag:'NOUN'>'ADJ' <- wd:set(spare)@[-1].").accuracy(CORPUS) == 0.8


def test_a_learnt_rule_keeps_the_name_that_the_templates_gave(learner, tmp_path):
    assert learner.score("tag:'NOUN'>'ADJ' <- tag:set(verbal)@[-2]").pos == 2
    learner.step()
    assert (
        "\nverbal = {'AUX'}.\ntag:'NOUN'>'ADJ' <- tag:set(verbal)@[-2] & wd:a@[-1].  % +2 -0"
        in saved(learner.model(), tmp_path)
    )
    learner.undo()


def test_of_two_sets_with_one_name_the_second_is_written_out(model, tmp_path):
    rules = (parse_rules(f"s = {{{word}}}. tag:'NOUN'>'ADJ' <- wd:set(s)@[0].")[0] for word in "ab")
    edited = model.with_rules(rules)
    assert "wd:{b}@[0]" in saved(edited, tmp_path)
    assert mutbl.load(tmp_path / "m") == edited


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("wd~^'(a'@[0]", "RE2 cannot read this regular expression: missing )"),
        (r"wd~^'(a)\\1'@[0]", "RE2 cannot read"),
        ("wd~^C@[0]", "is no variable"),
        ("^tag:set(nouns)@[0]", "no set is called nouns"),
        ("tag:{^}@[0]", "syntax error"),
        ("tag:a@[^1..start]", "begins at 0 or on that side"),
        ("tag:a@[-1,1..^end]", "stands alone"),
        ("unique(^tag:{a,b}@[1])", "takes one tag, and not a set of values"),
        ("^featz.Case:a@[1]", "no column featz"),
        ("^tag.Case>=1@[1]", "a tag is no number"),
    ],
)
def test_a_mistake_gets_a_caret(model, marked, message):
    rule = f"tag:'NOUN'>'ADJ' <- {marked}."
    with pytest.raises(mutbl.InputError, match=f"rules:2: .*{re.escape(message)}") as raised:
        model.with_rules("\n" + rule.replace("^", ""))
    assert str(raised.value).endswith("\n    " + " " * rule.index("^") + "^")


def test_a_pattern_that_would_take_for_ever_with_backtracking_does_not(model):
    edited = model.with_rules("tag:'NOUN'>'ADJ' <- wd~'^(a+)+$'@[0].")
    words = sentence(("a" * 5000 + "b", "_", "NOUN", "NOUN"), ("aaa", "_", "NOUN", "NOUN"))
    assert [tag for _, tag in edited.tag(words)] == ["NOUN", "ADJ"]


def test_an_open_range_without_edges_gets_a_warning():
    stream = mutbl.learn(CORPUS, templates="brill-tags", edges=False, max_rules=0)
    with pytest.warns(mutbl.MutblWarning, match="to the start of the whole text"):
        stream.with_rules("tag:'NOUN'>'ADJ' <- tag:'AUX'@[-1..start].")


def test_negations_and_sets_are_read_without_the_grammar_too():
    text = r"tag:a>b <- \+ tag:{a,'},[]',[],a}@[1,2] & wd:{'\''}@[0] & \+ wd:[]@[-1]."
    assert plain_rule(text, {"tag", "wd"}) == (parse_rules(text)[0], "")


def test_an_attribute_that_no_token_has_gets_a_warning():
    with pytest.warns(mutbl.MutblWarning, match="no token has feats.case.*keys are Case, Number"):
        mutbl.learn(CORPUS, templates="tag:A>B <- feats.case:C@[-1].")


def test_other_spellings_mean_the_same():
    [rule] = parse_rules(r"tag:a>b <- \+(feats.'Case' : {c, c}@[start..-1]).")
    assert str(rule) == r"tag:a>b <- \+ feats.Case:{c}@[-1..start]."
