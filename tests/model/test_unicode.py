"""An accent may be part of its letter (NFC) or follow it (NFD). That changes no tag."""

from unicodedata import normalize

import pytest

import mutbl

TEXT = [[("él", "PRON"), ("está", "VERB"), ("aquí", "ADV")], [("el", "DET"), ("café", "NOUN")]] * 3
TEXT += [[(noun, "NOUN") for noun in ("pan", "sol", "mar", "luz")]] * 3


def spelt(form):
    return [[(normalize(form, word), tag) for word, tag in sentence] for sentence in TEXT]


def words(sentence):
    return [word for word, _ in sentence]


@pytest.mark.parametrize("given", ["NFC", "NFD"])
@pytest.mark.parametrize("learnt_from", ["NFC", "NFD"])
def test_either_form_gets_the_same_tags_and_keeps_its_characters(learnt_from, given):
    model, sentence = mutbl.learn(spelt(learnt_from)), spelt(given)[0]
    assert model.tag(words(sentence)) == sentence
    assert model.probabilities(words(sentence)) == model.probabilities(words(TEXT[0]))
    assert [(story.word, story.tag) for story in model.explain(words(sentence))] == sentence
    assert model.evaluate(spelt(given)) == model.evaluate(TEXT)


def test_the_command_keeps_the_characters(cli, tmp_path):
    mutbl.learn(TEXT, lexicon=spelt("NFD")).save(tmp_path / "m")
    assert cli("tag", "m", stdin="él esta\u0301\n").stdout == "él/PRON esta\u0301/VERB\n"


@pytest.mark.parametrize("given", ["NFC", "NFD"])
@pytest.mark.parametrize("more", [False, True])
def test_a_stored_model_of_decomposed_words_still_knows_them(tmp_path, given, more):
    mutbl.learn(TEXT, unknown_words="commonest").save(path := tmp_path / "m")
    path.write_text(normalize("NFD", path.read_text(encoding="utf-8")), encoding="utf-8")
    model, sentence = mutbl.load(path), spelt(given)[0]
    model = mutbl.learn(spelt(given), start_from=model) if more else model
    assert (model.tag(words(sentence)), model.rules) == (sentence, [])


@pytest.mark.parametrize("given", ["NFC", "NFD"])
def test_a_rule_keeps_the_spelling_of_a_mixed_text_and_matches_either(given):
    odd = normalize("NFD", "café")
    corpus = [[{"wd": word, "init": "x", "tag": "y"}] for word in (odd, "él", "café", "él")]
    model = mutbl.learn(corpus, templates="tag:A>B <- wd:C@[0].")
    assert sorted((rule.args[2], rule.pos) for rule in model.rules) == [(odd, 2), ("él", 2)]
    tokens = [{"wd": normalize(given, word), "init": "x"} for word in ("café", "él", "más")]
    assert [tag for _, tag in model.tag(tokens)] == ["y", "y", "x"]
