"""Text as it really comes: abbreviations, odd marks, addresses, and cuts or tags that are given."""

import random
import re
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from tests.apps.treebank.test_commands import rows, run
from tests.apps.treebank.test_stages import QUICK, forms
from tests.conftest import EXAMPLES, ROOT

INVISIBLE = "\u200b\u200c\u200d\u200e\u2060\ufeff\xad\u202c"
TRAIN = EXAMPLES / "treebank-train.conllu"


@pytest.fixture(scope="module")
def model(annotator, tmp_path_factory):
    annotator.save(path := tmp_path_factory.mktemp("raw") / "m")
    return path


def conllu(sentences):
    """Each word is given as its form, lemma, UPOS and FEATS, of which the last may be left out."""

    def line(number, word):
        form, lemma, upos, feats, *_ = [*word.split("/"), "_", "_", "_"]
        return f"{number}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t_\t_\t_\t_\n"

    return "".join("".join(map(line, range(1, 99), words)) + "\n" for words in sentences)


def corpus_of(text, tmp_path, **options):
    (tmp_path / "c.conllu").write_text(text, encoding="utf-8")
    return mutbl.read_corpus(tmp_path / "c.conllu", **options)


def values(annotation):
    return [[(w.lemma, w.upos, w.xpos, w.feats) for w in words] for words in annotation]


def with_list(path, listed, tmp_path):
    """Return the file of a model whose first stage has these abbreviations."""
    text = re.sub("abbreviations = .*\n", "", path.read_text(encoding="utf-8"))
    edited = text.replace("settings]\n", f"settings]\nabbreviations = {listed}\n", 1)
    (tmp_path / "listed").write_text(edited, encoding="utf-8")
    return tmp_path / "listed"


@pytest.mark.parametrize("short", ["Tab. 4", "eq. 12", "abt. ten", "cf. Lind"])
def test_an_abbreviation_is_known_by_what_follows_it(annotator, short):
    assert forms(annotator.annotate(f"We saw {short} today. The bus left.")) == [
        f"We saw {short} today .",
        "The bus left .",
    ]


def test_a_new_word_still_ends_a_sentence(annotator):
    assert len(annotator.annotate("We saw a gnu. Lind left the zeppelin. 12 dogs ran.")) == 3


def test_the_user_lists_abbreviations_in_the_file(annotator, tagger, model, tmp_path):
    text = "Messrs. Lind and Fenby met i.a. Bob. The bus left."
    assert len(annotator.annotate(text)) > 2
    tagger.save(tmp_path / "tagger")
    for path in (tmp_path / "tagger", model):
        listed = mutbl.load(with_list(path, '["messrs.", "i.a."]', tmp_path))
        assert forms(listed.annotate(text))[0] == "Messrs. Lind and Fenby met i.a. Bob ."
        listed.save(tmp_path / "again")
        assert mutbl.load(tmp_path / "again") == listed
    assert "listed abbreviation" in run("explain", tmp_path / "listed", text)
    with pytest.raises(mutbl.InputError, match=r"listed:\d+: .*full stop.*'etc'"):
        mutbl.load(with_list(model, '["etc"]', tmp_path))


def test_a_released_tokeniser_guesses_at_no_abbreviation(tmp_path):
    path, text = ROOT / "tests" / "released" / "2-treebank.model", "We saw cf. Lind today."
    assert len(mutbl.load(path).annotate(text)) == 2
    assert len(mutbl.load(with_list(path, "[]", tmp_path)).annotate(text)) == 1


@pytest.mark.parametrize(("new", "known"), [("«»", '""'), ("「」", '""'), ("【】", "()")])
def test_a_new_mark_acts_as_a_known_one_of_its_class(annotator, new, known):
    ours, theirs = (
        annotator.annotate("{}We paid{}. {}Why?{} They left.".format(*m * 2)) for m in (new, known)
    )
    assert [[(w.end, w.xpos) for w in s] for s in ours] == [
        [(w.end, w.xpos) for w in s] for s in theirs
    ]
    assert ours[0][0].form == ours[0][0].lemma == new[0]


