"""Forms of public corpora and tables that are read rightly, or else not in silence."""

import random
import tarfile

import pytest

import mutbl
from mutbl import InputError, MutblWarning, read_corpus
from mutbl.apps.tables.column_kinds import default_readings
from mutbl.io.reading import read_batches

_random = random.Random(1)
STEMS = {"owl": "NN", "hoot": "VB", "dim": "JJ", "so": "RB"}
TOKENS = [(stem + end, tag) for stem, tag in STEMS.items() for end in "abcdefghijklmno"]
SENTENCES = [[*_random.choices(TOKENS, k=4 + n % 7), (".", "PUNCT")] for n in range(40)]
LENGTHS = list(map(len, SENTENCES))


def rows(pattern, before="", after="\n"):
    """Write a line for each token: s and n number it, and w, t and b are its word and tags."""
    return "".join(
        before.format(s=s)
        + "".join(
            pattern.format(s=s, n=n, w=w, t=t, b="B-X" if t == "NN" else "Other") + "\n"
            for n, (w, t) in enumerate(sentence, 1)
        )
        + after
        for s, sentence in enumerate(SENTENCES, 1)
    )


def table(pattern, header="age,hue,kind"):
    """Write 60 rows: n counts them, and a is a quantity."""
    values = (
        {"n": n + 1, "a": n * 7 % 50, "h": "xyz"[n % 3], "k": "pq"[n > 30]} for n in range(60)
    )
    return header + "\n" + "".join(pattern.format(**each) + "\n" for each in values)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (rows("{w}/{t}"), "every sentence has one word; if a line is a token"),
        (rows("{w} {t}\r\r"), "every sentence has one word; if they form"),
        (rows("{w}\t{t}", after=""), r"one sentence has .*--sentence-end \."),
        (rows("s{s}_{n}\t{w}\t{t}"), "look like numbers.*--columns _,wd,tag"),
        (rows("{t}\t{w}\t{t}"), "look like tags.*--columns _,wd,tag"),
        (rows("{w}\t{t}\t{n}"), "numbers of words.*--target"),
        (rows("???\t{t}"), "lost their letters"),
        (rows("{w}\t{t}", before="meta\t{s}\n"), "starts nearly every sentence.*--skip meta"),
        (rows("{w}\t{t}", before="owl\t{s}\n"), "take them out"),
        (rows("{w}\t{t}", before="AID{s}\tNN\n"), "--skip AID"),
        (rows("{w}\tB-{t}\t{w}\tB-X{t}"), "pos has tags that mark spans"),
        (rows("{w}\t{t}[{s}]"), "a tag of its own"),
        (rows("{w}\tx\t{t}\t{t}"), "c3 often has the same tag.*init"),
        ("at\tsurface\tlangid\n" + rows("{n}\t{w}\t{t}").lower(), "f:1: took .* for a header"),
        (rows("{w}\tO^B-{t}"), "hold several"),
        (rows("{w}\t{t}", before="<s>\tNN\n"), "--skip '<s>'"),
        (rows("{w}\t{b}"), "write O in place of 'Other'"),
        ("MOT\tTAG\n" + rows("{w}\t{t}"), "f:1: .*looks like a header"),
        ("Kata\tKelas\n" + rows("{w}\t{t}").lower(), "f:1: .*looks like a header"),
    ],
    ids=lambda value: value[:20],
)
def test_a_corpus_that_is_misread_gets_a_warning(file, text, message):
    with pytest.warns(MutblWarning, match=message):
        read_corpus(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "TOKEN\tFINE-1\tCOARSE-1\n" + rows("{w}\t_\t{t}", before="# doc:part = {s}\n"),
        "Sent,Word,Tag\n" + rows("sent: {s},{w},{t}", after=""),
    ],
    ids=["unknown names", "blanks in each row"],
)
def test_a_header_that_names_the_word_is_found(file, text):
    corpus = read_corpus(file(text))
    assert (corpus.lengths, corpus.columns["wd"][0]) == (LENGTHS, SENTENCES[0][0][0])


@pytest.mark.parametrize("header", ["tokens,tags\n", "passage,answer\n", ""])
def test_cells_may_hold_lists(file, header):
    lists = ([[w for w, _ in each], [t for _, t in each]] for each in SENTENCES)
    odd = r""""[""it's"", 'a b', '\xa0']",['NN' 'VB' 'JJ']"""
    path = file(header + "".join(f'"{words}","{tags}"\n' for words, tags in lists) + odd)
    corpus = read_corpus(path)
    assert corpus.lengths == [*LENGTHS, 3]
    assert corpus.columns["wd"][-3:] == ["it's", "a b", "\xa0"]
    layout = mutbl.corpus.Layout("parallel", tuple(corpus.columns), corpus.target)
    [batch] = read_batches(layout, path, tags={*STEMS.values()}, size=None)
    assert batch.render(["X"] * sum(corpus.lengths)).endswith(""","['X', 'X', 'X']\"""")


