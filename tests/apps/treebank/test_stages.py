"""A model of several stages, in Python."""

import pickle
import re
from dataclasses import replace

import pytest
from hypothesis import example, given

import mutbl
from mutbl.apps.treebank import training
from mutbl.apps.treebank.invisible import visible
from mutbl.apps.treebank.order import ORDER
from mutbl.apps.treebank.running_text import sentences_in, text_of, training_sentences
from mutbl.initial.annotator import FIRST
from mutbl.model.model import stage_of, stages_of
from mutbl.model.storage import model_text
from tests.apps.treebank.texts import texts
from tests.conftest import EXAMPLES

TEXT = "The can rusts. Dr. Lind didn’t pay 3.50 for it.\r\n\r\nWhy?"
QUICK = {"unknown_words": "commonest", "folds": 2, "max_rules": 3}


@pytest.fixture(scope="module")
def held_out():
    return mutbl.read_corpus(EXAMPLES / "treebank-test.conllu")


def forms(annotation):
    return [" ".join(word.form for word in sentence) for sentence in annotation]


def test_raw_text_gets_every_column(annotator):
    sentences = annotator.annotate(TEXT)
    assert forms(sentences) == ["The can rusts .", "Dr. Lind did n’t pay 3.50 for it .", "Why ?"]
    assert sentences[0][2] == {
        "form": "rusts",
        "start": 8,
        "end": 13,
        "upos": "VERB",
        "xpos": "VBZ",
        "lemma": "rust",
        "feats": "Number=Sing|Person=3|Tense=Pres|VerbForm=Fin",
    }
    assert sentences[1][3].lemma == "not"
    lines = str(sentences).splitlines()
    assert lines[:3] == ["# newpar", "# sent_id = 1", "# text = The can rusts."]
    assert lines.count("# newpar") == 2
    assert "3-4\tdidn’t" + "\t_" * 8 in lines
    assert pickle.loads(pickle.dumps(sentences)) == sentences


@given(text=texts)
@example(text="")
@pytest.mark.parametrize("model", ["annotator", "tagger"])
def test_the_tokens_are_the_characters_and_the_offsets_are_right(request, model, text):
    annotation = request.getfixturevalue(model).annotate(text)
    words = [word for sentence in annotation for word in sentence]
    spans = list(dict.fromkeys((word.start, word.end) for word in words))
    shown = "".join(visible(text[start:end]) for start, end in spans)
    assert shown == "".join(visible(text).split())
    assert spans == sorted(spans)
    for word in words:
        shares_its_token = [(each.start, each.end) for each in words].count((word.start, word.end))
        assert text[word.start : word.end] == word.form or shares_its_token > 1
    rows = [line.split("\t") for line in str(annotation).split("\n") if line[:1].isdigit()]
    assert all(len(row) == 10 and all(row) for row in rows)
    assert [row[1] for row in rows if row[0].isdigit()] == [word.form for word in words]


def test_a_treebank_gives_its_text_back(treebank):
    written = (EXAMPLES / "treebank-train.conllu").read_text(encoding="utf-8")
    sentences = sentences_in(treebank)
    assert [each.text for each in sentences] == re.findall("# text = (.*)", written)
    assert text_of(sentences).count("\n\n") + 1 == written.count("# newpar")
    assert [each.text for each in sentences_in(treebank[8:12])] == [s.text for s in sentences[8:12]]


def test_sentences_that_are_each_a_paragraph_are_run_together(treebank):
    apart = replace(treebank, asides=[("# newdoc", *lines) for lines in treebank.asides])
    assert "\n" in text_of(sentences_in(apart))
    assert "\n" not in text_of(training_sentences(apart))


@pytest.mark.parametrize("name", ORDER)
def test_each_stage_is_scored_explained_and_reported(annotator, held_out, name):
    stage = annotator.stages[name]
    result = stage.evaluate(held_out)
    assert result.accuracy >= result.baseline_accuracy > 0.9
    assert stage.with_rules([]).accuracy(held_out) == result.baseline_accuracy
    assert f"{result.accuracy:.2%}" in mutbl.html_report(stage, held_out)
    for story in stage.explain(TEXT):
        assert next(iter(story.probabilities)) == story.tag
    assert pickle.loads(pickle.dumps(stage)) == stage != annotator.stages[ORDER[name == "tokens"]]


def test_lemmas_have_a_floor_of_accuracy(annotator, held_out):
    result = annotator.stages["lemma"].evaluate(held_out)
    assert result.accuracy > 0.96
    assert result.unknown_accuracy > 0.8