@pytest.mark.parametrize(
    "address", ["ftp://Host/Cities", "www.Shop.se/Dogs", "Ann.Bees@Mail.es", "Shop.com/Cans"]
)
def test_an_address_is_its_own_lemma(annotator, address):
    stage, words = annotator.stages["lemma"], ["Two", address]
    assert stage.tag(words)[1] == (address, address)
    assert stage.probabilities(words)[1] == {address: 1}
    assert "its own lemma" in stage.explain(words)[1].origin


@given(st.lists(st.tuples(st.integers(0, 45), st.sampled_from(INVISIBLE)), max_size=6))
def test_invisible_characters_change_nothing_and_are_not_lost(annotator, insertions):
    text = clean = "The cans rust. It didn't stop, Dr. Lind said."
    for place, character in insertions:
        text = text[:place] + character + text[place:]
    found, wanted = annotator.annotate(text, offsets=True), annotator.annotate(clean)
    assert values(found) == values(wanted)
    assert [re.sub(f"[{INVISIBLE}]", "", each) for each in forms(found)] == forms(wanted)
    rebuilt = ""
    for row in (line.split("\t") for line in str(found).split("\n") if "TokenRange" in line):
        misc = dict(item.split("=") for item in row[9].split("|"))
        start, end = map(int, misc["TokenRange"].split(":"))
        assert text[start:end] == row[1] == row[1].strip(INVISIBLE)
        after = misc.get("SpacesAfter", "" if "SpaceAfter" in misc else " ")
        rebuilt += misc.get("SpacesBefore", "") + row[1] + after.replace(r"\s", " ")
    assert rebuilt.rstrip(" ") == text


def test_invisible_characters_in_small_blocks_give_valid_output(model, tmp_path, monkeypatch):
    text = "\u200e The bus\u200b left. \u2060It did\xadn't می\u200cرود 👩\u200d👧 now\u200c."
    output = run("tag", model, "--raw", "--offsets", stdin=text)
    assert {"bus", "It", "می\u200cرود", "👩\u200d👧", "now"} <= {row[1] for row in rows(output)}
    monkeypatch.setattr("mutbl.cli.tag.read_stream", lambda *_: iter(text))
    assert run("tag", model, "--raw", "--offsets") == output
    (tmp_path / "out").write_text(output, encoding="utf-8")
    validator = Path(sys.executable).with_name("udvalidate")
    subprocess.run([validator, "--lang", "ud", "--level", "1", tmp_path / "out"], check=True)


def test_a_line_can_be_a_sentence(annotator, model):
    text = "Old buses\r\nThe can rusts. Why?\nOur shop\n\nDogs"
    found = annotator.annotate(text, keep="lines")
    assert forms(found) == ["Old buses", "The can rusts . Why ?", "Our shop", "Dogs"]
    assert str(found).count("# newpar") == 2
    assert run("tag", model, "--raw", "--keep", "lines", stdin=text) == str(found)


def test_given_tokens_are_kept_and_split_into_words(annotator, model):
    text = "We didn't pay, 20\xa0000 . It's (old)\nWhy ?"
    found = annotator.annotate(text, keep="tokens")
    assert forms(found) == ["We did n't pay, 20\xa0000 . It 's (old)", "Why ?"]
    assert "2-3\tdidn't\t" in str(found)
    assert run("tag", model, "--raw", "--keep", "tokens", stdin=text) == str(found)


def test_offsets_stand_on_the_line_of_the_token(model):
    output = run("tag", model, "--raw", "--offsets", stdin="Wé\r\n didn't.")
    assert [line.split("\t")[9] for line in output.splitlines() if "\t" in line] == [
        "TokenRange=0:2",
        "SpaceAfter=No|TokenRange=5:11",
        "_",
        "_",
        "TokenRange=11:12",
    ]


def test_given_tags_are_kept_and_the_later_stages_use_them(treebank, tmp_path):
    mutbl.learn(treebank, task="treebank", threshold=2).save(model := tmp_path / "m")
    blank = rows(run("tag", model, stdin=conllu([["The", "zorbs", "rust"]])))
    text = conllu([["The/thee", "zorbs/_/VERB", "rust"]])
    kept = rows(run("tag", model, "--keep", "tags", stdin=text))
    assert (blank[1][3:5], kept[1][3:5]) == (["NOUN", "NNS"], ["VERB", "VBZ"])
    assert kept[0][2:6] == ["thee", *blank[0][3:6]]
    whole = (EXAMPLES / "treebank-test.conllu").read_text(encoding="utf-8")
    assert (
        run("tag", model, "--keep", "tags", stdin=whole) == whole != run("tag", model, stdin=whole)
    )


