import pickle
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl import InputError, Rule
from mutbl.language.conditions import At, AtLeast, Below, Equals, Nearest, Unique, Var, offset_range
from mutbl.language.library import built_in_sets, expanded, load_templates
from mutbl.language.numbers import number_in
from mutbl.language.parser import parse_rules, parse_templates
from tests.strategies import any_text, template_sets

_floats = st.floats(allow_nan=False, allow_infinity=False)
_tests = st.one_of(
    st.builds(Equals, any_text, st.none() | any_text),
    st.builds(Unique, st.just("tag"), st.none() | any_text),
    st.builds(AtLeast, any_text.filter("tag".__ne__), _floats),
    st.builds(Below, any_text.filter("tag".__ne__), _floats),
)
_offsets = st.lists(st.integers(-100, 100), min_size=1, max_size=5, unique=True).map(tuple)
_ranges = st.builds(offset_range, st.integers(-9, 9), st.integers(-9, 9))
_conditions = st.builds(At, _tests, _offsets | _ranges) | st.builds(
    Nearest, _tests, _offsets | _ranges, _tests
)
rules = st.builds(Rule, st.none() | any_text, any_text, st.lists(_conditions).map(tuple)).filter(
    lambda rule: rule.source != rule.target
)


@given(rules)
def test_a_printed_rule_parses_to_itself(rule):
    assert parse_rules(str(rule)) == [rule]


@given(template_sets())
def test_printed_templates_parse_to_themselves(text):
    templates = parse_templates(text)
    assert parse_templates("\n".join(map(str, templates))) == templates


@pytest.mark.parametrize(
    "text",
    [
        "tag:vb>nn <- tag:dt@[-1].",
        "tag:rb>jj <- wd:only@[0] & tag:dt@[-1,-2].",
        "tag:_>'0'.",
        "tag:0>'1' <- unique:unique@[0] where unique(tag:a).",
        "tag:'0'>0 <- unique(tag:[]@[-1,1]) where wd:x.",
        "tag:vb>1 <- unique(tag:dt@[-1]) & wd:can@[0].",
        "tag:a>b <- x>=128@[0] & x<-1.5e-7@[1,2] where 'Y'<0.5.",
        "tag:a>b <- wd:x@[-1..-5] where pos:'VB' & tag:[]@[1] & wd:'[]'@[2].",
        "tag:where>subsets <- where:where@[0] where where:where & subsets:a@[1].",
    ],
)
def test_a_rule_prints_as_it_is_written(text):
    assert [str(rule) for rule in parse_rules(text)] == [text]


def test_numbers_and_quotes_are_text():
    text = "/* a\ncomment */ tag:2>'it''s' <- wd:007@[+1] & wd:1.50@[0] & wd:på@[0]. % more"
    [rule] = parse_rules(text)
    assert (rule.source, rule.target) == ("2", "it's")
    assert [each.test.value for each in rule.conditions] == ["007", "1.50", "på"]


def test_a_rule_is_pickled_with_its_action():
    rules = parse_rules("tag:a>1 <- unique(tag:b@[1]) & x<1@[0]. tag:a>0 <- tag:b@[1].")
    assert pickle.loads(pickle.dumps(rules)) == rules
    assert [(r.action, r.source, r.target) for r in rules] == [
        ("reduce", "a", "a"),
        ("delete", "a", "a"),
    ]


def test_the_arrow_and_a_negative_bound_need_no_spaces():
    assert parse_rules("tag:a>b<-x<-3@[0].") == parse_rules("tag:a>b <- x < -3.0 @ [0].")


def test_tests_of_different_kinds_differ():
    tests = [kind("x", Var("C")) for kind in (Equals, AtLeast, Below)]
    assert len(set(tests)) == 3
    assert tests[0] != tests[1] != tests[2]


def test_numbers_as_spreadsheets_write_them():
    assert set(map(number_in, ["-1.5", "-1,5", " -15E-1 ", "\N{MINUS SIGN},15e+1"])) == {-1.5}
    others = ["", "?", "NA", "NaN", "inf", "1e999", "1_0", "1,000.5", "1 2", ".", "-", "\u0663"]
    assert set(map(number_in, others)) == {None}


