from pathlib import Path
from types import SimpleNamespace

import pytest

import mutbl
from mutbl.corpus import Layout
from mutbl.corpus.convert import as_corpus
from mutbl.errors import InputError

CHUNK = Layout("columns", ("wd", "pos", "chunk"), "chunk")
SPAM = Layout("table", ("class", "text"), "class")


@pytest.mark.parametrize(
    ("token", "layout", "names", "target"),
    [
        ("a", None, "wd", None),
        ("a", CHUNK, "wd", None),
        ("a", SPAM, "text", None),
        (("a", "X"), None, "wd,tag", "tag"),
        (["a", "X", "Y"], None, "wd,pos,tag", "tag"),
        (("a", "X"), CHUNK, "wd,pos", None),
        (("a", "X", "Y"), CHUNK, "wd,pos,chunk", "chunk"),
        ({"wd": "a", "ner": "O"}, None, "wd,ner", "ner"),
        ({"class": "ham", "text": ""}, SPAM, "class,text", "class"),
        ({"tag": "X", "Word": "a"}, None, "tag,wd", "tag"),
        ({"token": "a", "POS": "X"}, CHUNK, "wd,pos", None),
        ({"word": "a"}, Layout("columns", ("word", "tag"), "tag"), "word", None),
        (("a", "X"), Layout("columns", ("id", "wd", "pos", "c4", "tag"), "tag"), "wd,tag", "tag"),
        ({"pos": "X", "wd": "a"}, CHUNK, "pos,wd", None),
    ],
)
def test_names_and_target(token, layout, names, target):
    corpus = as_corpus([[token, token], [], [token]], layout)
    assert (",".join(corpus.columns), corpus.target, corpus.lengths) == (names, target, [2, 0, 1])


def test_any_iterables_will_do():
    corpus = as_corpus(zip(words, "XY", strict=True) for words in ["ab", "cd"])
    assert list(corpus) == [[("a", "X"), ("b", "Y")], [("c", "X"), ("d", "Y")]]
    assert as_corpus(corpus) is corpus


def test_no_tokens_have_the_columns_of_the_layout():
    assert list(as_corpus([[]], CHUNK).columns) == list(CHUNK.columns)
    assert len(as_corpus([])) == 0


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("train.tsv", "read_corpus"),
        (Path("train.tsv"), "read_corpus"),
        (None, "a list of sentences, not None"),
        (["Dogs bark"], r"list of tokens.*split\(\), not the string 'Dogs bark'"),
        ([{"wd": "a"}], "list of tokens"),
        ([["a"], [], ["b", b"c"]], "sentence 3, token 2: expected a string or a number, not the"),
        ([[("a", None)]], "the word or the tag is missing"),
        ([[b"a"]], "a string, tuple or dict"),
        ([[()]], "a string, tuple or dict"),
        ([[("a", "X"), ("b",)]], "token 2: expected a tuple of 2"),
        ([[("a", "X"), "by"]], "token 2: expected a tuple of 2"),
        ([[{"wd": "a"}, {"w": "b"}]], "token 2: expected a dict with the keys wd"),
        ([[{1: "a"}]], "keys must name the columns"),
        ([[("a", float("nan"))]], "the tag is missing"),
        ([{"tokens": ["a", "b"], "tags": ["X"]}], "2 tokens, but 1 values of tags"),
        ([["a\0"]], "NUL"),
        ([[("a", "\ud800")]], "surrogate"),
    ],
)
def test_bad_data_gets_a_message(data, message):
    with pytest.raises(InputError, match=message):
        as_corpus(data)


WORDS, TAGS = [["Owls", "hunt"], ["Mice", "hide"]], [["N", "V"], ["N", "V"]]
PAIRS = [list(zip(*lists, strict=True)) for lists in zip(WORDS, TAGS, strict=True)]


class Dataset(list):
    """As much as is used of Hugging Face's class."""

    features = property(lambda _: {"pos": SimpleNamespace(feature=SimpleNamespace(names="NV"))})