def test_no_stage_reads_the_true_tags(annotator, held_out):
    words = [[token[1] for token in sentence] for sentence in held_out]
    for name in ORDER[2:]:
        both = map(annotator.stages[name].tag_sents, (held_out, words))
        given, bare = ([tag for sentence in tagged for _, tag in sentence] for tagged in both)
        assert given == bare


def test_a_later_stage_learns_from_held_out_guesses(treebank, monkeypatch):
    views, train = {}, training.train

    def noting(start, watchers):
        views[start.stage.name] = start.text.corpus.columns
        return train(start, watchers)

    monkeypatch.setattr(training, "train", noting)
    model = mutbl.learn(treebank, target="upos,lemma", **QUICK)
    assert list(model.stages) == ["tokens", "multiwords", "upos", "lemma"]
    right = sum(map(str.__eq__, views["lemma"]["upos"], treebank.columns["upos"]))
    assert right < model.evaluate(treebank).correct - 100
    assert "no" in views["lemma"]["listed"]
    assert views["lemma"][FIRST] != views["lemma"]["lemma"]


def test_a_tokenisers_rule_speaks_of_characters(annotator):
    rule = "tag:sentence>token <- gap:'. A'@[0] & piece:dr@[-1] & tag:token@[1]."
    assert annotator.stages["tokens"].with_rules(rule).rules_as("english") == (
        'Do not end the sentence where "." is followed by a space and a capital, and what comes 2 '
        'pieces before is "dr", and a token ends one piece later.'
    )


def test_the_file_holds_every_stage_and_can_be_edited(annotator, tmp_path):
    annotator.save(path := tmp_path / "m")
    text = path.read_text(encoding="utf-8")
    assert text.index("[lemma: rules]") < text.index("[tokens: gaps]")
    assert (loaded := mutbl.load(path)) == annotator
    assert loaded.annotate(TEXT) == annotator.annotate(TEXT)
    text = text.replace("\n[multiwords: s", "tag:_>nothing <- before:rusts@[0].\n[multiwords: s", 1)
    path.write_text(re.sub(r"(?m)^(can\tNOUN\t.*\t)can\t", r"\1tin\t", text), encoding="utf-8")
    sentence = mutbl.load(path).annotate("The can rusts.")[0]
    assert (sentence[1].lemma, sentence[2].form) == ("tin", "rusts.")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[xpos: rules]", "[pos: rules]", "is no section"),
        ("[xpos: ", "[chunk: ", "not the settings of a stage for chunk"),
        ('"characters", "space"', '"wd", "space"', "columns cannot be"),
        ("[tokens: gaps]\n", "[tokens: gaps]\naa\tmaybe\n", "expected a gap"),
        ("[tokens: tokens]\n", "[tokens: tokens]\nx\t1\t-\n", "expected a token"),
        ("[multiwords: splits]\n", "[multiwords: splits]\ndu\twords\tADP\n", "expected a token"),
        ("[lemma: lemmas]\n", "[lemma: lemmas]\ncats\tcat\n", "a word, its upos, its feats"),
        ("[upos: rules]\n", "[upos: rules]\ntag:a>b <- xpos:c@[0].\n", "no feature xpos"),
    ],
)
def test_a_mistake_in_the_file_is_reported_with_its_line(annotator, tmp_path, old, new, message):
    annotator.save(path := tmp_path / "m")
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(mutbl.InputError, match=rf"m:\d+: .*{message}"):
        mutbl.load(path)


def test_stages_out_of_their_order_are_refused(annotator, tmp_path):
    tokens, multiwords, *others = stages_of(annotator)
    (tmp_path / "m").write_text(model_text(multiwords, tokens, *others), encoding="utf-8")
    with pytest.raises(mutbl.InputError, match=r"m:\d+: stages stand in the order"):
        mutbl.load(tmp_path / "m")


@pytest.mark.parametrize(
    ("name", "message"),
    [("misc", "stages stand in the order"), ("multiwords", "not the settings of a stage for")],
)
def test_a_tagger_under_another_name_is_refused(annotator, tmp_path, name, message):
    tokens, _, upos, *_ = stages_of(annotator)
    text = model_text(tokens, upos).replace("[upos: ", f"[{name}: ").replace('"upos"', f'"{name}"')
    (tmp_path / "m").write_text(text, encoding="utf-8")
    with pytest.raises(mutbl.InputError, match=rf"m:\d+: .*{message}"):
        mutbl.load(tmp_path / "m")


