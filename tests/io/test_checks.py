import pytest

from mutbl.corpus.convert import as_corpus
from mutbl.errors import InputError, MutblWarning
from mutbl.io.checks import check_corpus
from mutbl.io.reading import read_corpus

pytestmark = pytest.mark.filterwarnings("error")

TOKENS = [("Owls", "N"), ("hunt", "V"), ("small", "A"), ("mice", "N"), ("here", "R")]


def text(template, sentences=3):
    """{n} counts the tokens, and {s} the sentences."""
    return "\n".join(
        "".join(template.format(w=w, t=t, n=n, s=s) + "\n" for n, (w, t) in enumerate(TOKENS))
        for s in range(sentences)
    )


def conllu(tags, misc="_"):
    return "".join(f"{n}\tw\t_\t{t}\t_\t_\t0\td\t_\t{misc}\n" for n, t in enumerate(tags, 1)) + "\n"


@pytest.mark.parametrize(
    ("text", "message", "cure"),
    [
        (text("{s}-{n}\t{w}\t{t}"), "look like numbers.*_,wd,tag", {"columns": "_,wd,tag"}),
        (text("doc\t{w}\t{t}"), "one word all through.*_,wd,tag", {"columns": "_,wd,tag"}),
        (text("{w}\t{t}\t-"), "only the value '-'.*--target", {"target": "pos"}),
        (text("{w}\t{t}\t{w}"), "looks like words.*--target", {"target": "pos"}),
        (text("{w}\t{t}\tauthor{s}"), "never changes within.*--target", {"target": "pos"}),
        (text("{w}\tB-{t}\t{t}"), "pos has more tags that mark spans", {"target": "pos"}),
        (text("{w} and so on\t{t}"), "like sentences.*--task classify", {"format": "table"}),
        ("a\tX\n.\tY\n" * 1000, r"2,000 tokens.*--sentence-end \.", {"sentence_end": "."}),
        (conllu("NV", "NE=B-X"), "--target misc:NE", {"target": "misc:NE"}),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_doubt_names_the_option_that_settles_it(file, text, message, cure):
    with pytest.warns(MutblWarning, match=message):
        read_corpus(file(text))
    read_corpus(file(text), **cure, **({"columns": "a,b"} if "format" in cure else {}))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\tB-X\nb\tO\n\n" * 3000 + "c\tI-X\nd\tnil\n", "f:9002: the tag 'nil'"),
        ("a/X b/Y\n[c/X d/Y]Z\n", r"f:2: .* '\[c/X'"),
        ("".join(f"w{n}\tt{n}\n\n" for n in range(200)), "looks like words"),
        ("word\tinit\ttag\n" + text("{w}\t{t}\t{t}", 10), "init repeats the target"),
    ],
    ids=lambda value: value[:20],
)
def test_other_doubts(file, text, message):
    with pytest.warns(MutblWarning, match=message):
        read_corpus(file(text))


def test_a_last_column_with_one_value_is_passed_over(file):
    with pytest.warns(MutblWarning, match="remarks has only the value 'ok', so the target is pos"):
        assert read_corpus(file("word,pos,remarks\n" + text("{w},{t},ok"))).target == "pos"


def test_a_first_row_that_may_be_a_header_gets_a_warning(file):
    path = file("2019,2020,kind\n1,2,x\n3,4,y\n")
    with pytest.warns(MutblWarning, match="for a header; if it is a row, give --columns"):
        assert len(read_corpus(path, format="table")) == 2
    assert len(read_corpus(path, format="table", columns="a,b,c")) == 3


def test_sentences_with_untagged_words_are_left_out(file):
    with pytest.warns(MutblWarning, match="2 of the 5 tokens have no UPOS; left out 1 of the 2"):
        assert read_corpus(file(conllu("NV") + conllu("N__"))).columns["upos"] == ["N", "V"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([[(n, word, tag) for n, (word, tag) in enumerate(TOKENS)]], "look like numbers.*dict"),
        ([[("word", "tag"), *TOKENS]], "looks like a header; leave it out"),
        ([TOKENS * 400], "2,000 tokens; give a list for each sentence"),
    ],
)
def test_python_data_is_checked_too(data, message):
    check_corpus(as_corpus([TOKENS]))
    with pytest.warns(MutblWarning, match=message):
        check_corpus(as_corpus(data))


def test_a_flat_list_of_pairs_gets_advice_that_fits():
    with pytest.raises(InputError, match="tokens of one sentence, put them in a list"):
        check_corpus(as_corpus(TOKENS))
