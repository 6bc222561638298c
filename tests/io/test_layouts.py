"""One corpus in every layout that is read, and the options for the others."""

import json
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.corpus import Layout
from mutbl.errors import InputError, MutblWarning
from mutbl.io.reading import read_batches, read_corpus, read_like

pytestmark = pytest.mark.filterwarnings("error")


def rows(template, before="", after="\n", top=""):
    """Write a token on each row: {s} counts the sentences, and {first} does on their first rows."""

    def write(corpus):
        lines, total = [top], 0
        for s, sentence in enumerate(corpus, 1):
            lines.append(before.format(s=s))
            for n, (w, t) in enumerate(sentence, 1):
                first, total = f"Sentence: {s}" * (n == 1), total + 1
                values = {"s": s, "n": n, "z": n - 1, "all": total, "first": first}
                lines.append(template.format(w=w, t=t, **values) + "\n")
            lines.append(after)
        return "".join(lines)

    return write


def lines(write, top=""):
    return lambda corpus: top + "".join(write(*zip(*s, strict=True)) + "\n" for s in corpus)


def joined(template, space=" "):
    return lines(lambda words, tags: space.join(map(template.format, words, tags)))


CONLLU = "{n}\t{w}\t_\t%s\t_\t_\t0\tdep\t_\t%s"
LAYOUTS = {
    "plain": (rows("{w}\t{t}"), {}),
    "numbered": (rows("{n}\t{w}\t{t}"), {}),
    "numbered with spaces": (rows("{n} {w} x {t}"), {}),
    "numbered from 0, no gaps": (rows("{z}\t{w}\t{t}", after=""), {}),
    "numbered all through": (rows("{all}\t{w}\t{t}"), {}),
    "sentence numbers": (rows("{s},{w},{t}", after="", top="sentence_id,word,tag\n"), {}),
    "on first rows": (rows("{first},{w},{t}", after="", top="Sentence #,Word,Tag\n"), {}),
    "both numbers, no header": (rows("{s}\t{n}\t{w}\t{t}", after=""), {}),
    "tab comments": (rows("{n}\t{w}\t{t}\tO", "#\tpage {s}\t[x]\n"), {"columns": "id,wd,tag,in"}),
    "conllu": (rows(CONLLU % ("{t}", "_"), "# sent_id = {s}\n"), {}),
    "a key of misc": (rows(CONLLU % ("X", "A=b|Kind={t}")), {"target": "misc:kind"}),
    "plus": (rows("{t}\t{w}\t{n}", top="# global.columns = UPOS FORM ID\n"), {}),
    "plus, more": (rows("{n}\t{w}\t{t}", top="# global.columns = ID FORM A:NE\n"), {}),
    "vertical": (rows("{w}\t{t}\n<g/>", '<s id="{s}">\n', "</s>\n", "<doc>\n"), {}),
    "slashes": (joined("{}/{}", "\u3000"), {}),
    "underscores": (joined("{}_{}"), {}),
    "bars": (joined("{}|x|{}"), {}),
    "jsonl": (lines(lambda w, t: json.dumps({"id": 1, "tags": t, "tokens": w})), {}),
    "parallel": (lines(lambda w, t: f"7,{' '.join(w)},{' '.join(t)}", "id,text,labels\n"), {}),
    "parallel, no header": (lines(lambda w, t: f"{' '.join(w)}\t{' '.join(t)}"), {}),
    "an end line": (rows("{w}\t{t}", after="EOS\n"), {"sentence_end": "EOS"}),
    "lines to skip": (rows("{w} {t}\n* 0", "+ {s} x y\n"), {"skip": ["* ", "+"]}),
    "ragged": (rows("{w}\t{t}\t{first}"), {"columns": "wd,tag,..."}),
    "offsets": (rows("{s}-{n}\t0-4\t{w}\t{t}\t", "#Text=a b\n"), {"columns": "_,_,wd,tag"}),
    "joined files": (rows("{w}\t{t}", "\ufeff"), {}),
}
START = [
    [("Owls", "N"), ("hunt", "V"), ("mice", "N"), ("here", "ADV")],
    [("Mice", "N"), ("hide", "V"), ("well", "ADV")],
]
WORDS = st.text(st.characters(categories=["L", "N"]) | st.sampled_from(".-'!"), min_size=1)
SENTENCES = st.lists(st.tuples(WORDS, st.sampled_from(["N", "V", "B-X"])), min_size=2, max_size=5)


@pytest.mark.parametrize("name", LAYOUTS)
@given(more=st.lists(SENTENCES, max_size=3))
def test_a_random_corpus_reads_back_the_same(tmp_path_factory, name, more):
    (write, options), sentences = LAYOUTS[name], [*START, *more]
    path, text = tmp_path_factory.getbasetemp() / "layout", write(sentences)
    path.write_text(text, "utf-8")
    with warnings.catch_warnings(action="ignore" if more else "error"):
        corpus = read_corpus(path, **options)
        layout = Layout(corpus.format, tuple(corpus.columns), corpus.target)
        again = {key: value for key, value in options.items() if key != "target"}
        if name in ("tab comments", "offsets"):  # the model has the names
            again = {}
        assert read_like(layout, path, **again) == corpus
        batches = list(read_batches(layout, path, tags=["N", "V", "ADV", "B-X"], size=2, **again))
    assert corpus.lengths == list(map(len, sentences))
    pairs = zip(corpus.columns["wd"], corpus.columns[corpus.target], strict=True)
    assert list(pairs) == [token for sentence in sentences for token in sentence]
    assert [n for batch in batches for n in batch.corpus.lengths] == corpus.lengths
    written = "".join(batch.render(batch.corpus.columns[corpus.target]) for batch in batches)
    if name == "jsonl":
        written, text = (list(map(json.loads, each.split("\n")[:-1])) for each in (written, text))
    assert written == (text.replace("\ufeff", "") if name == "joined files" else text)


