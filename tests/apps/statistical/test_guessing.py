"""Logistic regression, the features that tell how close its call was, and the Markov start."""

import random
import re

import pytest

import mutbl
from mutbl.apps.statistical.reasons import as_it_stands, of_a_word
from mutbl.lexicon.probabilities import choices_of
from mutbl.model.model import stage_of
from tests.conftest import EXAMPLES, ROOT


def tags_of(model, text):
    return " ".join(tag for _, tag in model.tag(text.split()))


def test_it_guesses_by_the_spelling_and_names_the_clues(tagger):
    assert tags_of(tagger.with_rules([]), "blorfly blorfed blorfs Blorf") == "RB VBD NNS NNP"
    [story] = tagger.explain(["blorfly"])
    assert re.fullmatch("not in the lexicon; guessed mostly from .*ending 'ly'.*", story.origin)


def test_a_known_word_that_its_neighbours_overrule_has_its_usual_tag_named(tagger):
    story = tagger.explain(["The", "can", "rusts", "."])[1]
    assert story.origin.startswith("more often MD; guessed mostly from the previous word")


@pytest.mark.parametrize(
    ("clue", "phrase"),
    [
        ("lower after=DT", "the previous word's usual tag 'DT'"),
        ("usual tags before=DT", "the previous word's usual tag 'DT'"),
        ("capital before=", "the end of the sentence"),
        ("usual tags around= ?s", "the usual tags '(edge) (rare)' on its two sides"),
        ("lower ending={}", "the ending '{}'"),
        ("word after==", "the next word '='"),
        ("lower last part=", ""),
    ],
)
def test_a_clue_is_put_in_plain_words(clue, phrase):
    assert of_a_word(clue) == phrase


def test_a_missing_value_is_no_reason():
    assert list(map(as_it_stands, ["entry=", "entry=O always"])) == ["", "entry 'O always'"]


@pytest.mark.needs("spans")
def test_in_context_it_guesses_by_the_neighbours():
    def sentence(n):
        before, kind = ("Dr", "PER") if n % 2 else ("in", "LOC")
        return [(before, "O"), ("X" + "abcdefg"[n % 7] + "hijklmnopqr"[n % 11], f"B-{kind}")]

    model = mutbl.learn(list(map(sentence, range(60))), max_rules=0)
    assert (tags_of(model, "Dr Zed"), tags_of(model, "in Zed")) == ("O B-PER", "O B-LOC")
    assert "word before and shape 'dr Xx'" in model.explain(["Dr", "Zed"])[1].origin


def test_close_tags_have_a_quarter_of_the_best_ones_probability():
    found = choices_of({"a": 0.7, "b": 0.18, "c": 0.11, "d": 0.01})
    assert (found.likely, found.close) == (("a", "b", "c"), ("a", "b"))


def test_the_markov_start_weighs_the_tags_around(english):
    options = {"max_rules": 0, "folds": 1, "unknown_words": "clues"}
    alone, markov = (mutbl.learn(english, initial=way, **options) for way in ("lexicon", "markov"))
    assert (tags_of(alone, "the can ."), tags_of(markov, "the can .")) == ("DT MD .", "DT NN .")
    assert "among the tags around it; MD is" in markov.explain(["the", "can", "."])[1].origin
    test = mutbl.read_corpus(EXAMPLES / "test.txt")
    assert 1 - markov.accuracy(test) < 0.75 * (1 - alone.accuracy(test))


@pytest.mark.parametrize("guesser", ["learnt", "clues", "rules", "commonest"])
def test_the_markov_start_with_hundreds_of_tags(guesser, tmp_path):
    def sentence(first):
        return [(f"w{n % 300}" if n % 3 else "it", f"T{n % 300}") for n in range(first, first + 6)]

    corpus = [sentence(first) for first in random.Random(0).choices(range(24), k=50)]
    corpus += [[(f"w{n}", f"T{n}")] for n in range(30, 300)]
    options = {"initial": "markov", "unknown_words": guesser, "max_rules": 0, "folds": 2}
    mutbl.learn(corpus, **options).save(tmp_path / "m")
    assert tags_of(mutbl.load(tmp_path / "m"), "w5 it w7") == "T5 T6 T7"


def test_clues_learn_the_released_rules(english):
    released = mutbl.load(ROOT / "tests/released/1-pos.model")
    [size] = [n for n in range(1, 99) if {*english[:n].columns["wd"]} == {*lexicon_of(released)}]
    assert mutbl.learn(english[:size], unknown_words="clues").rules == released.rules


def lexicon_of(model):
    return stage_of(model).features.lexicon.entries


@pytest.mark.parametrize("entry", ["can\tUH", "can\tUH\tMD\t=1", "can\tUH\tMD\t=9,3"])
def test_an_edited_entry_has_its_way(tagger, tmp_path, entry):
    tagger.with_rules([]).save(path := tmp_path / "m")
    path.write_text(re.sub(r"(?m)^can\t.*=.*", entry, path.read_text()))
    assert tags_of(mutbl.load(path), "can") == "UH"


def test_the_quick_choices_are_those_of_the_probabilities(tagger):
    text = stage_of(tagger).text(mutbl.read_corpus(EXAMPLES / "test.txt"))
    lexicon, revised = text.features.lexicon, 0
    for word, choices, shares in zip(text.words, text.choices, text.guess._alone, strict=True):
        if len(lexicon.entries.get(word, ())) == 1 and lexicon.times(word) >= 20:
            assert choices.likely == lexicon.entries[word]
        else:
            assert {*choices.close} == {*choices_of(shares).close}
            assert {tag for tag in shares if shares[tag] > 0.021} <= {*choices.likely} <= {*shares}
            revised += choices.likely[0] != lexicon.entries.get(word, choices.likely)[0]
    assert revised > 5


def test_of_very_many_tags_the_rarest_are_not_guessed_but_stay_with_their_words():
    corpus = [[(f"w{n}{chr(0x4E00 + n % 60)}", f"T{n % 60}")] for n in range(1800)]
    model = mutbl.learn([*corpus, [("odd", "RARE")]], max_rules=0, folds=1)
    assert len(stage_of(model).features.lexicon.weights.tags) == 60
    assert tags_of(model, f"odd w7777{chr(0x4E00 + 12)}") == "RARE T12"


@pytest.mark.parametrize("line", ["x=y\tNN", "x=y\tNN\t1000", "x=y\tZZ\t1", "any=\tNN\t1", "x=y"])
def test_a_damaged_weight_is_named_with_its_line(tagger, tmp_path, line):
    tagger.save(path := tmp_path / "m")
    path.write_text(text := path.read_text().replace("\n\n[end]", f"\n{line}\n\n[end]"))
    with pytest.raises(mutbl.InputError, match=f":{text.count(chr(10)) - 2}: expected a feature"):
        mutbl.load(path)
