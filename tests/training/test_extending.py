"""Extending the lexicon of the model that a run starts from."""

import pytest

import mutbl
from mutbl.model.model import stage_of
from mutbl.training.options import Options
from mutbl.training.start import start_of
from tests.conftest import EXAMPLES, needing

WAYS = [
    {},
    {"unknown_words": "clues"},
    {"unknown_words": "commonest"},
    {"task": "brill"},
    {"initial": "markov", "unknown_words": "clues"},
]


def lexicon_of(model):
    return stage_of(model).features.lexicon


def tagged(*sentences):
    return [[tuple(token.split("/")) for token in each.split()] for each in sentences]


@pytest.mark.parametrize("options", WAYS, ids=str)
def test_the_new_text_alone_adds_its_words(english, options, tmp_path):
    old, new = mutbl.learn(english[:40], **options), english[40:]
    with pytest.warns(mutbl.MutblWarning, match=r"lexicon is kept, though it lacks \d+%"):
        kept = mutbl.learn(new, start_from=old, max_rules=0)
    model = mutbl.learn(new, start_from=old, lexicon=new, max_rules=2)
    assert lexicon_of(kept) == lexicon_of(old)
    pairs = {(word, tag) for word, tags in lexicon_of(model).entries.items() for tag in tags}
    assert pairs == {token for sentence in english for token in sentence}
    assert model.rules[: len(old.rules)] == old.rules
    test = mutbl.read_corpus(EXAMPLES / "test.txt")
    assert model.accuracy(test) > kept.accuracy(test)
    model.save(tmp_path / "m")
    assert mutbl.load(tmp_path / "m") == model
    assert mutbl.load(tmp_path / "m").tag_sents(test) == model.tag_sents(test)


def test_counts_add_up(english, tagger):
    old, new = mutbl.learn(english[:100], max_rules=0), english[100:]
    extended = lexicon_of(mutbl.learn(new, start_from=old, lexicon=new, max_rules=0))
    whole = lexicon_of(tagger)
    assert (extended.entries, extended.counts) == (whole.entries, whole.counts)
    assert extended.trigram_model == whole.trigram_model


def test_the_guesser_learns_a_new_tag(english):
    new = tagged(*(f"the/DT {a}{b}qq/QQ" for a in "bcdfghjklmnpr" for b in "aeiou"))
    new += english[40:120]
    old = mutbl.learn(english[:40], max_rules=0)
    model = mutbl.learn(new, start_from=old, lexicon=new, max_rules=0)
    assert model.tag(["the", "zuqq"])[1] == ("zuqq", "QQ")


@pytest.mark.parametrize("options", WAYS, ids=str)
def test_both_texts_make_the_lexicon_anew(english, options):
    old = mutbl.learn(english[:40], max_rules=0, **options)
    model = mutbl.learn(english[40:], start_from=old, lexicon=english, max_rules=0)
    assert lexicon_of(model) == lexicon_of(mutbl.learn(english, max_rules=0, **options))


@pytest.mark.parametrize("first", [0, 200])
def test_an_edited_entry_stays(english, first, tmp_path):
    mutbl.learn(english[:200], max_rules=0).save(path := tmp_path / "m")
    lines = path.read_text().split("\n")
    path.write_text("\n".join("the\tUH" if x.startswith("the\tDT") else x for x in lines))
    model = mutbl.learn(english, start_from=mutbl.load(path), lexicon=english[first:], max_rules=0)
    assert lexicon_of(model).entries["the"] == ("UH",)


@pytest.mark.parametrize(
    ("source", "folds", "unknown"),
    [
        ("b c d", 4, "b c d"),
        ("a b c d e", 5, "b c d"),
        ("c", 1, "b d"),
        ("c d", 2, "b c d"),
        ("b c d", 1, ""),
        ("d c e", None, "b"),
    ],
)
def test_the_text_to_learn_from_is_held_out(source, folds, unknown):
    def text(words):
        return tagged(*(f"{word}/X" for word in words.split()))

    old = mutbl.learn(text("old words"), unknown_words="commonest")
    options = Options(start_from=old, lexicon=text(source), folds=folds)
    seen = start_of(text("b c d"), options).text
    assert [seen.words[token] for token in seen.unknown] == unknown.split()


def test_the_command_says_what_was_done(cli, tmp_path):
    train, test = EXAMPLES / "train.txt", EXAMPLES / "test.txt"
    cli("learn", test, "-o", "old", "--max-rules", 0)
    more = "--start-from", "old", "--max-rules", 0, "-o", "new"
    assert "Lexicon: kept (" in cli("learn", test, *more).stderr
    done = cli("learn", train, *more, "--lexicon", train)
    assert f"Lexicon: extended with {train} (" in done.stderr
    done = cli("learn", train, *more, "--lexicon", test, "--lexicon", train)
    assert "Lexicon: made anew from" in done.stderr


def test_a_text_without_tags_cannot_extend_it(english, tagger):
    with pytest.raises(mutbl.InputError, match="the lexicon needs a column wd and tags"):
        mutbl.learn(english, start_from=tagger, lexicon=[["the", "can"]])


@pytest.mark.parametrize(
    ("file", "options"),
    [
        needing("spans", "chunks.txt", {"task": "ner"}),
        needing("dialogue", "dialogues-train.txt", {}),
        needing("treebank", "treebank-train.conllu", {"target": "upos,xpos"}),
    ],
)
def test_the_lexicons_of_the_applications(file, options, tmp_path):
    corpus = mutbl.read_corpus(EXAMPLES / file)
    cut = 2 * len(corpus) // 3
    old, new = mutbl.learn(corpus[:cut], max_rules=0, **options), corpus[cut:]
    model = mutbl.learn(new, start_from=old, lexicon=new, max_rules=0, target=options.get("target"))
    last = [*model.stages.values()][-1]
    assert set(lexicon_of(last).entries) == set(corpus.columns[lexicon_of(last).column])
    model.save(tmp_path / "m")
    assert mutbl.load(tmp_path / "m") == model