def test_templates_are_named_by_their_place_unless_that_name_is_taken():
    templates = parse_templates("tag:A>B. t1(B,A) # tag:A>B. tag:_>B.")
    assert [template.name for template in templates] == ["t1x", "t1", "t3"]
    assert templates[1].variables == (Var("B"), Var("A"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tag:A>B <- not ^tag:C@[-1].", "a negation is written"),
        ("tag:A>B <- tag:C@[-1]^, wd:D@[0].", "conditions are joined by &"),
        ("^# my own", "a comment starts with %"),
        ("tag:^{a,b}>c.", "a rule changes one tag or any"),
        ("tag:A>B <- tag:C^[-1].", 'expected "@"'),
        ("tag:A>B <- tag:C@[-1]^", 'expected "&" or "." or "until" or "where"'),
        ("tag:A>B <- tag:C@[^].", 'expected "end" or "start" or an offset'),
        ("tag:A>B <- wd:^'the@[0].", "never closed"),
        ("tag:A>B <- wd:^‘the’@[0].", "straight single quotes"),
        ("^t(A,B) # tag:A>B <- tag:C@[1].", "omits the variable C"),
        ("t(A,B,^X) # tag:A>B.", "each variable of its template once"),
        ("^first # tag:a>b.", "two templates are called first"),
        ("tag:^0>1.", "a bare 0 is reserved"),
        ("tag:^1>B.", "write the tag as '1'"),
        ("tag:_>^1.", "a bare 1 is reserved"),
        ("tag:A>1 <- ^unique(wd:C@[0]).", "tests tag, and no other feature"),
        ("tag:A>^[].", "the edge is no tag"),
        ("tag:A>^A.", "changes nothing"),
        ("upos:A>B. ^xpos:A>B.", "would change xpos, but the target is upos"),
        ("upos:A>B <- ^upos<1@[1].", "a tag is no number"),
        ("tag:A>B <- wd:^_@[0].", "only for the old tag"),
        ("tag:A>B <- ^Word:C@[0].", "write this feature as 'Word'"),
        ("tag:A>B <- wd:C@[1..^999999999999].", "between -100 and 100"),
        (r"tag:A>B <- wd:^'\q'@[0].", "no escape"),
        (r"tag:A>B <- wd:^'\x0\'@[0].", "NUL"),
        (r"tag:A>B <- wd:^'\xd800\'@[0].", "surrogate"),
        ("tag:A>B <- ^subsets().", "the list of conditions is empty"),
        ("tag:A>B <- x^<=1@[0].", "compared with >= or with <"),
        ("tag:A>B <- ^tag<1@[1].", "a tag is no number"),
        ("tag:A>B <- x<^low@[0].", "a finite number or a variable"),
        ("tag:A>B <- x<^1e999@[0].", "a finite number or a variable"),
        ("tag:A>B <- x<C@[0] & ^y<C@[0].", "C is a bound"),
        ("tag:A>B <- ^x<B@[0].", "B is a bound"),
        ("^:- halt.", "syntax error"),
    ],
)
def test_a_mistake_shows_its_line_with_a_caret(line, message):
    with pytest.raises(InputError, match=re.escape(message)) as raised:
        parse_templates("first # tag:b>a.\n" + line.replace("^", ""), "my.templates")
    head, shown, caret = str(raised.value).split("\n")
    assert head.startswith("my.templates:2: ")
    assert (shown[4:], len(caret) - 5) == (line.replace("^", ""), line.index("^"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("% nothing", "no template"),
        ("tag:A>B <- " + " & ".join(["wd:C@[0]"] * 65) + ".", "more than 64 conditions"),
        ("tag:A>B.\n" * 4097, ":4097: more than 4096 templates"),
        ("tag:A>B.\n" * 300_000, "more than 2,000,000 characters"),
    ],
    ids=["none", "conditions", "templates", "characters"],
)
def test_limits(text, message):
    with pytest.raises(InputError, match=message):
        parse_templates(text)


def test_a_rule_has_no_variables():
    with pytest.raises(InputError, match="write the value NN as 'NN'"):
        parse_rules("tag:vb>NN.")


def test_a_list_of_conditions_stands_for_its_subsets():
    subsets = expanded(parse_templates("d(B,C,D) # tag:_>B <- subsets(wd:C@[0], tag:D@[1])."))
    assert [str(template) for template in subsets] == [
        "d_0(B) # tag:_>B.",
        "d_1(B,C) # tag:_>B <- wd:C@[0].",
        "d_2(B,D) # tag:_>B <- tag:D@[1].",
        "d_1_2(B,C,D) # tag:_>B <- wd:C@[0] & tag:D@[1].",
    ]


def test_too_many_subsets_point_to_lazy():
    conditions = ", ".join(f"wd:V{n}@[{n}]" for n in range(40))
    with pytest.raises(InputError, match=r"1,099,511,627,776 templates.*--algorithm lazy"):
        expanded(parse_templates(f"tag:A>B <- subsets({conditions})."))


def test_the_built_in_sets():
    sizes = {name: len(load_templates(name)) for name in built_in_sets()}
    published = {"brill-tags": 11, "brill95": 26, "brill26": 26}
    assert sizes.items() >= published.items()


def test_a_huge_template_file_is_refused_before_it_is_all_read(tmp_path):
    (tmp_path / "t").write_bytes(b"tag:A>B.\n" * 500_000 + b"\0")
    with pytest.raises(InputError, match="more than 2,000,000 characters"):
        load_templates(tmp_path / "t")
