"""Brill's pipeline and files, chunks, names, dialogues and tables."""

import pytest

import mutbl
from mutbl.language.parser import parse_rules
from mutbl.tools.notations.brill import contextual_line, lexical_line
from tests.conftest import EXAMPLES

CONTEXTUAL = """\
NN VB PREVTAG TO
VB NN PREV1OR2OR3WD the
NN UH SURROUNDTAG STAART STAART
JJ RB WDAND2TAGBFR TO very
VB XX PREVBIGRAM DT TO
"""
LEXICAL = """\
NN s fhassuf 1 NNS 0
un deletepref 2 JJ 0
ly addsuf 2 JJ 0
NN - fchar JJ 0
Mr. goodright NNP 0
"""


def tags_of(model, text):
    return " ".join(tag for _, tag in model.tag(text.split()))


@pytest.fixture
def brill_folder(tmp_path):
    (tmp_path / "LEXICON").write_text("to TO\nthe DT\nrun NN VB\ncat NN\ndo VB\nsadly RB\n")
    (tmp_path / "BIGRAMS").write_text("Mr. smith\n")
    (tmp_path / "CONTEXTUALRULEFILE").write_text(CONTEXTUAL)
    (tmp_path / "LEXICALRULEFILE").write_text(LEXICAL)
    return tmp_path


def test_an_imported_model(brill_folder):
    model = mutbl.import_brill(brill_folder)
    assert tags_of(model, "to run to cat to blorf") == "TO VB TO NN TO VB"
    assert tags_of(model, "dogs undo sad x-ray smith Jones") == "NNS JJ JJ JJ NNP NNP"
    assert tags_of(model, "Mr. brown") == "NNP NN"
    assert tags_of(model, "blorf") == "UH"


def test_imported_rules_print_as_they_were(brill_folder, cli):
    cli("import-brill", brill_folder, "-o", "m")
    assert cli("rules", "m", "--as", "brill").stdout == CONTEXTUAL
    assert cli("rules", "m", "--as", "brill", "--unknown-words").stdout == LEXICAL


def test_a_bad_line_in_brills_files_is_named(brill_folder):
    (brill_folder / "CONTEXTUALRULEFILE").write_text("NN VB PREVTAG TO\nNN VB NOSUCH TO\n")
    with pytest.raises(mutbl.InputError, match="CONTEXTUALRULEFILE:2: not a rule"):
        mutbl.import_brill(brill_folder)


@pytest.mark.parametrize(
    "text",
    ["tag:_>b <- tag:c@[1].", "tag:a>b <- wd:'x y'@[1].", "tag:a>b <- tag:c@[4].", "tag:a>b."],
)
def test_rules_that_brills_format_cannot_hold(text):
    [rule] = parse_rules(text)
    assert (contextual_line(rule), lexical_line(rule)) == (None, None)


STEMS = ["bak", "cod", "dim", "fon", "gur", "hes", "jat", "kiw", "lop", "mux"]
ALIKE = ["tev", "wib", "yoc", "zaf", "quh", "rys", "sep", "nug", "vad", "pil"]


@pytest.mark.parametrize(
    ("sentence", "known", "feature"),
    [
        ("{}ly/X", "", "suffix"),
        ("re{}/X", "", "prefix"),
        ("{}ly/X {alike}ly/N", "{}/N", "delete_suffix"),
        ("re{}/X re{alike}/N", "{}/N", "delete_prefix"),
        ("{}/X {alike}/N", "{}ly/N", "add_suffix"),
        ("{}/X {alike}/N", "re{}/N", "add_prefix"),
        ("mr/N {}/X {alike}/N", "", "seen_after"),
        ("{alike}/N {}/X ltd/N", "", "seen_before"),
        ("{}-{alike}/X", "", "char"),
    ],
)
def test_each_kind_of_unknown_word_rule_is_learnt(sentence, known, feature):
    def tokens(text):
        pairs = zip(STEMS, ALIKE, strict=True)
        return [[tuple(t.split("/")) for t in text.format(s, alike=a).split()] for s, a in pairs]

    others = [[(str(number), "N")] for number in range(99)]
    lexicon = [*others, *tokens(known), [("mr", "N"), ("ltd", "N")]]
    corpus = [*tokens(sentence), *([(f"{number}.", "N")] for number in range(20))]
    model = mutbl.learn(corpus, task="brill", lexicon=lexicon)
    [rule] = model.unknown_word_rules
    assert (rule.conditions[0].test.feature, rule.target, rule.pos) == (feature, "X", 10)
    assert (model.rules, model.accuracy(corpus)) == ([], 1)


