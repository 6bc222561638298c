"""The stream format of CG-3."""

import pytest

from mutbl.corpus import Layout
from mutbl.errors import InputError, MutblWarning
from mutbl.io.reading import read_batches, read_corpus

pytestmark = pytest.mark.filterwarnings("error")

LAYOUT = Layout("columns", ("wd", "tag"), "tag")
STREAM = """<s id="1">
"<The>" static
\t"the" DT
"<tin cans>"
\t"can" N  Pl
\t\t"tin" N Cmp
;\t"can" Gone
\t"cane" N Pl
\t"can" V a|b
: text
<STREAMCMD:FLUSH>
"<">"
  \""" Q
</s>
"<.>"
\t"."

"<?>"
"""
GOLD = '"<a>"\n\t"a" N|Sg\n\t"b" N|Sg\n"<.>"\n\t"." P\n"<b>"\n\t"b" V\n'


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "f").write_text(text, "utf-8")
        return tmp_path / "f"

    return write


def batch_of(path, **options):
    [batch] = read_batches(LAYOUT, path, **options)
    return batch


def test_the_readings_are_the_start(file):
    for corpus in (batch_of(file(STREAM)).corpus, read_corpus(file(STREAM))):
        assert (corpus.format, corpus.target, corpus.lengths) == ("cg3", None, [2, 1, 1, 1])
        assert corpus.columns["wd"] == ["The", "tin cans", '"', ".", "?"]
        assert corpus.columns["init"] == ["DT", r"N Pl|V a\|b", "Q", "_", ""]


@pytest.mark.parametrize("size", [1, 2, None])
def test_with_the_same_tags_nothing_changes(file, size):
    batches = list(read_batches(LAYOUT, file(STREAM), size=size))
    assert len(batches) == {1: 4, 2: 3, None: 1}[size]
    assert "".join(batch.render(batch.corpus.columns["init"]) for batch in batches) == STREAM


def test_only_the_readings_that_are_left_come_back(file):
    text = batch_of(file(STREAM)).render(["DT", r"V a\|b", "", "_", ""])
    gone = ['\t"can" N  Pl', '\t\t"tin" N Cmp', '\t"cane" N Pl', '  """ Q']
    assert text.split("\n") == [line for line in STREAM.split("\n") if line not in gone]


def test_a_new_reading_takes_a_lemma_that_is_there(file):
    text = batch_of(file(STREAM)).render(["DT|X", "N Pl|Y", "Z", "_", "W"])
    for part in ('DT\n\t"the" X\n', 'N Pl\n\t"can" Y\n', '\n  """ Z\n', '"<?>"\n\t"?" W\n'):
        assert part in text


def test_words_without_readings_get_them(file):
    batch = batch_of(file('"<a\\>"\n"<b>"\n'), tags=["N|Sg", "V"])
    assert list(batch.corpus.columns) == ["wd"]
    assert batch.render(["N|Sg", "N|V"]) == '"<a\\>"\n\t"a\\\\" N|Sg\n"<b>"\n\t"b" N\n\t"b" V\n'


def test_one_reading_a_word_is_the_truth_and_not_the_start(file):
    corpus = read_corpus(file(GOLD), sentence_end=".")
    assert corpus.columns == {"wd": ["a", ".", "b"], "tag": ["N|Sg", "P", "V"]}
    assert (corpus.target, corpus.lengths) == ("tag", [2, 1])


@pytest.mark.parametrize(
    ("text", "message", "words"),
    [
        ('"<c>"\n\t"c" V\n\t"c" W\n' + GOLD * 9, "f:1: left out 1 word with several", 27),
        ((GOLD + "\n") * 9000 + '"<c>"\n' * 2, "f:72001: left out 2 words", 27000),
    ],
    ids=["several", "none"],
)
def test_a_few_words_without_one_reading_are_left_out(file, text, message, words):
    with pytest.warns(MutblWarning, match=message):
        corpus = read_corpus(file(text))
    assert (corpus.target, sum(corpus.lengths), len(corpus.columns["tag"])) == ("tag", words, words)


def test_many_such_words_are_left_out_only_on_request(file, cli):
    path = file(GOLD + '\t"b" W\n')
    assert "give --target tag" in cli("learn", path, "-o", "m", status=1).stderr
    assert "f:6: left out 1 word" in cli("learn", path, "--target", "tag", "-o", "m").stderr


def test_readings_after_words_without_any_get_a_message(file):
    with pytest.raises(InputError, match="f:100001: this word has readings"):
        read_corpus(file('"<a>"\n\n' * 50_000 + GOLD))


@pytest.mark.parametrize("marks", ["#1->0", "#1→2 ID:7 R:ref:3", "SELECT:12:name MAP:40"])
def test_marks_are_no_part_of_a_tag_and_are_written_back(file, marks):
    text = f'"<go>"\n\t"go" V @x {marks}\n'
    assert read_corpus(file(text)).columns["tag"] == ["V @x"]
    assert batch_of(file(text)).render(["V @x"]) == text
    assert batch_of(file(text)).render(["N"]) == text.replace("V @x", "N")


def test_a_quote_in_a_new_lemma_is_escaped_if_any_space_follows(file):
    assert batch_of(file('"<"; a>"\n')).render(["N"]) == '"<"; a>"\n\t"\\"; a" N\n'


def test_what_may_be_misread_gets_a_warning(file):
    with pytest.warns(MutblWarning, match="f:8: .* neither a word nor its reading"):
        read_corpus(file(GOLD + '"b" W\n'))
    with pytest.warns(MutblWarning, match="a sentence has 600 words"):
        batch_of(file(GOLD * 200))
    with pytest.warns(MutblWarning, match="each sentence has one word"):
        read_corpus(file(GOLD.replace('\n"<', '\n\n"<').replace("V\n", "V\n\n") * 9))


def test_it_has_no_columns_to_name(file):
    with pytest.raises(InputError, match="no columns to name"):
        read_corpus(file(GOLD), columns="wd,tag")