@pytest.mark.parametrize(
    "line", ["1 1:0.5 7:2", "__label__a owls hoot", '{"age": 1, "kind": "p"}', "<table>,"]
)
def test_other_layouts_of_cases_are_no_tables(file, line):
    with pytest.raises(InputError, match="save the table as CSV"):
        read_corpus(file(f"{line}\n" * 5), format="table")


@pytest.mark.parametrize("notes", ["Title,Owls,,\nSource,us,,\n", "By,us\n", "# a, b, c, d\n"])
def test_notes_above_a_header_are_left_out(file, notes):
    with pytest.warns(MutblWarning, match="for the header, and the lines above it for notes"):
        corpus = read_corpus(file(notes + table("{a},{a},{h},{k}", "a,b,c,d")), format="table")
    assert (list(corpus.columns), len(corpus)) == (list("abcd"), 60)


def test_the_rule_under_a_header_is_no_case(file):
    text = table("{a} | {h} | {k}", "age | hue | kind\n--- | :-: | ---")
    assert len(read_corpus(file(text), format="table")) == 60


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("{a},{a}.5,{k}", "60,owl,lark"), "took '60,owl,lark' for a header"),
        (table("{k},{a},{h}", "Class,age,hue"), "--target Class or --target hue"),
        (table("{h},{k},{k}{a}{h}").replace("x\n", "\n") + "x,p,r\n" * 60, "many on one row"),
        (table("{h},{k},{a}00") + "x,p,100\n" * 30, "looks like a measurement"),
        (table("Rs. {a},{h},{k}"), "not read as a number.*--numeric=-age"),
        (table("0{a}0,{h},{k}"), "is read as a quantity.*--numeric=-age"),
        (table("7{n}00{a},{h},{k}"), "is read as a quantity"),
        (table("{a},'{h}',{k}"), "keep their single quotes"),
        (table("{a},{h},{k}") + "99,x,p\n", "'99' .* lies far"),
        (table("{h},{a},{k}", "hue,bikeid,kind"), "bikeid is read as a quantity"),
        (table("{a},{h},{k}", "#,hue,kind"), "# is read as a quantity"),
        (table("{h},{k},{n}") * 2, "looks like a measurement"),
        (table("{h},{a}.0,{k}", "hue,cowcode2,kind"), "cowcode2 is read as a quantity"),
        (
            "owl,hue,kind\n" + "".join(f"{n // 2 % 50},x,{n % 2}\n" for n in range(160)),
            "owl is read as",
        ),
        (table("{n},{h},{k}"), "age is read as a quantity"),
        ("age,kind\n" + "".join(f"{n % 8} full days,{n % 2}\n" for n in range(24)), "as a number"),
        (table("{a},{h},{k}", "my age,hue,kind") + "old,x,p\n", "'--numeric=-my age' keeps"),
        (table("1,{h},{k}") + "-9999,x,p\n", "'-9999' .* lies far"),
        (table("{a},{h},{k}") + "1,x,.\n", r"is missing \('.'\)"),
        ("a,b\n" + "".join(f"{n % 2},0.{n % 12}5\n" for n in range(60)), "like a measurement"),
        (table("{a} sq ft,{h},{k}"), "not read as a number"),
        (table("{a},{h},{k}") + "unknown,x,p\n" * 90, "'unknown' .* taken as text"),
    ],
    ids=lambda value: value[:24],
)
def test_a_table_that_is_misread_gets_a_warning(file, text, message):
    with pytest.warns(MutblWarning, match=message):
        default_readings(read_corpus(file(text), format="table"))


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("CustomerId", "7{a}"),
        ("owl id", "{a}"),
        ("RowNumber", "{n}0"),
        ("ZIP Code", "0{a}"),
    ],
)
def test_an_identifier_is_no_quantity(file, name, cell):
    corpus = read_corpus(file(table(cell + ",{a},{k}", f"{name},age,kind")), format="table")
    with pytest.warns(MutblWarning, match=f"{name} seems to hold identifiers"):
        assert default_readings(corpus).numeric == ["age"]


@pytest.mark.parametrize(
    ("name", "cell"), [("acid", "{n}0"), ("number", "{a}"), ("year", "19{n:02}")]
)
def test_a_quantity_may_resemble_an_identifier(file, name, cell):
    corpus = read_corpus(file(table(cell + ",{a},{k}", f"{name},age,kind")), format="table")
    assert default_readings(corpus).numeric == [name, "age"]


def test_closing_markup_is_no_tag(file):
    assert read_corpus(file("[who]Ann[/who][word]sang[/word]\n<a>x</a>, y\n" * 3)).target is None


