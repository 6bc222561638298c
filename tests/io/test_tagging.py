import csv
import io
import sys
import tracemalloc
import warnings
from contextlib import suppress
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.corpus import Layout
from mutbl.errors import InputError, MutblWarning
from mutbl.io.formats import FORMATS
from mutbl.io.formats.conllu import COLUMNS as CONLLU_COLUMNS
from mutbl.io.reading import read_batches, read_corpus
from mutbl.io.row_reader import RowReader

pytestmark = pytest.mark.filterwarnings("error::mutbl.errors.MutblWarning")

POS = Layout("columns", ("wd", "tag"), "tag")
CHUNK = Layout("columns", ("wd", "pos", "tag"), "tag")
MIDDLE = Layout("columns", ("wd", "pos", "lemma"), "pos")
UD = Layout("conllu", CONLLU_COLUMNS, "upos")
ACTS = Layout("dialogue", ("speaker", "utterance", "act"), "act")
PLAY = Layout("table", ("Sky", "Wind", "Play"), "Play")
NUMBERED = Layout("columns", ("id", "wd", "tag"), "tag")
SLASHES = Layout("slash", ("wd", "pos", "tag"), "tag")
ROWS = Layout("parallel", ("wd", "tag"), "tag")
HEADLESS = Layout("table", ("c1", "c2", "class"), "class")
SPAM = Layout("table", ("text", "class"), "class")

SPACES = " \t\n\u1680\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
TAGS = ("X", "Y", "Z", "DT", "NN", "CD", "x", "ask", "at", "nn", "vb")

TREE = (
    "# text = du\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "1\tde\tde\t{0}\tP\t_\t2\tcase\t_\t_\n2\tle\tle\t{0}\tD\t_\t0\troot\t_\tA=b c\n"
    "2.1\tx\t_\tX\t_\t_\t_\t_\t_\t_\n\n"
)


def as_input(text):
    return mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


def batches(text, layout, **options):
    with as_input(text):
        return list(read_batches(layout, "-", **{"tags": TAGS, **options}))


def tagged(text, layout, tag="T", **options):
    found = batches(text, layout, **options)
    return "".join(batch.render([tag] * sum(batch.corpus.lengths)) for batch in found)


def sentences(found):
    return [sentence for batch in found for sentence in batch.corpus]


