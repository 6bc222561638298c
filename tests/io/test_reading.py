import re
from contextlib import nullcontext

import pytest

from mutbl.corpus import Layout
from mutbl.errors import InputError, MutblWarning
from mutbl.io import batches
from mutbl.io.reading import read_corpus, read_like

pytestmark = pytest.mark.filterwarnings("error")

SENTENCES = [
    [("Word", "NOUN"), (",", "PUNCT"), ('"', "PUNCT"), ("_", "SYM"), ("så", "ADV")],
    [("#", "SYM"), ("3/4", "NUM"), (";", "PUNCT"), ("|", "SYM"), (".", "PUNCT")],
]


def rows(template, gap="\n", cell=str):
    return gap.join(
        "".join(template.format(cell(word), cell(tag)) + "\n" for word, tag in sentence)
        for sentence in SENTENCES
    )


def quoted(value):
    return '"' + value.replace('"', '""') + '"'


def as_excel(value):
    return quoted(value) if value in ',;"' else value


def conllu(*rows):
    """Make a line of each 'id word tag', and leave other lines as they are."""
    template = "{}\t{}\t_\t{}\tx\t_\t0\tdep\t_\t_"
    lines = [template.format(*row.split()) if row[:1].isdigit() else row for row in rows]
    return "\n".join(lines) + "\n"