@pytest.mark.parametrize(
    "data",
    [
        list(zip(WORDS, TAGS, strict=True)),
        [list(lists) for lists in zip(WORDS, TAGS, strict=True)],
        [tuple(zip(*sentence, strict=True)) for sentence in PAIRS],
        [[list(token) for token in sentence] for sentence in PAIRS],
        tuple(tuple(sentence) for sentence in PAIRS),
        (WORDS, TAGS),
        [
            {"id": "7", "pos": tags, "tokens": words}
            for words, tags in zip(WORDS, TAGS, strict=True)
        ],
        {"tokens": WORDS, "pos": TAGS},
        {"sentence_id": [1, 1, 2, 2], "word": [*WORDS[0], *WORDS[1]], "pos": list("NVNV")},
        Dataset({"tokens": words, "pos": [0, 1]} for words in WORDS),
    ],
)
def test_the_ways_to_hold_words_and_tags(data):
    corpus = as_corpus(data)
    assert list(corpus) == PAIRS
    assert (next(iter(corpus.columns)), corpus.columns[corpus.target]) == ("wd", list("NVNV"))


@pytest.mark.parametrize("layout", [None, Layout("columns", ("wd", "tag"), "tag")])
@pytest.mark.parametrize("second", ["so do mice", "so"])
def test_parallel_lists_of_any_lengths(second, layout):
    data = [(words, ["x"] * len(words)) for words in (["owls", "hunt", "too"], second.split())]
    assert list(as_corpus(data, layout)) == [[(word, "x") for word in words] for words, _ in data]


def test_numbers_become_text():
    assert list(as_corpus([[(3, 0.5, True)]])) == [[("3", "0.5", "True")]]


def test_arrays():
    numpy = pytest.importorskip("numpy")
    for data in (numpy.array(PAIRS), list(numpy.array(PAIRS))):
        assert list(as_corpus(data)) == PAIRS
    assert type(as_corpus([list(numpy.array(["a"]))]).columns["wd"][0]) is str
    table = as_corpus((numpy.array([[1, 2], [3, 4]]), numpy.array([0, 1])))
    assert (list(table), table.format) == ([[("1", "2", "0")], [("3", "4", "1")]], "table")
    assert as_corpus(numpy.array([[1, 2, 0], [3, 4, 1]]), format="table") == table


def test_frames():
    frame = pytest.importorskip("pandas").DataFrame
    words, tags = [*WORDS[0], *WORDS[1]], list("NVNV")
    numbered = frame({"Sentence #": ["S: 1", None, "S: 2", None], "Word": words, "Tag": tags})
    listed = frame({"tokens": WORDS, "tags": TAGS})
    for data in (numbered, listed, [frame(rows, columns=["word", "tag"]) for rows in PAIRS]):
        assert list(as_corpus(data)) == PAIRS
    table = as_corpus(frame({"age": [7.5, None], "ill": [0, 1]}))
    assert (list(table), table.target) == ([[("7.5", "0")], [("", "1")]], "ill")
    assert list(as_corpus(numbered, format="table").columns) == list(numbered.columns)


def test_chunk_trees():
    tree = pytest.importorskip("nltk").Tree
    sentence = tree("S", [tree("NP", [("An", "DT"), ("owl", "NN")]), ("hunts", "VBZ")])
    expected = [("An", "DT", "B-NP"), ("owl", "NN", "I-NP"), ("hunts", "VBZ", "O")]
    assert list(as_corpus([sentence])) == [expected]


@pytest.mark.parametrize("token", [("a", "X"), ("a", "X", "old"), {"wd": "a", "pos": "X"}])
def test_what_a_model_has_tagged_is_a_corpus(token):
    corpus = as_corpus([[(token, "O")]], CHUNK)
    assert (list(corpus), corpus.target) == ([[("a", "X", "O")]], "chunk")


def test_the_format_of_a_task_names_the_columns():
    assert as_corpus([[("A", "hi", "greet")]], format="dialogue").target == "act"
    assert list(as_corpus([[{"word": "a", "c": "X"}]], format="table").columns) == ["word", "c"]
    assert list(as_corpus([[{"word": "a", "c": "X"}]], keep=["word"]).columns) == ["word", "c"]


def test_a_list_of_two_tuples_is_two_tokens():
    data = [[("", "B-a"), ("", "B-")]]
    assert list(as_corpus(data)) == data


def test_a_frame_is_tagged_by_its_rows_and_not_by_the_names_of_its_columns():
    frame = pytest.importorskip("pandas").DataFrame({"word": ["owls", "hunt"]})
    model = mutbl.learn([[("owls", "N"), ("hunt", "V")]], unknown_words="commonest", folds=1)
    assert model.tag(frame) == [({"word": "owls"}, "N"), ({"word": "hunt"}, "V")]


def test_x_and_y_follow_the_layout():
    corpus = as_corpus(([["hello"], ["win"]], ["ham", "spam"]), SPAM)
    assert corpus.columns == {"class": ["ham", "spam"], "text": ["hello", "win"]}
