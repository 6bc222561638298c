"""--least-sure picks sentences with many doubts, and prints them as a file of their format."""

import pytest
from click.testing import CliRunner

import mutbl
from mutbl.cli.tag import command
from mutbl.io.formats import FORMATS
from mutbl.tools.selection import chosen
from tests.conftest import EXAMPLES
from tests.io.test_formats import OLD, SAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")

PLUS = "# global.columns = ID FORM UPOS\n# sent_id = a\n1\tRain\t{}\n2\tfell\t{}\n\n"
FILES = [
    *((format, SAMPLES[format]) for format in FORMATS if format not in ("prolog", "text", "cg3")),
    ("conllu", PLUS + "# sent_id = b\n1\tÅh\t{}\n\n"),
    ("columns", "word\ttag\r\nRain\t{}\r\nfell\t{}\r\n\r\n\r\nÅh\t{}"),
    ("columns", "sentence_id,word,tag\n1,Rain,{}\n1,fell,{}\n2,Åh,{}\n"),
]


def tag(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False).stdout


def test_what_is_picked_has_more_errors_than_the_rest(english):
    model, pool = mutbl.learn(english[:60], max_rules=0), english[60:]
    sentences = list(pool)
    picked = mutbl.least_sure(model, [[word for word, _ in each] for each in sentences], 20)
    assert len(set(picked)) == 20
    assert picked[:5] == mutbl.least_sure(model, pool, 5)  # which has the true tags
    assert 1 - model.accuracy([sentences[n] for n in picked]) > 1.4 * (1 - model.accuracy(pool))


def test_a_word_is_worth_less_once_it_is_chosen():
    words, doubts = ["a", "a", "a", "b", "c"], [0.9, 0.9, 0.9, 0.5, 0.0]
    sentences = [range(1), range(1, 3), range(3, 3), range(3, 4), range(4, 5)]
    assert chosen(words, doubts, sentences, 9) == [0, 3, 1, 4]


@pytest.mark.parametrize(("format", "text"), FILES)
def test_any_sentence_is_printed_as_a_file_of_its_format(format, text, tmp_path, monkeypatch):
    path, model, part = (tmp_path / name for name in ("file", "model", "part"))
    path.write_bytes(text.format(*OLD).encode())
    corpus = mutbl.read_corpus(path, format=format)
    mutbl.learn(corpus, task="pos", initial="constant:Z", templates="tag:A>B.", max_rules=0).save(
        model
    )
    for number in range(len(corpus)):
        monkeypatch.setattr("mutbl.tools.selection.chosen", lambda *_, n=number: [n])
        part.write_text(tag(model, path, "--least-sure", 1, "--format", format), encoding="utf-8")
        own = corpus[number : number + 1]
        expected = {**own.columns, corpus.target: ["Z"] * own.lengths[0]}
        read = mutbl.read_corpus(part, format=format)
        assert (read.columns, read.lengths, read.sent_id(0)) == (
            expected,
            own.lengths,
            own.sent_id(0),
        )


@pytest.mark.needs("treebank")
def test_every_stage_tags_the_sentences_that_python_picks(annotator, tmp_path):
    annotator.save(model := tmp_path / "model")
    pool = EXAMPLES / "treebank-test.conllu"
    every = tag(model, pool).split("\n\n")
    picked = sorted(mutbl.least_sure(annotator, mutbl.read_corpus(pool), 3))
    assert tag(model, pool, "--least-sure", 3) == "".join(f"{every[n]}\n\n" for n in picked)
    assert len(mutbl.least_sure(annotator.stages["lemma"], mutbl.read_corpus(pool), 3)) == 3


def test_untagged_text_few_sentences_and_bad_input(cli, tagger, tmp_path):
    tagger.save(tmp_path / "m")
    text = "the .\n\nZorb glimmed quoxly .\n"
    assert cli("tag", "m", "--least-sure", 1, stdin=text).stdout.split("/")[0].strip() == "Zorb"
    for name, text in (("few", "the can\n"), ("none", "")):
        (tmp_path / name).write_text(text)
        assert tag(tmp_path / "m", tmp_path / name, "--least-sure", 9) == tag(
            tmp_path / "m", tmp_path / name
        )
    (tmp_path / "facts").write_text(SAMPLES["prolog"].format(*OLD), encoding="utf-8")
    for option, message in (("--raw", "pipe the output"), ("--format=prolog", "one by one")):
        with pytest.raises(mutbl.InputError, match=message):
            tag(tmp_path / "m", tmp_path / "facts", "--least-sure", 1, option)
    with pytest.raises(mutbl.InputError, match="at least 1"):
        mutbl.least_sure(tagger, [["the"]], 0)
