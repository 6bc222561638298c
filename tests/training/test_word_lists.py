"""--dictionary: how a word list is read, and what it does to each first guess."""

import pytest

import mutbl
from mutbl.lexicon.dictionary import examples_in
from mutbl.model.model import stage_of
from mutbl.progress import notes_to
from mutbl.training.options import Options
from mutbl.training.start import start_of
from mutbl.training.word_lists import word_list
from tests.conftest import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore:.*(add nothing|lacks these tags|is kept)")

TEXT = mutbl.Corpus({"wd": ["é", "runs", "#"], "tag": ["NOUN", "VERB", "X"]}, [3], "tag")
GUESSES = [{}, {"weights": False}, {"unknown_words": "clues"}, {"initial": "markov"}]
GUESSES += [{"unknown_words": "commonest"}, {"initial": "markov", "unknown_words": "clues"}]


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "list").write_text(text, "utf-8")
        with notes_to((notes := []).append):
            found = word_list(tmp_path / "list", TEXT, ["tag"])
        return found.tags, found.lemmas, notes[0].partition("read as ")[2]

    return read


def rows_of(corpus, *names):
    return sorted({*zip(*map(corpus.columns.get, ("wd", *names)), strict=True)})


@pytest.mark.parametrize(
    "text", ["can NOUN X\n", "can\tNOUN X\r\n", "# a note\ncan X\n\ncan\tNOUN"]
)
def test_a_word_and_its_tags(read, text):
    assert read(text) == ({"can": ("NOUN", "X")}, [], "a word and its tags")


def test_rows_with_lemmas(read):
    found = {"ran": ("VERB",), "up": ("X",)}, [("ran", "VERB", "run")]
    assert read("word tag lemma\nran VERB run\nup X") == (*found, "word, tag and lemma")
    assert read("ran\trun\tVERB\nup\t_\tX") == (*found, "word, lemma and tag")


def test_odd_words(read):
    tags, _, _ = read("New York\tNOUN\n# X\ne\u0301 X\n")
    assert list(tags) == ["#", "New York", "é"]


def test_a_tag_that_the_corpus_lacks_is_no_lemma(read):
    with pytest.warns(mutbl.MutblWarning, match=r"list: the corpus lacks these tags.*'INTJ' \(1\)"):
        assert read("well NOUN INTJ")[0] == {"well": ("INTJ", "NOUN")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "list lists no words"),
        ("a X\nb\n", "list:2: expected a word and at least one tag"),
        ("a,X\n", "put tabs or spaces between them"),
        ("# text = a\n1\ta\ta\tX" + "\t_" * 6, "list:2: this is a treebank"),
        ("a X a\nb X b\nc X c d", "list:3: most lines have word, tag and lemma"),
    ],
)
def test_bad_files(read, text, message):
    with pytest.raises(mutbl.InputError, match=message):
        read(text)


@pytest.mark.parametrize("given", [3, ["a"], {"a": 1}, {"a": [None]}, [("a", "")], {"a": []}])
def test_bad_python_data(given):
    with pytest.raises(mutbl.InputError, match="dictionary"):
        mutbl.learn(TEXT, dictionary=given)


def test_doubts(english):
    with pytest.warns(mutbl.MutblWarning, match="list all the tags of a word"):
        word_list(dict.fromkeys(english.columns["wd"], "NN"), english, ["tag"])
    with pytest.warns(mutbl.MutblWarning, match="--dictionary has no effect"):
        mutbl.learn(TEXT, dictionary={"a": "X"}, initial="constant", templates="brill-tags")