@pytest.mark.parametrize("name", ["numbered from 0, no gaps", "sentence numbers", "an end line"])
def test_batches_stay_small_without_empty_lines(file, name):
    write, options = LAYOUTS[name]
    layout = Layout("columns", ("wd", "tag"), "tag")
    found = read_batches(layout, file(write(START * 200)), tags="NV", size=50, **options)
    assert max(sum(batch.corpus.lengths) for batch in found) < 100


def test_a_token_may_end_its_sentence(file):
    corpus = read_corpus(file("Go\tV\n!\tSENT\nNo\tI\n.\tSENT\n"), sentence_end="SENT")
    assert corpus.lengths == [2, 2]


def test_a_space_may_be_a_word(file):
    assert read_corpus(file("a\tX\n \tP\nb\tY\n")).columns["wd"] == ["a", " ", "b"]
    assert read_corpus(file("a/X \u3000/P b/Y\n")).columns["wd"] == ["a", "\u3000", "b"]


@pytest.mark.parametrize("text", ["a_X \u3000_P b_Y", "a|X|O \u3000|P|Q b|Y|R"])
def test_a_space_may_be_a_word_before_any_mark(file, text):
    corpus = read_corpus(file(text + f" {text.split()[-1]}" * 20))
    assert corpus.columns["wd"][:3] == ["a", "\u3000", "b"]


def test_a_byte_order_mark_that_is_a_word_stays(file):
    assert read_corpus(file("a\tX\n\ufeff\tY\n\ufeffb\tX\n")).columns["wd"] == list("a\ufeffb")


def test_a_quoted_cell_may_hold_a_tab(file):
    assert read_corpus(file('a\tX\n"b\tc"\tY\n')).columns["wd"] == ["a", "b\tc"]
    assert read_corpus(file('a\tX\ta\n"\tP\t"\n'), target="pos").columns["wd"] == ["a", '"']


@pytest.mark.parametrize("options", [{"target": "pos"}, {"columns": "wd,tag,lemma"}])
def test_the_target_need_not_be_last(file, options):
    corpus = read_corpus(file("Owls\tN\towl\nhid\tV\thide\n"), **options)
    assert corpus.columns[corpus.target] == ["N", "V"]


def test_the_key_to_learn_is_no_part_of_its_column(file):
    text = rows(CONLLU % ("X", "A=b|Kind={t}"))(START)
    assert set(read_corpus(file(text), target="Kind").columns["misc"]) == {"A=b"}


def test_true_tags_are_never_the_first_tags(file):
    layout = Layout("columns", ("wd", "tag"), "tag")
    assert list(read_like(layout, file("a\tX\n"), columns="wd,init").columns) == ["wd", "tag"]


@pytest.mark.parametrize("columns", [None, "a,b,c"])
@pytest.mark.parametrize(
    "text", ["1.5,3,x\n2.5,4,y\n0.5,9,y\n", "sun,low,x\nsun,up,y\nfog,low,x\n"]
)
def test_a_table_needs_no_header(file, text, columns):
    corpus = read_corpus(file(text), format="table", columns=columns)
    assert (len(corpus), ",".join(corpus.columns)) == (3, columns or "c1,c2,class")


def test_columns_replace_the_header_of_a_table_or_leave_one_out(file):
    corpus = read_corpus(file("No,Size,Kind\n1,3,x\n2,4,y\n"), format="table", columns="_,a,b")
    assert corpus.columns == {"a": ["3", "4"], "b": ["x", "y"]}


SHARED = {
    "numbered.tsv": {},
    "plus.conllup": {},
    "plus-eleven.conllup": {},
    "sentence-hash.csv": {},
    "tab-comment.tsv": {"columns": "id,wd,tag,inner", "target": "tag"},
    "vertical.vrt": {},
    "underscore.txt": {},
    "bars.txt": {},
    "tokens.jsonl": {},
    "sentence-per-row.tsv": {},
    "word-pos-lemma.tsv": {"target": "pos"},
    "ner-in-misc.conllu": {"target": "misc:NER"},
}


@pytest.mark.parametrize("name", SHARED)
def test_awkward_layouts_equal_the_control(shared, name):
    folder = shared / "inputs/layouts"
    corpus = read_corpus(folder / name, **SHARED[name])
    pos, ner = read_corpus(folder / "plain.tsv"), read_corpus(folder / "plain-ner.tsv")
    assert (corpus.columns["wd"], corpus.lengths) == (pos.columns["wd"], [6, 5, 6])
    assert corpus.columns[corpus.target] in (pos.columns["tag"], ner.columns["tag"])


def test_options_without_effect_say_so(file):
    with pytest.warns(MutblWarning, match="--skip '%' has no effect"):
        read_corpus(file("a\tX\n"), skip="%")
    with pytest.warns(MutblWarning, match="--sentence-end 'EOS' has no effect"):
        read_corpus(file("a\tX\n"), sentence_end="EOS")


def test_a_folder_and_encoded_surrogates_are_named(tmp_path):
    with pytest.raises(InputError, match="it is a folder; name the files in it"):
        read_corpus(tmp_path)
    (tmp_path / "f").write_bytes(b"a\tX\n\xed\xa0\xbd\tY\n")
    with pytest.raises(InputError, match="f:2: encoded surrogates"):
        read_corpus(tmp_path / "f")
