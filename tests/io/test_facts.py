"""A corpus of Prolog facts."""

import pytest

import mutbl
from mutbl import InputError, read_corpus
from mutbl.language.quoting import quote

pytestmark = pytest.mark.filterwarnings("error")

PAPER = "wd(1,we). tag(1,pn). tag(pn,pn,1).\nwd(2,fish). tag(2,nn). tag(nn,vb,2).\n"
RULE = "tag:A>B <- tag:C@[-1]."


def test_any_order_with_comments_and_quotes(file):
    text = r"""/* Two sentences.
       :- not code. */
    tag(nn, 'V%B', 2).  tag('.','.',3). tag(uh,uh,7). tag(pn,pn,1). % wd(9,no).
    size(7, 2.5). size(1,-2).
    wd(7,'it''s \\ \'x\''). wd(3,.). wd( 2 , /* here */ åka
      ).
    wd(1,"We").
    """
    corpus = read_corpus(file(text))
    assert (corpus.format, corpus.target, corpus.lengths) == ("prolog", "tag", [3, 1])
    assert corpus.columns == {
        "wd": ["We", "åka", ".", "it's \\ 'x'"],
        "size": ["-2", "", "", "2.5"],
        "init": ["pn", "nn", ".", "uh"],
        "tag": ["pn", "V%B", ".", "uh"],
    }


def test_a_long_text_needs_no_sentences_and_may_be_grouped_by_predicate(file):
    words = "".join(f"wd({n},{'end' if n % 1000 == 0 else 'so'}).\n" for n in range(1, 4001))
    path = file(words + "".join(f"tag(a,{'ab'[n % 2]},{n}).\n" for n in range(1, 4001)))
    assert read_corpus(path).lengths == [4000]
    assert read_corpus(path, sentence_end="end").lengths == [1000] * 4


def test_a_predicate_may_number_the_sentences(file):
    assert read_corpus(file(PAPER + "sentence(1,1). sentence(2,2).")).lengths == [1, 1]


def test_lite_learns_the_rules_that_it_learns_from_columns(file, english):
    tokens = [token for sentence in english[:60] for token in sentence]
    rows = [(word, "NN" if tag.startswith("VB") else tag, tag) for word, tag in tokens]
    facts = "".join(
        f"wd({n},{quote(word)}). tag({n},{quote(now)}). tag({quote(now)},{quote(tag)},{n}).\n"
        for n, (word, now, tag) in enumerate(rows, 1)
    )
    columns = "".join("\t".join(row) + "\n" + "\n" * (row[0] == ".") for row in rows)
    one, other = read_corpus(file(facts, "a")), read_corpus(file(columns), columns="wd,init,tag")
    rules = [mutbl.learn(each, algorithm="lite", max_rules=4).rules for each in (one, other)]
    assert rules[0] == rules[1]
    assert len(rules[0]) == 4


def test_tagging_changes_the_current_tags_and_keeps_the_true_ones(file, cli):
    cli("learn", file(PAPER), "--templates", file(RULE, "t"), "--threshold", 1, "-o", "m")
    assert "100.00%" in cli("eval", "m", "f").stdout
    assert cli("tag", "m", "f").stdout == PAPER.replace("nn", "vb")
    new = "wd(1,'I'). wd(2,ski). % hm\ntag(1,pn). tag(2,nn).\n"
    assert cli("tag", "m", stdin=new).stdout == new.replace("nn", "vb")
    assert "no column tag" in cli("eval", "m", "-", stdin=new, status=1).stderr


def test_lone_tags_are_true_and_bare_words_get_facts(file, cli):
    cli("learn", file("wd(1,we). tag(1,'PN'). wd(2,fish). tag(2,vb)."), "-o", "m")
    tagged = cli("tag", "m", stdin="wd(1,we). % hm\nwd(2,fish).\n").stdout
    assert tagged == "wd(1,we). tag(1,'PN'). % hm\nwd(2,fish). tag(2,vb).\n"


@pytest.mark.parametrize("format", [(), ("--format", "prolog")])
@pytest.mark.parametrize("code", [":- tell(ran), told.", "?- tell(ran).", "wd(3,a) :- tell(ran)."])
@pytest.mark.parametrize(("before", "line"), [("% facts\n", 2), (PAPER, 3)])
def test_code_is_refused_and_never_run(file, cli, tmp_path, code, before, line, format):
    file(f"{before}{code}\nwd(4,b). tag(b,b,4).\n")
    message = cli("learn", "f", *format, "--algorithm", "lite", "-o", "m", status=1).stderr
    assert f"f:{line}: {code!r} is a directive or a clause with a body" in message
    assert [path.name for path in tmp_path.iterdir()] == ["f"]


def test_a_directive_can_be_skipped(file):
    assert read_corpus(file(":- dynamic wd/2.\n" + PAPER), skip=":-").lengths == [2]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("wd(3,The).", "The is a variable"),
        ("wd(3,f(x)).", "expected a fact"),
        ("wd(3,'open).", "expected a fact"),
        ("wd(3,a)", "expected a fact"),
        (r"wd(3,'\q').", "is no escape"),
        (r"wd(3,'\x0\').", "NUL"),
        ("size(2).", "size/1 is neither"),
        ("wd(2,fowl).", "position 2 has two facts of wd/2"),
        ("wd(3,a).", "position 3 has no tag/3"),
        ("pos(3,a).", "position 3 has no wd/2"),
        ("wd(3,a). tag(3,x). tag(y,y,3).", "another current tag"),
    ],
)
def test_a_fault_is_named_with_its_line(file, more, message):
    with pytest.raises(InputError, match=f"f:3: .*{message}"):
        read_corpus(file(PAPER + more))