def test_a_model_is_no_corpus(file):
    with pytest.raises(InputError, match="a corpus is wanted here"):
        read_corpus(file("mutbl model 2\ntask pos\n"))


def test_single_quotes_around_a_separator_are_named(file):
    path = file(f"p;'{'owls hoot ' * 60}; so'\n" + "q;owls\np;larks\n" * 9)
    with pytest.raises(InputError, match=r"f:1: a cell in single quotes"):
        read_corpus(path, format="table")
    with pytest.warns(MutblWarning, match="left out 1 row"):
        assert len(read_corpus(path, format="table", skip_ragged=True)) == 18


@pytest.mark.parametrize("row", ["\tO", "owl\t", "b100-7"])
def test_a_row_that_lacks_a_field_can_be_passed_over(file, row):
    path = file(f"so\tO\n{row}\nbig\tO\nAnn\tB-X\n")
    with pytest.raises(InputError, match=r"f:2: .*--skip-ragged") as caught:
        read_corpus(path)
    assert "--sentence-end O" not in str(caught.value)
    with pytest.warns(MutblWarning, match="left out 1 word"):
        assert read_corpus(path, skip_ragged=True).lengths == [3]


def test_lines_of_words_above_lines_of_tags_are_told_what_to_write(file):
    lines = ("\t".join(values) for each in SENTENCES for values in zip(*each, strict=True))
    with pytest.raises(InputError, match=r"various numbers of fields.* a word and its tag"):
        read_corpus(file("\n".join(lines)))


def test_a_column_of_sentence_numbers_may_count_the_tokens(file):
    tokens = (token for sentence in SENTENCES for token in sentence)
    path = file(
        "sentence,word,tag\n" + "".join(f"{n},{w},{t}\n" for n, (w, t) in enumerate(tokens))
    )
    with pytest.warns(MutblWarning, match=r"--sentence-end \."):
        read_corpus(path)
    assert read_corpus(path, sentence_end=".").lengths == LENGTHS


def test_a_header_that_is_short_of_names_is_blamed_and_can_be_replaced(file):
    path = file(table("{a},{h},{h},{k}"))
    with pytest.raises(InputError, match=r"f:1: the header has 3 names.*--columns"):
        read_corpus(path, format="table")
    assert len(read_corpus(path, format="table", columns="a,b,c,d")) == 60


def test_the_numbers_of_the_rows_may_start_again(file):
    text = table("{n},{a},{k}", ",age,kind")
    corpus = read_corpus(file(text + text.partition("\n")[2]), format="table")
    assert default_readings(corpus).numeric == ["age"]


def test_a_date_may_name_its_weekday(file):
    text = 'day,kind\nSat Sep 12 2020,p\n"Monday, 21st September 2020",q\n'
    reading = default_readings(read_corpus(file(text), format="table")).columns["day"]
    assert reading.cells(["Sat Sep 12 2020", "Mon 21st Sep 2020"]) == ["20200912", "20200921"]


def test_a_dependency_mark_without_its_head_is_no_part_of_a_tag(file):
    text = '"<owls>"\n\t"owl" n #1->\n"<hoot>"\n\t"hoot" v #2->0\n'
    assert read_corpus(file(text)).columns["tag"] == ["n", "v"]


def test_the_head_of_an_arff_file_can_be_passed_over(file):
    path = file("% Owls\n@relation owls\n" + table("{a},{h},{k}", "@data"))
    with pytest.raises(InputError, match="--skip @ --skip %"):
        read_corpus(path, format="table")
    assert len(read_corpus(path, format="table", skip=["@", "%"])) == 60


def test_a_line_that_heads_a_sentence_may_become_an_empty_one(file):
    with pytest.raises(InputError, match="put an empty line in its place"):
        read_corpus(file(rows("{w}\tx\t{t}", before="<file>\t{s}.txt\n", after="")))


def test_nan_may_be_one_of_many_names(file):
    text = "town,kind\nNan,p\n" + "".join(f"town{n},{n % 2}\n" for n in range(300))
    assert default_readings(read_corpus(file(text), format="table")).columns["town"].missing == ()


def test_a_tar_archive_is_named(file, tmp_path):
    with tarfile.open(path := tmp_path / "a.tgz", "w:gz") as archive:
        archive.add(file("owls\tN\n"), "a")
    with pytest.raises(InputError, match="tar archive; unpack it"):
        read_corpus(path)


def test_rows_of_two_lengths_may_end_in_their_tags(file):
    with pytest.raises(InputError, match="keep only the word and the last field"):
        read_corpus(file("owls\tN\ta\tb\tc\tO\n" * 3 + "Ann\tN\t*\tB-X\n"))