def test_untagged_text_says_what_a_word_is_seen_after(tmp_path):
    corpus = [[("mr", "N"), (s, "X"), (a, "N")] for s, a in zip(STEMS, ALIKE, strict=True)]
    options = {"task": "brill", "lexicon": [[("mr", "N")]], "untagged": [["mr", "oz", "ek"]]}
    mutbl.learn(corpus, **options).save(tmp_path / "m")
    assert tags_of(mutbl.load(tmp_path / "m"), "ek oz") == "N X"


def test_clues_guess_an_unknown_word(tagger):
    assert tags_of(tagger.with_rules([]), "blorfly blorfed blorfs Blorf") == "RB VBD NNS NNP"


def test_chunks():
    chunks = mutbl.read_corpus(EXAMPLES / "chunks.txt")
    model = mutbl.learn(chunks[:50], task="chunk")
    result = model.evaluate(chunks[50:])
    assert result.f1 > result.baseline_f1
    assert [tag for _, tag in model.tag([("the", "DT"), ("dog", "NN")])] == ["B-NP", "I-NP"]
    with pytest.raises(mutbl.InputError, match="needs the column pos"):
        model.tag(["the", "dog"])


def test_a_known_phrase_is_found_again(tmp_path):
    name = [("Bank", "B-ORG"), ("of", "I-ORG"), ("1999", "I-ORG")]
    corpus = [name, [("out", "O"), ("of", "O"), ("7", "O")], [("of", "O")]] * 10
    options = {"task": "ner", "initial": "constant:O", "templates": "tag:_>B <- phrase:B@[0]."}
    mutbl.learn(corpus, **options).save(tmp_path / "m")
    assert tags_of(mutbl.load(tmp_path / "m"), "of BANK of 7") == "O B-ORG I-ORG I-ORG"


def test_samuels_six_rules():
    dialogue = [
        ("A", "I need to see you."),
        ("A", "Can I come on Friday?"),
        ("B", "No, I can't."),
        ("B", "Try Monday."),
        ("A", "Okay."),
    ]
    rules = """
        tag:_>'SUGGEST'.
        tag:_>'REJECT' <- change:yes@[0].
        tag:_>'INFORM' <- word:'I'@[0].
        tag:_>'REQUEST' <- word:'Can'@[0].
        tag:_>'REJECT' <- tag:'REQUEST'@[-1] & word:'can\\'t'@[0].
        tag:'REJECT'>'ACCEPT' <- word:'Okay'@[0].
    """
    corpus = mutbl.read_corpus(EXAMPLES / "dialogues-train.txt")
    model = mutbl.learn(corpus, task="dialogue", max_rules=0).with_rules(rules)
    acts = [act for _, act in model.tag(dialogue)]
    assert acts == ["INFORM", "REQUEST", "REJECT", "SUGGEST", "ACCEPT"]


@pytest.mark.parametrize("algorithm", ["fast", "lazy"])
def test_dialogue_acts(algorithm):
    train, test = (mutbl.read_corpus(EXAMPLES / f"dialogues-{n}.txt") for n in ("train", "test"))
    result = mutbl.learn(train, algorithm=algorithm, unknown_words="commonest").evaluate(test)
    assert result.accuracy > result.baseline_accuracy + 0.2
    assert mutbl.learn(train, algorithm=algorithm).accuracy(test) > result.accuracy


def test_a_table_with_awkward_column_names():
    rows = [
        {"Sky cover": sky, "length": size, "go?": "yes" if (sky, size) == ("none", "1") else "no"}
        for sky in ("none", "all")
        for size in "1231231"
    ]
    for algorithm in ("fast", "lite"):
        model = mutbl.learn([[row] for row in rows], task="classify", algorithm=algorithm)
        [rule] = model.rules
        assert set(map(str, rule.conditions)) == {"'Sky cover':none@[0]", "length<2@[0]"}


def test_a_table_read_without_its_header_gets_a_warning():
    with pytest.warns(mutbl.MutblWarning, match='format="table"'):
        mutbl.learn(mutbl.read_corpus(EXAMPLES / "outings.csv"), task="classify")


def test_dialogues_as_tuples():
    corpus = mutbl.read_corpus(EXAMPLES / "dialogues-train.txt")
    assert mutbl.learn(list(corpus), task="dialogue") == mutbl.learn(corpus, task="dialogue")