@pytest.mark.parametrize("size", [1, 3000, None])
@pytest.mark.parametrize(
    ("layout", "text", "expected"),
    [
        (POS, "", ""),
        (PLAY, "\n \n", "\n \n"),
        (POS, "Hello\n", "Hello/T\n"),
        (POS, "Dogs bark\n", "Dogs/T bark/T\n"),
        (POS, "Hello, world\n", "Hello,/T world/T\n"),
        (POS, "I love NYC", "I/T love/T NYC/T"),
        (CHUNK, "Dogs bark\n", "Dogs/T bark/T\n"),
        (UD, "Dogs bark\nCats sleep\n", "Dogs/T bark/T\nCats/T sleep/T\n"),
        (CHUNK, "a b .\nc d .\n", "a/T b/T ./T\nc/T d/T ./T\n"),
        (POS, "and/or 3/4\n", "and/or/T 3/4/T\n"),
        (POS, "Thanks ,\nThanks ,\n", "Thanks/T ,/T\nThanks/T ,/T\n"),
        (POS, "MIX IT UP\nAND GO ON\n", "MIX/T IT/T UP/T\nAND/T GO/T ON/T\n"),
        (POS, "a;X\n;;;\n.;;\nb;Y\nc;Z\n", "a;T\n;;T\n.;T\nb;T\nc;T\n"),
        (CHUNK, "a b c\nd e f\n", "a/T b/T c/T\nd/T e/T f/T\n"),
        (CHUNK, "a at\nb nn\n", "a at T\nb nn T\n"),
        (POS, "TCP/IP\n", "TCP/IP/T\n"),
        (POS, "# 1 is  it\r\n\r\n yes ", "#/T 1/T is/T  it/T\r\n\r\n yes/T "),
        (POS, "a/DT  3/4/CD\n", "a/T  3/4/T\n"),
        (CHUNK, "a/DT b/NN\n", "a/DT/T b/NN/T\n"),
        (UD, "a\n#\n\nb\n", "a\tT\n#\tT\n\nb\tT\n"),
        (POS, "\na\tX\r\nb\t_\n\n\nc\t\r", "\na\tT\r\nb\tT\n\n\nc\tT\r"),
        (POS, "a\t\n" * 999 + "b\tX\n", "a\tT\n" * 999 + "b\tT\n"),
        (POS, "-DOCSTART- O\n\na   X \nbcd Y \n", "-DOCSTART- O\n\na   T \nbcd T \n"),
        (POS, "a at\nb nn\nc vb\n\nd at\ne nn\n", "a T\nb T\nc T\n\nd T\ne T\n"),
        (POS, 'My list;\n;\nWord;Tag\n";";"X"\nb;Y\n', 'My list;\n;\nWord;Tag\n";";"T"\nb;T\n'),
        (CHUNK, "a DT\nb NN\n", "a DT T\nb NN T\n"),
        (CHUNK, "a DT \nb NN \n", "a DT T\nb NN T\n"),
        (CHUNK, "word,pos\na,DT\n,\nb,NN\n", "word,pos,tag\na,DT,T\n,\nb,NN,T\n"),
        (MIDDLE, "dogs\tdog\n", "dogs\tT\tdog\n"),
        (UD, TREE.format("_") * 2, TREE.format("T") * 2),
        (POS, TREE.format(""), TREE.format("T")),
        (ACTS, "A|hi there\nB|so\n\nA|no\n", "A|hi there|T\nB|so|T\n\nA|no|T\n"),
        (ACTS, "A|hi|\nB| a|b | ask\n", "A|hi|T\nB| a|b | T\n"),
        (PLAY, 'Wind;Sky\n"a\r\nb";\n\nc;d\n', 'Wind;Sky;Play\n"a\r\nb";;T\n\nc;d;T\n'),
        (PLAY, "Play,Sky,Wind\n,a,b\nno,c,d", "Play,Sky,Wind\nT,a,b\nT,c,d"),
        (SPAM, "text\nbuy now\ntext\n", "text,class\nbuy now,T\ntext,T\n"),
        (SPAM, "text\nwell, no\nyes, so\n", "text\tclass\nwell, no\tT\nyes, so\tT\n"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else value.format,
)
def test_only_the_target_changes(layout, text, expected, size):
    assert tagged(text, layout, size=size) == expected


def test_a_batch_has_a_target_only_if_the_file_has():
    assert batches("a\tX\n", POS)[0].corpus.target == "tag"
    assert batches("a\tX\n", CHUNK)[0].corpus.target is None


def test_columns_that_could_be_text_get_a_warning():
    text = "a at\nb nn\nc vb\n"
    with pytest.warns(MutblWarning, match="--format columns"):
        assert tagged(text, POS, tags=["N"]) == "a/T at/T\nb/T nn/T\nc/T vb/T\n"
    assert tagged(text, POS) == "a T\nb T\nc T\n"


def test_a_padded_title_is_no_token_to_tag():
    with pytest.warns(MutblWarning, match="title"):
        assert tagged("My talk||\n||\nA|hi|x\n", ACTS) == "My talk||\n||\nA|hi|T\n"


def test_a_tag_is_quoted_or_else_reported():
    assert tagged("a,X\nb,Y\n", POS, tag=",") == 'a,","\nb,","\n'
    with pytest.warns(MutblWarning, match="'B C' is not one field"):
        tagged("a X\nb Y\n", POS, tag="B C")


def test_each_token_needs_a_tag():
    with pytest.raises(InputError, match="1 tags cannot go to 2 tokens"):
        batches("a b", POS)[0].render(["T"])


def test_tagged_conllu_loads():
    [tree] = pytest.importorskip("conllu").parse(tagged(TREE.format("_"), UD))
    assert [token["upos"] for token in tree] == ["_", "T", "T", "X"]
    assert tree.metadata == {"text": "du"}


@pytest.mark.parametrize("sentence", ["a\tX\nb\tY\n\n", "a,X\r\nb,Y\r\n,\r\n", "a/X b/Y\n"])
def test_batches_are_whole_sentences_of_about_the_size(sentence):
    found = batches(sentence * 1000, POS, size=100)
    assert sentences(found) == [[("a", "X"), ("b", "Y")]] * 1000
    assert all(50 <= sum(batch.corpus.lengths) <= 150 for batch in found[:-1])


def test_memory_does_not_grow_with_the_file(tmp_path):
    def peak(count):
        (tmp_path / "f").write_text("".join(f"w{n}\tX\nb\tY\n\n" for n in range(count)))
        tracemalloc.start()
        try:
            assert (
                sum(len(batch.corpus) for batch in read_batches(POS, tmp_path / "f", tags="XY"))
                == count
            )
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(100_000) < 1.5 * peak(20_000)


def values(without):
    """Any text that needs no padding."""
    letters = st.characters(codec="utf-8", exclude_characters="\0\r\ufeff" + without)
    text = st.text(letters | st.sampled_from(sorted(set('",;|#_ \n') - set(without))), min_size=1)
    return text.filter(lambda value: value == value.strip(" \t"))


def corpora(word, tag):
    """The first token is plain, so that the file has no header and no quoting."""
    rest = st.lists(st.lists(st.tuples(word, tag), min_size=1, max_size=4), max_size=4)
    return rest.map(lambda found: [[("a", "X"), ('"', "Y")], *found])


def check_round_trip(text, expected, layout, size, format):
    with as_input(text), warnings.catch_warnings(action="ignore"):
        assert list(read_corpus("-", format=format)) == expected
        found = batches(text, layout, size=size, format=format, target="tag")
    assert sentences(found) == expected
    assert "".join(batch.render(batch.corpus.columns["tag"]) for batch in found) == text


@given(corpora(values("\t\n"), values("\t\n")), st.sampled_from(["\n", "\r\n", "\r"]))
def test_any_unicode_survives_tabs(corpus, end):
    text = end.join("".join(f"{word}\t{tag}{end}" for word, tag in rows) for rows in corpus)
    check_round_trip(text, corpus, POS, 2, None)


@given(corpora(values(SPACES), values(SPACES + "/")))
def test_any_unicode_survives_slashes(corpus):
    text = "\n".join(" ".join(map("/".join, sentence)) for sentence in corpus)
    check_round_trip(text, corpus, POS, 2, "slash")


@given(corpora(values(""), values("\n")), st.sampled_from(",;\t"), st.sampled_from([0, 1]))
def test_any_unicode_survives_a_table(corpus, mark, quoting):
    rows = [row for sentence in corpus for row in sentence]
    text = io.StringIO()
    csv.writer(text, delimiter=mark, quoting=quoting).writerows([("wd", "tag"), *rows])
    layout = Layout("table", ("wd", "tag"), "tag")
    check_round_trip(text.getvalue(), [[row] for row in rows], layout, 1, "table")


def outcome(text, layout, **options):
    with warnings.catch_warnings(action="ignore"):
        try:
            return sentences(batches(text, layout, **options)), tagged(text, layout, **options)
        except InputError as error:
            return str(error)


@st.composite
def nearly_regular(draw):
    """A clean file with a few scraps put in anywhere."""
    mark = draw(st.sampled_from("\t ,;"))
    starts = ["a~X\nb~Y\n\n", "word~tag\na~X\n\n", "a\nb\n\n", "a~X~Y\n", TREE.format("X")]
    starts += ["1~a~X\n2~b~Y\n", "0~a~X\n1~b~Y\n\n", "sentence~word~tag\n1~a~X\n2~b~Y\n2~c~Y\n"]
    text = draw(st.sampled_from(starts)) * 3
    scraps = st.sampled_from([*'~\n\r\t "#1', "# ", "\n\n", '""', "-DOCSTART-", "# a = b\n"])
    for scrap in draw(st.lists(scraps, max_size=3)):
        place = draw(st.integers(0, len(text)))
        text = text[:place] + scrap + text[place:]
    return text.replace("~", mark)


@given(nearly_regular(), st.sampled_from([POS, CHUNK, MIDDLE, UD]), st.sampled_from([1, None]))
def test_the_fast_way_agrees_with_the_general_one(text, layout, size):
    fast = outcome(text, layout, size=size)
    with mock.patch.object(RowReader, "parse", RowReader.parse_rows):
        assert outcome(text, layout, size=None) == fast


@given(st.text('aX1_/|,;"# \t\r\n'), st.sampled_from([None, *FORMATS]))
def test_the_size_of_batches_changes_nothing(text, format):
    assert outcome(text, POS, format=format, size=1) == outcome(text, POS, format=format, size=None)


@pytest.mark.parametrize(
    ("layout", "text", "expected"),
    [
        (POS, "1\tOwls\n2\thunt\n\n1\tI\n", "1\tOwls\tT\n2\thunt\tT\n\n1\tI\tT\n"),
        (POS, "1\tOwls\tX\n2\thunt\tY\n", "1\tOwls\tT\n2\thunt\tT\n"),
        (POS, "1\tCD\n2\tCD\n", "1\tT\n2\tT\n"),
        (POS, "sent_id,token\n4,Owls\n5,hunt\n", "sent_id,token,tag\n4,Owls,T\n5,hunt,T\n"),
        (POS, "<s n='1'>\nOwls\n<g/>\n!\n</s>\n", "<s n='1'>\nOwls\tT\n<g/>\n!\tT\n</s>\n"),
        (POS, "Owls_X hunt_Y\n", "Owls_T hunt_T\n"),
        (POS, "my_name your_name\n", "my_name/T your_name/T\n"),
        (POS, "Owls\u3000hunt\xa0on\n", "Owls/T\u3000hunt\xa0on/T\n"),
        (POS, '{"tokens":["a"],"n":1}\n', '{"tokens":["a"],"n":1,"tag":["T"]}\n'),
        (NUMBERED, "Owls\tX\nhunt\tY\n", "Owls\tT\nhunt\tT\n"),
        (NUMBERED, "Owls\nhunt\n", "Owls\tT\nhunt\tT\n"),
        (SLASHES, "The/DT owl/NN\n", "The/DT/T owl/NN/T\n"),
        (SLASHES, "The/DT/X owl/NN/Y\n", "The/DT/T owl/NN/T\n"),
        (ROWS, "text\nOwls hunt , too\n", "text\ttag\nOwls hunt , too\tT T T T\n"),
        (HEADLESS, "1.5,3\n2.5,4\n", "1.5,3,T\n2.5,4,T\n"),
        (
            Layout("conllu", ("id", "wd", "ner"), "ner"),
            "# global.columns = FORM ID\ndu\t1-2\nde\t1\nle\t2\n",
            "# global.columns = FORM ID NER\ndu\t1-2\t_\nde\t1\tT\nle\t2\tT\n",
        ),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else value.format,
)
def test_other_layouts_lose_nothing(layout, text, expected):
    assert tagged(text, layout) == tagged(text, layout, size=1) == expected


def test_a_column_is_overwritten_only_on_evidence():
    text = "a7\tOwls\nb2\thunt\n"
    with pytest.warns(MutblWarning, match="column 2 .* is kept.*--target tag"):
        assert tagged(text, POS) == "a7\tOwls\tT\nb2\thunt\tT\n"
    assert tagged(text, POS, tags=["Owls", "hunt"]) == "a7\tT\nb2\tT\n"
    assert tagged(text, POS, target="tag") == "a7\tT\nb2\tT\n"
    assert tagged("word\ttag\n" + text, POS) == "word\ttag\na7\tT\nb2\tT\n"


def test_a_lone_header_is_no_token():
    with pytest.warns(MutblWarning, match="took 'word' for a header"):
        assert tagged("word\nMy\nword\n", POS) == "word\ttag\nMy\tT\nword\tT\n"
    assert tagged("Words\nfail\n", POS) == "Words\tT\nfail\tT\n"


def test_tags_from_elsewhere_go_where_conllu_has_their_like():
    row = "1\tOwls\towl\tNOUN\t{}\t_\t0\troot\t_\t{}\n".format
    assert tagged(row("NN", "_"), POS) == row("T", "_")
    with pytest.warns(MutblWarning, match="misc:tag"):
        assert tagged(row("_", "A=b"), POS, tags=["B-X", "O"]) == row("_", "A=b|tag=T")


@pytest.mark.parametrize(
    ("before", "after"), [("A=b|NE=O|C=d", "A=b|NE=T|C=d"), ("_", "NE=T"), ("A", "A|NE=T")]
)
def test_only_one_key_of_misc_changes(before, after):
    layout = Layout("conllu", (*CONLLU_COLUMNS, "misc:NE"), "misc:NE")
    row = "1\tOwls\towl\tNOUN\t_\t_\t0\troot\t_\t{}\n".format
    assert tagged(row(before), layout) == row(after)


PIECES = st.sampled_from(
    [*"\t\t\t\n\n\n  ,;|/_.#12", "\n\n", "X", "Y", "word", "<s>\n", "sentence", "EOS"]
)


@st.composite
def anything(draw):
    """Even rows with a few scraps put in, or scraps alone. Each @ stands for a word."""
    if draw(st.booleans()):
        return "".join(draw(st.lists(PIECES | st.just("@"), max_size=25)))
    cells = draw(st.lists(st.sampled_from(["@", "@", "X", "_", "{}"]), min_size=1, max_size=4))
    mark, end = draw(st.sampled_from("\t ,;|/_")), draw(st.sampled_from("\n "))
    text = end.join(
        mark.join(cells).replace("{}", str(n + 1)) for n in range(draw(st.integers(1, 6)))
    )
    for scrap in draw(st.lists(PIECES, max_size=2)):
        place = draw(st.integers(0, len(text)))
        text = text[:place] + scrap + text[place:]
    return text


@given(anything(), st.sampled_from([POS, CHUNK, MIDDLE, UD, ACTS, NUMBERED, SLASHES, ROWS]))
def test_every_word_is_in_the_output(text, layout):
    words = [f"w{chr(97 + number)}w" for number in range(text.count("@"))]
    text = text.replace("@", "{}").format(*words)
    with warnings.catch_warnings(action="ignore"), suppress(InputError):
        assert [word for word in words if word not in tagged(text, layout)] == []


def test_several_columns_of_conllu_are_filled_at_once():
    [batch] = batches(TREE.format("_"), UD)
    values = {"upos": "AB", "lemma": ["x", ""], "feats": ["Z=z", "_"], "feats:Case": ["Nom", "_"]}
    lines = batch.render(values, [[("A", 1)], []]).split("\n")
    assert lines[2:4] == [
        "1\tde\tx\tA\tP\tCase=Nom|Z=z\t2\tcase\t_\tTop=A:1.0000",
        "2\tle\t_\tB\tD\t_\t0\troot\t_\tA=b c|Top=-",
    ]
    assert lines[:2] + lines[4:] == [line for line in TREE.split("\n") if "{0}" not in line]
    with pytest.raises(InputError, match="no column ner"):
        batch.render({"ner": "AB"})
    with pytest.raises(InputError, match="only conllu"):
        batches("a b", POS)[0].render({"upos": "AB"})


def test_choices_go_beside_a_column_that_is_added():
    [batch] = batches("word,pos\na,DT\n", CHUNK)
    assert batch.render("T", [[("T", 1)]], top=2).split() == [
        "word,pos,tag,tag_1,p_1,tag_2,p_2",
        "a,DT,T,T,1.0000,_,_",
    ]
    [batch] = batches("# global.columns = ID FORM MISC\n1\ta\t_\n", POS)
    assert batch.render("T", [[("T", 1)]]).endswith("MISC TAG\n1\ta\tTop=T:1.0000\tT\n")