@pytest.mark.parametrize("last", ORDER)
def test_ctrl_c_keeps_the_stages_so_far(treebank, monkeypatch, tmp_path, last):
    def stopping(start, watchers):
        def stop(*_):
            raise KeyboardInterrupt

        model = train(start, replace(watchers, on_rule=stop if start.stage.name == last else None))
        return stop() if start.stage.name == last and last == "lemma" else model

    def starting(corpus, options):
        if ORDER.index(corpus.target) > ORDER.index(last):
            raise KeyboardInterrupt
        return start_of(corpus, options)

    train, start_of = training.train, training.start_of
    monkeypatch.setattr(training, "train", stopping)
    monkeypatch.setattr(training, "start_of", starting)
    monkeypatch.setattr(training, "checked_start", starting)
    with pytest.raises(mutbl.Interrupted) as stopped:
        mutbl.learn(treebank[100:], task="treebank", threshold=1, **QUICK)
    stopped.value.model.save(tmp_path / "m")
    model = mutbl.load(tmp_path / "m")
    assert tuple(model.stages) == ORDER[: ORDER.index(last) + 1]
    assert {*model.annotate("It works")[0][1]} == {"form", "start", "end", *[*model.stages][2:]}


def test_learning_goes_on_from_the_stages_so_far(treebank):
    first = mutbl.learn(treebank, task="treebank", target="upos", **QUICK)
    more = mutbl.learn(treebank, start_from=first, target="upos,lemma", max_rules=2)
    assert more.rules[:3] == first.rules != more.rules
    assert more.stages["tokens"].rules == first.stages["tokens"].rules
    assert more.annotate("Two dogs")[0][1].lemma == "dog"


def test_what_a_treebank_lacks_is_left_out_and_said(treebank):
    empty = dict.fromkeys(["misc", "lemma", "xpos"], ["_"] * sum(treebank.lengths))
    bare = replace(treebank, columns={**treebank.columns, **empty}, asides=())
    with pytest.warns(mutbl.MutblWarning) as caught:
        model = mutbl.learn(bare, task="treebank", **QUICK)
    left_out = [re.search(r"left out the stage (\w+)", str(each.message))[1] for each in caught]
    assert (left_out, list(model.stages)) == (["tokens", "xpos", "lemma"], ["upos", "feats"])
    assert forms(model.annotate("Dr. Lind left. Why?")) == ["Dr. Lind left .", "Why ?"]
    with pytest.raises(mutbl.InputError, match="cannot learn lemma, as the column lemma is empty"):
        mutbl.learn(bare, target="upos,lemma")


def test_lemmas_alone_are_edits(treebank, held_out, tmp_path):
    model = mutbl.learn(treebank, target="lemma")
    model.save(tmp_path / "m")
    assert mutbl.load(tmp_path / "m").tag(["zebras", "blorfed"]) == [
        ("zebras", "zebra"),
        ("blorfed", "blorf"),
    ]
    [odds] = model.probabilities(["zebras"])
    assert (next(iter(odds)), sum(odds.values())) == ("zebra", pytest.approx(1))
    assert model.evaluate(replace(held_out, target="lemma")).unknown_accuracy > 0.7
    as_tags = mutbl.learn(treebank, target="lemma", initial="lexicon", **QUICK)
    assert stage_of(as_tags).initial.name == "lexicon"


@pytest.mark.needs("spans")
def test_a_model_that_reads_more_than_words_says_so():
    chunker = mutbl.learn(mutbl.read_corpus(EXAMPLES / "chunks.txt"), task="chunk", max_rules=0)
    with pytest.raises(mutbl.InputError, match="raw text has only words, but this model reads pos"):
        chunker.annotate("")


def test_the_first_guess_knows_abbreviations_and_ends_no_sentence_within_a_number(tmp_path):
    def sentence(*words):
        stuck = ["SpaceAfter=No" if after == "." else "_" for after in (*words[1:], "")]
        rows = enumerate(zip(words, stuck, strict=True), 1)
        return "".join(f"{n}\t{word}\t_\tX\t_\t_\t_\t_\t_\t{misc}\n" for n, (word, misc) in rows)

    text = [sentence("We", "go", ".")] * 6 + [sentence("See", "Nr", ".", "Four", "now", ".")]
    (tmp_path / "t.conllu").write_text("\n".join(text) + "\n")
    corpus = mutbl.read_corpus(tmp_path / "t.conllu", target="wd")
    model = mutbl.learn(corpus, task="treebank", target="tokens", max_rules=0)
    found = model.annotate("See Nr. Six in 2.1 now. 3.2. We go.")
    assert [words[0].form for words in found] == ["See", "3"]
