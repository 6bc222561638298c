"""What once went wrong in silence now goes right, or is said."""

import copy
import re
import subprocess
import warnings

import pytest

import mutbl
from mutbl import InputError, MutblWarning
from mutbl.features.pairs import WordPairs
from mutbl.model.model import stage_of
from tests.conftest import EXAMPLES, ROOT, needing

BEFORE = "tag:A>B <- tag:C@[-1]."


@pytest.fixture(scope="module")
def small(english):
    return english[:80]


def test_another_tag_set_in_the_corpus_or_the_lexicon_gets_a_warning(tagger, small):
    other = [[(word, tag.lower() + "'") for word, tag in sentence] for sentence in small]
    with pytest.warns(MutblWarning, match="unknown to the model to start from"):
        mutbl.learn(other, start_from=tagger, max_rules=0)
    with pytest.warns(MutblWarning, match="unknown to the lexicon"):
        mutbl.learn(small, lexicon=other, max_rules=0)


@pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")
@pytest.mark.parametrize("name", ["init", "lower", "phrase", "may_be"])
def test_the_target_reaches_nothing_by_any_name(tagger, small, name):
    words, tags = small.columns.values()
    renamed = mutbl.Corpus({"wd": words, name: tags}, small.lengths, name)
    assert tagger.evaluate(renamed) == tagger.evaluate(small)


def resumed(corpus, path, templates, **options):
    """Return the rules of a whole run, and those of one that was stopped, saved and resumed."""
    whole = mutbl.learn(corpus, templates=templates, **options)
    mutbl.learn(corpus, templates=templates, max_rules=1, **options).save(path)
    rest = mutbl.learn(corpus, templates=templates, start_from=mutbl.load(path))
    assert len(whole.rules) > 1
    return whole.rules, rest.rules


@pytest.mark.parametrize("option", ["lexicon", "untagged", "folds"])
def test_resuming_gives_the_model_of_the_whole_run(english, small, tmp_path, option):
    value = {"lexicon": small, "untagged": english, "folds": 3}[option]
    templates = "tag:A>B <- seen_after:C@[0]." + BEFORE * (option != "untagged")
    options = {option: value, "unknown_words": "commonest"}
    whole, rest = resumed(small, tmp_path / "m", templates, **options)
    assert rest == whole


def test_resuming_passes_over_a_new_init_column(small):
    start = mutbl.learn(small, max_rules=1)
    with_init = [[{"wd": w, "init": "NN", "tag": t} for w, t in sentence] for sentence in small]
    with pytest.warns(MutblWarning, match="the column init has no effect"):
        assert mutbl.learn(with_init, start_from=start) == mutbl.learn(small, start_from=start)


def test_the_export_of_brills_tagger_starts_after_the_unknown_word_rules(small, tmp_path):
    options = {"task": "brill", "templates": "brill-tags"}
    model = mutbl.learn(small, algorithm="lite", **options)
    (tmp_path / "p.pl").write_text(mutbl.export_prolog(small, **options), encoding="utf-8")
    command = ["swipl", "-g", "tbl(2)", "-t", "halt", tmp_path / "p.pl"]
    printed = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    assert model.unknown_word_rules
    assert [re.sub("['()]", "", line.rpartition("  % ")[2]) for line in printed] == [
        re.sub("['()]", "", f"{rule.template}{','.join(rule.args)}") for rule in model.rules
    ]


@pytest.mark.parametrize("section", ["lexicon", "weights", "trigrams"])
def test_a_model_that_has_lost_a_table_is_refused(tagger, tmp_path, section):
    tagger.save(path := tmp_path / "m")
    path.write_text(re.sub(rf"\[{section}\]\n(.+\n)*", "", path.read_text()))
    with pytest.raises(InputError, match=rf"\[{section}\], which is missing"):
        mutbl.load(path)


def test_a_released_model_that_has_lost_its_lexicon_is_refused(tmp_path):
    text = (ROOT / "tests/released/1-pos.model").read_text()
    (tmp_path / "m").write_text(re.sub(r"\[lexicon\]\n(.+\n)*", "", text))
    with pytest.raises(InputError, match=r"\[lexicon\] is missing"):
        mutbl.load(tmp_path / "m")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 3}, "--samples has no effect"),
        ({"seed": 3}, "--seed has no effect"),
        ({"folds": 3, "lexicon": "the corpus"}, "--folds has no effect with --lexicon"),
        ({"folds": 3, "initial": "constant", "templates": BEFORE}, "--folds has no effect"),
        ({"unknown_words": "rules", "initial": "constant"}, "--unknown-words rules has no effect"),
    ],
)
def test_an_idle_option_says_so(small, options, message):
    options = {name: small if value == "the corpus" else value for name, value in options.items()}
    with pytest.warns(MutblWarning, match=message):
        mutbl.learn(small, max_rules=0, **options)


def test_options_that_have_an_effect_say_nothing(small):
    with warnings.catch_warnings(action="error"):
        mutbl.learn(small, max_rules=0, algorithm="lazy", samples=2, seed=1, folds=2)
        mutbl.learn(small, max_rules=0, initial="random", seed=1)


def test_random_tags_do_not_depend_on_which_characters_python_knows(small):
    """Unicode 15 made U+1FAE8 printable, and so changed its `repr`."""

    class Printable(str):
        def __repr__(self):
            return f"'{self}'"

    model = mutbl.learn(small, initial="random", templates=BEFORE, max_rules=0)
    words = ["\U0001fae8"] * 20
    stage, corpus = stage_of(model), mutbl.Corpus({"wd": words}, [20])
    assert stage.tag(corpus) == stage.tag(mutbl.Corpus({"wd": [*map(Printable, words)]}, [20]))


def test_a_model_is_the_backoff_of_an_nltk_tagger(tagger):
    nltk = pytest.importorskip("nltk")
    front = nltk.UnigramTagger([[("the", "MINE")]], backoff=copy.copy(tagger))
    assert front.tag(["the", "can"]) == [("the", "MINE"), ("can", "NN")]
    assert front.tag(["I", "can"]) == tagger.tag(["I", "can"])


def test_neighbours_are_listed_only_for_the_tokens_that_are_asked_about():
    asked = []

    class Words(list):
        def __getitem__(self, place):
            asked.extend([place] * isinstance(place, int))
            return super().__getitem__(place)

    cells = WordPairs((("a", "b"), ("c", "b"))).beside(-1, Words("xbxb"), [4])
    assert (cells[1], asked) == (("a", "c", "x"), [1])


@pytest.mark.parametrize(
    ("file", "task"),
    [
        ("test.txt", "pos"),
        needing("spans", "chunks.txt", "chunk"),
        needing("dialogue", "dialogues-test.txt", "dialogue"),
    ],
)
def test_the_corpus_chooses_the_task(file, task):
    assert stage_of(mutbl.learn(mutbl.read_corpus(EXAMPLES / file), max_rules=0)).task == task


def test_a_key_that_the_templates_read_keeps_its_name():
    corpus = [[{"word": "a", "tag": "X"}, {"word": "b", "tag": "Y"}, {"word": "c", "tag": "X"}]] * 3
    [rule] = mutbl.learn(corpus, initial="constant", templates="tag:A>B <- word:C@[0].").rules
    assert str(rule) == "tag:'X'>'Y' <- word:b@[0]."