FORMS = {
    "tabs": rows("{}\t{}"),
    "spaces": rows("{} {}"),
    "aligned": rows("  {:8}{} ", gap=" \n\n").rstrip(),
    "aligned with tabs": rows("{}\t\t{}").replace("Word\t", "Word"),
    "tabs and spaces": rows("{}\t{}").replace("så\t", "så "),
    "padded": rows(" {} \t {} "),
    "windows": "\ufeff" + rows("{}\t{}").replace("\n", "\r\n"),
    "old mac": rows("{}\t{}").replace("\n", "\r"),
    "documents": "-DOCSTART- -X- O\n\n" + rows("{} {}", gap="-DOCSTART- O\n"),
    "comments": "# made by hand\n" + rows("{}\t{}", gap="\n# sent_id = 2\n"),
    "comments and spaces": "# id: 1\n" + rows("{} {}", gap="\n# sent_id = 2\n"),
    "empty top": "\n" * 100_000 + rows("{}\t{}"),
    "csv": rows("{},{}", cell=as_excel),
    "csv with bare commas": rows("{},{}"),
    "csv with spaces": rows("{}, {}", cell=as_excel),
    "spreadsheet": "Word;Tag\n" + rows("{};{}", gap=";\n", cell=as_excel) + ";\n;\n",
    "spreadsheet with tabs": "token\ttag\n" + rows("{}\t{}", gap="\t\n", cell=as_excel),
    "all quoted": '"word","tag"\n' + rows("{},{}", gap='"",""\n', cell=quoted),
    "quoted with spaces": rows("{} {}", cell=quoted),
    "spare column": rows("{},{},", gap=",,\n", cell=as_excel),
    "title": "sep=;\nMy corpus;\n;\nForm;Tag\n" + rows("{};{}", cell=as_excel),
    "title of two words": "My corpus\n\nword tag\n" + rows("{} {}"),
    "joined files": "word\ttag\n" + rows("{}\t{}", gap="word\ttag\n"),
    "slash": rows("{}/{}").replace("\n\n", "\r").replace("\n", "  "),
    "slash as in Brown": "# a note\n\t" + rows("{}/{}", gap="\r\r\t").replace("\n", " "),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_corpus(file, form):
    corpus = read_corpus(file(FORMS[form]))
    assert list(corpus) == SENTENCES
    assert (list(corpus.columns), corpus.target) == (["wd", "tag"], "tag")


@pytest.mark.parametrize(
    ("top", "message"),
    [("My corpus\n\n", "title"), ("My corpus\t\n\t\n", "title"), ("Ord\tKlass\n", "header")],
)
def test_a_doubtful_first_line_gets_a_warning(file, top, message):
    with pytest.warns(MutblWarning, match=f"f:1: took .* for a {message}"):
        assert list(read_corpus(file(top + FORMS["tabs"]))) == SENTENCES


@pytest.mark.parametrize(
    "word", ["New York", '"a"', '""', "# 1", "a\u2028\x85\xa0", "\xa0", "word"]
)
def test_odd_words_are_kept(file, word):
    text = f"{word}\tLABEL\nb\tLABEL\n\n{word}\tX\n"
    assert read_corpus(file(text)).columns["wd"] == [word, "b", word]


@pytest.mark.parametrize(
    ("text", "format", "names", "target"),
    [
        ("a b c\nd e f\n", "columns", "wd,pos,tag", "tag"),
        ("a\tb\tc\td\te\n", "columns", "wd,pos,c3,c4,tag", "tag"),
        ("Token,POS,NER\na,b,c\n", "columns", "wd,pos,ner", "ner"),
        ("tag,word,note\nN,a,\n", "columns", "tag,wd,note", "tag"),
        ("a NN|UTR|SIN\nb VB|PRS|AKT\n", "columns", "wd,tag", "tag"),
        ("3/4\tS/NP\na\tNP/N\n", "columns", "wd,tag", "tag"),
        ("a.org/x;ADD\nb.org/y;ADD\n", "columns", "wd,tag", "tag"),
        ("Dogs\nbark\n\nYes\n", "columns", "wd", None),
        ("Dogs bark .\nCats sleep .\n", "text", "wd", None),
        ("Well , 3/4 of it\nYes , it is so\nNo\n", "text", "wd", None),
        ("A|hello , you|greet\nB|hi|greet\n", "dialogue", "speaker,utterance,act", "act"),
    ],
)
def test_names_and_target(file, text, format, names, target):
    corpus = read_corpus(file(text))
    assert (corpus.format, ",".join(corpus.columns), corpus.target) == (format, names, target)


@pytest.mark.parametrize("separator", ["\t", "  "])
def test_conllu_has_words_only(file, separator):
    text = conllu("# one", "1-2 du _", "1 de ADP", "# two", "2 # SYM", "2.1 x X", "1 Oui INTJ")
    path = file(text.replace("\t", separator))
    corpus = read_corpus(path)
    assert (corpus.format, corpus.target, corpus.lengths) == ("conllu", "upos", [2, 1])
    assert corpus.columns["wd"] == ["de", "#", "Oui"]
    assert read_corpus(path, target="XPOS").target == "xpos"
    assert read_corpus(path, target="Form").target == "wd"


def test_a_slash_token_splits_at_its_last_slashes(file):
    assert list(read_corpus(file("a/b/X //Y ///"))) == [[("a/b", "X"), ("/", "Y"), ("/", "/")]]
    assert list(read_corpus(file("3/4/CD/O"), columns="wd,pos,tag")) == [[("3/4", "CD", "O")]]


@pytest.mark.parametrize("top", ["", "Speaker|Utterance|Act\n", "# dialogue 1\n"])
def test_a_dialogue_is_a_sentence(file, top):
    corpus = read_corpus(file(top + 'A | "Hi" | greet\nB|this | that|ask\n\nA|so|end\n'))
    assert list(corpus) == [
        [("A", '"Hi"', "greet"), ("B", "this | that", "ask")],
        [("A", "so", "end")],
    ]


@pytest.mark.parametrize("mark", ",;\t|")
@pytest.mark.parametrize("top", ["", "Weather, 2020\n\n", "# source: me\n", "Weather~~\n"])
def test_a_row_of_a_table_is_a_sentence(file, mark, top):
    text = top + 'Sky~Note~Play\nsun~~no\n~~\nrain~"wet~ ""cold""\r\n\r\nday"~yes\n#1~5" deep~no\n'
    corpus = read_corpus(file(text.replace("~", mark)), format="table")
    assert corpus.columns == {
        "Sky": ["sun", "rain", "#1"],
        "Note": ["", f'wet{mark} "cold"\n\nday', '5" deep'],
        "Play": ["no", "yes", "no"],
    }
    assert (corpus.lengths, corpus.target) == ([1, 1, 1], "Play")


def test_a_header_of_two_rows_gets_a_warning(file):
    with pytest.warns(MutblWarning, match="f:1: .* without a name"):
        read_corpus(file("Sky,,Result\nsun,wind,play\na,b,c\n"), format="table")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "f: the corpus is empty"),
        (" \n\n", {"format": "table"}, "empty"),
        ("\n" * 2_000_000, {}, "all blank"),
        ("word,tag\n", {}, "empty"),
        ("# sent_id = 1\n", {}, "empty"),
        ("a\tX\nb\tY\nc\nd\tX\n", {}, "f:3: expected 2 fields .* found 1"),
        ("a\nb\tY\nc\tX\n", {}, "f:1: expected 2"),
        ("a\n\nb\tY\nc\tX\n", {}, "f:1: expected 2"),
        ("# X\nb Y Y\nc X X\n", {}, "f:1: expected 3"),
        ("a\tX\nNew York\nc\tX\n", {}, "f:2: expected 2"),
        ("a X\nb c Y\nd X\n", {}, "f:2: .* found 3.*--format"),
        ("a\tX\n" * 50_000 + "\nb\n", {}, "f:50002: "),
        ("a\tX\nb\t\n", {}, "f:2: the field tag is empty"),
        ("a\tX\n\tY\n", {}, "f:2: the field wd is empty"),
        ("a/X b/Y\nc/X d\n", {}, "f:2: 'd' is not wd/tag"),
        ("A|hi|greet\nB|hi\nA|so|end\n", {}, "f:2: expected 3"),
        ("A|hi|greet\n|hi|greet\n", {}, "f:2: the field speaker is empty"),
        ("A|hi\nB|hi\n", {"format": "dialogue"}, "f:1: expected 3"),
        ("A|hi|x|1\nB|hi|y|2\n", {"format": "dialogue"}, "4 fields.*--columns"),
        (conllu("1 a X") + "2\tb\n", {}, "f:2: expected 10"),
        (conllu("1 a _"), {}, "upos has no tags.*--target.*xpos"),
        ("a\tX\n", {"target": "ner"}, "no column 'ner'; the columns are wd, tag"),
        ("a\tX\n", {"columns": "wd,init,tag"}, "--columns names 3 columns, but the file has 2"),
        ("a\tX\n", {"columns": "wd,wd"}, "two columns are called 'wd'"),
        ("a\tX\n", {"columns": "wd,"}, "a name for each column"),
        ("a\tX\n", {"skip": ""}, "--skip needs"),
        ("a\tX\n", {"sentence_end": " "}, "--sentence-end needs"),
        ("a\tX\nb\tY\nEOS\nc\tX\n", {}, "f:3: .* --sentence-end EOS "),
        ("a\tX\nb\tY\n* 0 1D\nc\tX\n", {}, r"f:3: .* --skip '\*'"),
        ("a\tX\nb\tY\nc\tX\tY\n", {}, r"f:3: .* --columns wd,tag,\.\.\."),
        ("% notes\n@RELATION x\n@data\na,b\n", {}, "not read .ARFF"),
        ("[ An/DT owl/NN ]\nhunts/VBZ\n", {}, "not read .chunks"),
        ("( (S (NP (NN Owls))\n", {}, "not read .trees"),
        ('[\n {"tokens": ["a"]}\n]', {}, "not read .JSON"),
        ('<s><w p="N">a</w><w p="V">b</w></s>\n', {}, "not read .XML"),
        ('{"text": "Owls hunt", "spans": [[0, 4]]}\n', {}, "not read: each line must list"),
        ('{"words": ["a"], "t": ["X"]}\n{"words": ["a"], "t": []}\n', {}, "f:2: .* 0 values of t"),
        ('{"words": ["a"], "t": ["X"]}\n{"words"\n', {}, "f:2: .* not a JSON object"),
        ('{"words": ["\\ud800"], "t": ["X"]}\n', {}, "f:1: .* surrogate"),
        (conllu("1 a X", "2 b _"), {}, "1 of the 2 tokens have no UPOS"),
        ("pos,word\nX,a\n", {}, "--target"),
        ("a\tX\n", {"format": "xml"}, "unknown format"),
        ('a,b\n"1\n2",x\n3\n', {"format": "table"}, "f:4: expected 2"),
        ("wd,tag\nu,x\nv,\n", {"format": "columns"}, "f:3: the field tag is empty"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_gets_one_message(file, text, options, message):
    with pytest.raises(InputError, match=message):
        read_corpus(file(text), **options)


def test_files_are_joined_if_their_columns_agree(file):
    first, second = file("a\tX", "one"), file("b/Y c/Z\n", "two")
    assert list(read_corpus(first, second)) == [[("a", "X")], [("b", "Y"), ("c", "Z")]]
    with pytest.raises(InputError, match=r"three: its columns .*one"):
        read_corpus(first, file("a\tX\tY\n", "three"))
    with pytest.raises(InputError, match="give the path of each"):
        read_corpus([first, second])


def test_equal_values_are_one_string(file):
    words = read_corpus(file("dog\tNN\n\n" * 20_000), target="tag").columns["wd"]
    assert len(set(map(id, words))) == 1


@pytest.mark.parametrize("token", ["word/TAG ", "word\tTAG\n"])
def test_a_sentence_may_be_very_long(file, token):
    with pytest.warns(MutblWarning, match="one sentence has 100,000 tokens"):
        assert read_corpus(file(token * 100_000), target="tag").lengths == [100_000]


def test_the_limit_is_on_sentences_and_not_on_batches(file, monkeypatch):
    monkeypatch.setattr(batches, "MAX_SENTENCE", 100_000)
    assert len(read_corpus(file(f"{'a' * 999}\tX\n\n" * 500), target="tag")) == 500
    with pytest.raises(InputError, match="f:3: no sentence ends within 100,000"):
        read_corpus(file("a\tX\n\n" + "a\tX\n" * 100_000))


@pytest.mark.parametrize(
    ("text", "names", "target"),
    [
        ("a\tX\tY\n", "wd,init,xpos", "xpos"),
        ("a\tX\n", "wd,tag", "tag"),
        ("a/X b/Y\n", "wd,tag", "tag"),
        ("XPOS,word,init\nX,a,Y\n", "xpos,wd,init", "xpos"),
        (conllu("1 a X"), "id,wd,lemma,upos,xpos,feats,head,deprel,deps,misc", "xpos"),
    ],
)
def test_a_test_file_is_read_like_the_training_file(file, text, names, target):
    corpus = read_like(Layout("columns", ("wd", "init", "xpos"), "xpos"), file(text))
    assert (",".join(corpus.columns), corpus.target) == (names, target)


def test_a_test_table_needs_its_class(file):
    layout = Layout("table", ("Sky", "Wind", "Play"), "Play")
    assert read_like(layout, file("play,sky,wind\nno,sun,low\n")).target == "Play"
    with pytest.raises(InputError, match="no column 'Play'; the columns are Sky, Wind"):
        read_like(layout, file("Sky,Wind\nsun,low\n"))


@pytest.mark.parametrize(
    "name",
    [
        *("bom-crlf.tsv", "utf16.tsv", "cp1252.tsv", "aligned-no-last-newline.txt"),
        *("docstart.txt", "spreadsheet.csv", "slash.txt", "ranges.conllu"),
    ],
)
def test_awkward_files_equal_the_clean_one(shared, name):
    clean = read_corpus(shared / "inputs/clean.tsv")
    with pytest.warns(MutblWarning, match="cp1252") if "cp1252" in name else nullcontext():
        other = read_corpus(shared / "inputs" / name)
    assert other.lengths == clean.lengths == [5, 5, 4]
    assert [other.columns["wd"], other.columns[other.target]] == list(clean.columns.values())


def test_odd_words_and_a_ragged_file(shared):
    path = shared / "inputs/odd-words.tsv"
    words = re.findall("(?m)^(.+?)\t", path.read_text("utf-8"))
    assert read_corpus(path).columns["wd"] == words
    with pytest.raises(InputError, match=r"ragged\.tsv:3: "):
        read_corpus(shared / "inputs/ragged.tsv")


@pytest.mark.parametrize(
    "pattern",
    ["*/test*", "*/*-test.*", "*/dev.*", "*/val.txt", "conlleval/output.txt", "*/train-100k.tsv"],
)
def test_public_corpora_need_no_options(shared, pattern):
    paths = list((shared / "data").glob(pattern))
    assert paths
    for path in paths:
        token = r"(?m)^\d+\t" if path.suffix == ".conllu" else r"(?m)^."
        has_guesses = path.parent.name in ("sv-suc", "en-brown", "conlleval")
        with pytest.warns(MutblWarning, match="call it init") if has_guesses else nullcontext():
            corpus = read_corpus(path)
        assert sum(corpus.lengths) == len(re.findall(token, path.read_text("utf-8")))