def test_an_option_that_cannot_work_says_so(annotator, model):
    assert "--offsets needs --raw" in run("tag", model, "--offsets", status=1)
    assert "--keep lines needs --raw" in run("tag", model, "--keep", "lines", status=1)
    assert "not go with --raw" in run("tag", model, "--keep", "tags", "--raw", status=1)
    with pytest.warns(mutbl.MutblWarning, match="--keep tags has no effect"):
        run("tag", model, "--keep", "tags", stdin="The can\n")
    with pytest.raises(mutbl.InputError, match="its lines or its tokens, not 'tags'"):
        annotator.annotate("The can", keep="tags")


def test_words_with_spaces_are_learnt_though_no_token_has_spaceafter(tmp_path):
    draw, words = random.Random(0), ["ba lo", "mi tan", "ko su", "ra", "ve", "du", "T.P"]
    sentences = [
        ["Na", *draw.sample(words, 3), ",", *draw.sample(words, 2), "."] for _ in range(80)
    ]
    corpus = corpus_of(conllu(sentences), tmp_path, target="wd")
    model = mutbl.learn(corpus, task="treebank", target="tokens")
    for text in ("Na ra ko su , ba lo ve . Na mi tan .", "Na ra ko su, ba lo ve. Na mi tan."):
        found = ["|".join(word.form for word in each) for each in model.annotate(text)]
        assert found == ["Na|ra|ko su|,|ba lo|ve|.", "Na|mi tan|."]


@pytest.mark.filterwarnings("ignore:with these options a whole lemma")
@pytest.mark.parametrize("options", [{}, {"initial": "lexicon"}, {"unknown_words": "clues"}])
def test_a_blank_is_no_lemma(tmp_path, options):
    text = conllu([["any/any", "way", "dogs/dog"], ["some/some", "how", "cats/cat"]] * 3)
    model = mutbl.learn(corpus_of(text, tmp_path, target="lemma"), **options)
    assert model.tag(["way"]) == [("way", "way")]
    assert not any("_" in each for each in model.probabilities(["how", "now", "_s"]))


def test_a_lemma_is_composed_after_a_change_of_case(treebank):
    model = mutbl.learn(treebank, target="lemma", max_rules=0).with_rules(
        "tag:_>'*/*' <- listed:no@[0]."
    )
    assert model.tag(["J\u030cak"]) == [("J\u030cak", "ǰak")]
    assert next(iter(model.probabilities(["J\u030cak"])[0])) == "ǰak"


def accented(text, form):
    return unicodedata.normalize(form, re.sub("(?<=[dhn])[ei]", "\\g<0>\u0301", text))


@pytest.mark.parametrize("learnt_from", ["NFC", "NFD"])
def test_decomposed_text_is_annotated_as_composed_text(tmp_path, learnt_from):
    lines = [line.split("\t") for line in TRAIN.read_text(encoding="utf-8").split("\n")]
    rows = ([*row[:1], *(accented(c, learnt_from) for c in row[1:3]), *row[3:]] for row in lines)
    corpus = corpus_of("\n".join(map("\t".join, rows)), tmp_path)
    model = mutbl.learn(corpus, task="treebank", **QUICK)
    text = "She didn't see the dishes. The children needed his dinner."
    nfc, nfd = accented(text, "NFC"), accented(text, "NFD")
    found = model.annotate(nfd)
    assert values(found) == values(model.annotate(nfc))
    assert [(w.form, w.lemma) for w in found[0][1:3]] == [("di\u0301d", "do"), ("n't", "not")]
    assert all(nfd[word.start : word.end] == word.form for words in found for word in words)
    for stage in model.stages.values():
        ours, theirs = stage.explain(nfd), stage.explain(nfc)
        assert [story.tag for story in ours] == [story.tag for story in theirs]
        assert all(story.word in nfd for story in ours)
    assert model.stages["lemma"].accuracy(corpus) > 0.98
