"""prolog/lite.pl as a library in plain Prolog, with its own compiler of templates."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.engine.lite_clauses import lite_program
from mutbl.language.library import built_in_sets
from mutbl.language.parser import parse_rules, parse_templates
from mutbl.language.quoting import quote
from tests.conftest import EXAMPLES
from tests.engine.swipl import LIBRARY, run_swipl, swipl
from tests.strategies import HEADS

BRILL26 = built_in_sets()["brill26"]
AFTER = "after(A,B,C) # tag:A>B <- tag:C@[-1].\n"
TOKENS = [("the", "dt", "dt"), ("can", "md", "nn")] * 3 + [("we", "pn", "pn"), ("can", "md", "md")]
LEARNT = ["tag:md>nn <- tag:dt@[-1].  % after(md,nn,dt)"]


def facts_of(tokens, atom=quote):
    """The facts as the paper has them: token by token, and with no declaration."""
    return "".join(
        f"wd({p},{wd}). tag({p},{tag}). tag({tag},{truth},{p}).\n"
        for p, (wd, tag, truth) in enumerate((map(atom, token) for token in tokens), 1)
    )


@pytest.fixture
def files(tmp_path):
    def write(*texts):
        paths = [tmp_path / f"file{number}.pl" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        return [LIBRARY, *paths]

    return write


def check_against_lite(tokens, files):
    corpus = [[dict(zip(("wd", "init", "tag"), token, strict=True))] for token in tokens]
    model = mutbl.learn(corpus, algorithm="lite")
    *rules, accuracy = swipl(
        [*files(facts_of(tokens)), BRILL26], "tbl(2), accuracy(train, A), writeln(A)"
    )
    assert len(rules) > 10
    assert parse_rules("\n".join(rules)) == list(model.rules)
    assert float(accuracy) == model.accuracy(corpus)


def test_it_learns_the_rules_of_lite_on_swedish(shared, files):
    corpus = mutbl.read_corpus(shared / "data/sv-suc/train-10k.tsv", columns="wd,init,tag")
    check_against_lite(list(zip(*corpus.columns.values(), strict=True)), files)


def test_it_learns_the_rules_of_lite_on_the_example_data(english, files):
    words, truth = english.columns["wd"], english.columns["tag"]
    last = dict(zip(words, truth, strict=True))
    check_against_lite([(w, last[w], t) for w, t in zip(words, truth, strict=True)], files)


_values = st.sampled_from(["A", "B", "C", "C", "D", "P", "a", "'X y'", "[]"])
_offsets = st.integers(-3, 3).map(str)
_ranges = st.lists(_offsets | st.tuples(_offsets, _offsets).map("..".join), min_size=1, max_size=3)
_conditions = st.builds(
    "{}:{}@[{}]".format, st.sampled_from(["tag", "wd", "pos"]), _values, _ranges.map(",".join)
)
_templates = st.builds(
    lambda head, body: f"tag:{head}{' <- ' * bool(body)}{' & '.join(body)}.",
    st.sampled_from(HEADS),
    st.lists(_conditions, max_size=3),
)
LISTING = """forall(( member(H, [pos(_), neg(_), app(_)]), clause(H, B) ),
                    ( numbervars(H-B, 0, _), print(H-B), nl ))"""


@given(st.lists(_templates, min_size=5, max_size=12), st.booleans())
def test_both_compilers_write_the_same_clauses(tmp_path_factory, lines, named):
    folder, templates = tmp_path_factory.mktemp("both"), parse_templates("\n".join(lines))
    (folder / "t.pl").write_text("\n".join(map(str, templates) if named else lines))
    python = lite_program(templates, "stored").replace("has_pos(", "pos(")
    (folder / "c.pl").write_text(f":- discontiguous pos/1, neg/1, app/1.\n{python}")
    ours = swipl([LIBRARY, folder / "t.pl"], LISTING)
    assert len(ours) == 3 * len(templates)
    assert ours == swipl([folder / "c.pl"], LISTING)


@pytest.mark.parametrize(
    ("template", "name"),
    [
        ("tag:A>B <- wd:C@[-3..-1] where tag:vb.", "where"),
        ("tag:A>B <- size>=C@[0].", "a comparison"),
        ("tag:A>B <- size<2@[0].", "a comparison"),
        ("tag:A>B <- unique(tag:C@[1]).", "unique(...)"),
        ("tag:A>B <- subsets(tag:C@[1], wd:D@[0]).", "subsets(...)"),
        (r"tag:A>B <- (\+ tag:a@[1]).", "a negation"),
        ("tag:A>B <- tag:{a,b}@[1].", "a set of values"),
        ("tag:A>B <- tag:C@[-1..start].", "a range to an end of the sentence"),
        ("tag:A>B <- tag:C@[1..3] until tag:a.", "a barrier"),
        ("tag:A>B <- same(wd)@[1].", "same(...)"),
        ("tag:A>0 <- tag:C@[1].", "a bare 0 or 1"),
        ("chunk:A>B <- tag:C@[1].", "a head other than tag:Old>New"),
        ("tag:A>B <- length:C@[1].", "a feature with the name of a built-in predicate: length"),
        ("tag:A>B <- tag:C@[x].", "an offset that is no whole number: x"),
        ("tag:A>B <- tag:C.", "a condition other than"),
        ("t(A,B) # tag:A>B <- tag:C@[1].", "a name that does not list each variable once"),
        (AFTER, "a second template of this name: after"),
    ],
)
def test_what_it_cannot_compile_it_refuses_by_name(files, template, name):
    done = run_swipl(files(AFTER + template), "true")
    assert done.returncode
    assert "file0.pl:2:" in done.stderr
    assert f"cannot compile {name}" in done.stderr


def test_it_learns_with_the_output_of_mutbl_compile(cli, files):
    assert cli("compile", "--library").stdout == f"{LIBRARY.resolve()}\n"
    clauses = cli("compile", AFTER).stdout
    assert swipl(files(clauses, facts_of(TOKENS)), "tbl(2)") == ["after(md,nn,dt)"]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([AFTER], "corpus `tag/3' does not exist"),
        ([facts_of(TOKENS)], "Unknown procedure: lite:pos/1"),
        ([AFTER, "tag(md,nn,1)."], "fact `tag(1,md)' does not exist"),
    ],
)
def test_it_says_what_is_missing(files, texts, message):
    assert message in run_swipl(files(*texts), "tbl(2)").stderr


@pytest.mark.parametrize("first", [":- dynamic wd/2, tag/2, tag/3.", ":- discontiguous([tag/3])."])
def test_the_facts_may_be_declared(files, first):
    assert swipl(files(AFTER, f"{first}\n{facts_of(TOKENS)}"), "tbl(2)") == LEARNT


def test_consulting_the_files_again_starts_afresh(files):
    _, templates, facts = loaded = files(AFTER, facts_of(TOKENS))
    goal = f"tbl(2), consult('{templates}'), consult('{facts}'), findall(R, pos(R), Rs), "
    assert swipl(loaded, goal + "length(Rs, N), writeln(N), tbl(2)") == [*LEARNT, "3", *LEARNT]


def test_numbers_are_text_and_a_feature_is_any_predicate(files):
    facts = facts_of([(12, 0, 1), (7, 0, 0)] * 3, atom=str) + "pos(1,a). pos(2,b).\n"
    feature = "size(P, N) :- wd(P, W), atom_length(W, N).\n"
    loaded = files("tag:A>B <- size:C@[0] & wd:12@[0].", facts, feature)
    [rule] = swipl(loaded, "tbl(2)")
    assert rule == "tag:'0'>'1' <- size:'2'@[0] & wd:'12'@[0].  % t1('0','1',2)"


def test_an_objective_is_a_file_like_any_other(files):
    tokens = [("wide", "a", "b")] * 9 + [("wide", "a", "a")] + [("firm", "a", "b")] * 3
    loaded = files("tag:A>B <- wd:C@[0].", facts_of(tokens))
    goal = "turn(2, t1(_,_,W)-_-_), writeln(W)"
    assert swipl(loaded, goal) == ["wide"]
    assert swipl([*loaded, EXAMPLES.parent / "precision.pl"], goal) == ["firm"]
