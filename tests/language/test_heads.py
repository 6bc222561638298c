"""Rules and templates that call the target by its own name."""

import pytest

import mutbl
from tests.conftest import EXAMPLES

TEMPLATES = """\
{0}:A>B <- {1}:C@[-1] & pos:D@[0].
{0}:_>B <- pos:C@[0] & subsets({1}:D@[1]).
{0}:A>B <- wd:C@[-1,-2] where {1}:'B-NP'.
"""
RULE = "{0}:'I-NP'>'B-NP' <- {1}:'O'@[-1]."
SPELLINGS = [("chunk", "chunk"), ("tag", "chunk"), ("chunk", "tag")]


def chunks(target="chunk"):
    return mutbl.read_corpus(EXAMPLES / "chunks.txt", columns=f"wd,pos,{target}")


def learnt(corpus, templates, **options):
    options = {"task": "pos", "initial": "constant", "max_rules": 6} | options
    return mutbl.learn(corpus, templates=templates, **options)


@pytest.fixture(scope="module")
def model():
    return learnt(chunks(), TEMPLATES.format("tag", "tag"))


@pytest.mark.parametrize("names", SPELLINGS)
def test_templates_give_the_same_file(model, names, tmp_path):
    model.save(tmp_path / "tag")
    learnt(chunks(), TEMPLATES.format(*names)).save(tmp_path / "named")
    assert any(rule.conditions[0].reads_tags for rule in model.rules)
    assert (tmp_path / "named").read_bytes() == (tmp_path / "tag").read_bytes()


@pytest.mark.parametrize("names", SPELLINGS)
def test_rules_as_text_and_in_a_models_file(model, names, tmp_path):
    expected = model.with_rules(RULE.format("tag", "tag"))
    assert model.with_rules(RULE.format(*names)) == expected
    expected.save(path := tmp_path / "m")
    path.write_text(path.read_text().replace(RULE.format("tag", "tag"), RULE.format(*names)))
    assert mutbl.load(path) == expected


def test_a_set_of_tags_by_the_targets_name(model):
    [rule] = model.with_rules("chunk:'O'>1 <- unique(chunk:'O'@[1]).").rules
    assert str(rule) == "tag:'O'>1 <- unique(tag:'O'@[1])."


def test_compile_and_export(cli):
    named, plain = TEMPLATES.format("chunk", "chunk"), TEMPLATES.format("tag", "tag")
    assert cli("compile", named).stdout == cli("compile", plain).stdout
    first, second = (
        mutbl.export_prolog(chunks(), task="pos", initial="constant", templates=each)
        for each in (named, plain)
    )
    assert first == second


def test_the_terms_of_evolve():
    options = {"task": "pos", "initial": "constant", "population": 2, "generations": 0}
    first, second = (
        mutbl.evolve_templates(chunks(), terms=[f"{name}:C@[-1]", "pos:C@[0]"], **options)
        for name in ("chunk", "tag")
    )
    assert first == second


@pytest.mark.parametrize("name", ["pos", "chnuk"])
def test_any_other_head_is_refused_with_its_line(model, name, tmp_path):
    message = f"this would change {name}, but the target is chunk"
    (path := tmp_path / "t").write_text(f"chunk:A>B.\n{name}:A>B <- wd:C@[0].\n")
    with pytest.raises(mutbl.InputError, match=f"t:2: {message}"):
        learnt(chunks(), path)
    with pytest.raises(mutbl.InputError, match=f"rules:2: {message}"):
        model.with_rules(f"\n{name}:a>b.")
    model.with_rules("tag:'O'>'B-NP'.").save(path)
    line = path.read_text().split("\n").index("tag:'O'>'B-NP'.") + 1
    path.write_text(path.read_text().replace("tag:'O'>", f"{name}:'O'>"))
    with pytest.raises(mutbl.InputError, match=f"t:{line}: {message}"):
        mutbl.load(path)


def test_a_target_without_a_name_can_be_given_one(english):
    with pytest.raises(mutbl.InputError, match="write tag, or name the columns with --columns"):
        learnt(english, "pos:A>B <- pos:C@[-1].")


@pytest.mark.parametrize("name", ["shape", "tags"])
def test_a_feature_keeps_its_name_unless_the_head_has_it(name):
    for head, meant in [("tag", name), (name, "tag")]:
        model = learnt(chunks(name), f"{head}:A>B <- {name}:C@[-1].", max_rules=1)
        assert model.rules[0].conditions[0].features == [meant]


@pytest.mark.needs("treebank")
def test_a_head_must_suit_every_stage_before_one_is_learnt(treebank):
    with pytest.raises(mutbl.InputError, match="change upos, but the target is feats"):
        mutbl.learn(treebank, target="upos,feats", templates="upos:A>B.", on_rule=pytest.fail)