@pytest.mark.parametrize("options", GUESSES, ids=str)
def test_it_removes_errors_and_is_stored(english, options, tmp_path):
    text, words, test = english[:30], rows_of(english[30:], "tag"), english[250:]
    before = mutbl.learn(text, max_rules=0, folds=2, **options)
    after = mutbl.learn(text, max_rules=0, folds=2, dictionary=words, **options)
    assert 1 - after.accuracy(test) < 0.6 * (1 - before.accuracy(test))
    after.save(tmp_path / "m")
    assert (tmp_path / "m").read_text().startswith("mutbl model 3")
    assert mutbl.load(tmp_path / "m") == after
    assert mutbl.load(tmp_path / "m").tag_sents(test) == after.tag_sents(test)
    word = next(word for word, _ in words[::-1] if word not in text.columns["wd"])
    assert "dictionary" in after.explain([word])[0].origin


def test_it_is_in_every_fold_and_is_no_text(english):
    text, words = english[:20], rows_of(english, "tag")
    plain, listed = (start_of(text, Options(dictionary=each)) for each in (None, words))
    assert plain.text.unknown != [] == listed.text.unknown
    assert set(listed.text.cells(["known"])["known"]) == {"yes"}
    one, other = (start.stage.features.lexicon for start in (plain, listed))
    assert (one.counts, one.trigram_model) == (other.counts, other.trigram_model)


def test_it_extends_a_known_word(english):
    model = mutbl.learn(english[:20], dictionary={"the": "NN"}, task="cg", max_rules=0)
    assert model.tag(["the"]) == [("the", "DT|NN")]


def test_a_lopsided_list_teaches_no_spelling():
    seen = {"a": {"N": 1}, "b": {"V": 9}}
    assert examples_in({"c": ("N",), "d": ("N",)}, seen) == {}
    assert list(examples_in({"a": ("N",), "c": ("N",), "d": ("V",)}, seen)) == ["c", "d"]


def test_a_later_run_keeps_it_and_adds_to_it(english):
    first = mutbl.learn(english[:20], dictionary={"zug": "DT"}, max_rules=0)
    later = mutbl.learn(english[:20], start_from=first, dictionary={"zug": "NN", "zag": "UH"})
    assert stage_of(later).features.lexicon.dictionary == {"zug": ("DT", "NN"), "zag": ("UH",)}
    assert later.tag(["zag"]) == [("zag", "UH")]


@pytest.mark.needs("treebank")
@pytest.mark.parametrize(("column", "tag"), [("upos", "VERB"), ("xpos", "VBD")])
def test_the_stages_of_a_treebank(treebank, column, tag, tmp_path):
    words = [*rows_of(treebank[20:], column, "lemma"), ("zug", tag, "zigen")]
    options = {"max_rules": 0, "folds": 2, "dictionary": words}
    model = mutbl.learn(treebank[:20], target="upos,xpos,lemma", **options)
    model.save(tmp_path / "m")
    [[word]] = mutbl.load(tmp_path / "m").annotate("zug")
    assert (word[column], word["lemma"]) == (tag, "zigen")
    assert mutbl.load(tmp_path / "m") == model
    alone = mutbl.learn(treebank[:20], target="lemma", **options)
    assert alone.tag(["zug"]) == [("zug", "zigen")]


@pytest.mark.needs("treebank")
def test_the_folds_of_the_lemmas_have_it(treebank):
    words = rows_of(treebank, "upos", "lemma")
    start = start_of(treebank[:20], Options(target="lemma", dictionary=words))
    assert set(start.text.cells(["listed"])["listed"]) == {"yes"}
    with pytest.warns(mutbl.MutblWarning, match="--dictionary has no effect"):
        mutbl.learn(treebank[:5], target="xpos,lemma", dictionary={"a": "DET"}, max_rules=0)


def test_the_command_shows_its_guess(cli, tmp_path):
    (tmp_path / "words").write_text("cans NNS can\n")
    learn = "learn", EXAMPLES / "test.txt", "--dictionary", "words", "--max-rules=0", "-o"
    assert "1 word, for tag, read as word, tag and lemma" in cli(*learn, "m").stderr
    assert "words" in cli(*learn, "words", status=1).stderr
