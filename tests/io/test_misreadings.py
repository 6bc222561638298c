"""Corpora that are easily misread: withheld words, look-alikes of word/TAG, unusual markup."""

import pytest

from mutbl import InputError, MutblWarning, read_corpus

pytestmark = pytest.mark.filterwarnings("error")


def conllu(*sentences):
    rest = "\t_" * 6
    return "\n".join(
        "".join(f"{n}\t{word}\t_\t{'XY'[n % 2]}{rest}\n" for n, word in enumerate(each.split(), 1))
        for each in sentences
    )


@pytest.mark.parametrize("text", [conllu("_ _", "_ _ _"), "[WORD]\tDT\n[WORD]\tNN\n"])
def test_a_corpus_without_words_is_refused(file, text):
    with pytest.raises(InputError, match="the words are missing"):
        read_corpus(file(text))


def test_sentences_without_words_are_left_out(file):
    with pytest.warns(MutblWarning, match="missing in 1 of the 2 sentences"):
        assert read_corpus(file(conllu("_ _ _", "go on"))).columns["wd"] == ["go", "on"]


def test_an_underscore_may_be_a_word(file):
    assert read_corpus(file(conllu("a _ b", "____"))).lengths == [3, 1]


@pytest.mark.parametrize(
    "text",
    [
        "^Owls/owl<n><pl>$ ^hunt/hunt<vblex><pres>/hunt<n><sg>$\n",
        "[<p>]^Zork/*Zork$\n^owl<n><pl>$\n^hunt<vblex>$\n",
    ],
)
def test_the_stream_of_apertium_is_named(file, text):
    with pytest.raises(InputError, match="Apertium"):
        read_corpus(file(text))


def test_a_compound_of_tagged_parts_gets_a_warning(file):
    with pytest.warns(MutblWarning, match="the word 'ice/N.cream' holds a tag"):
        read_corpus(file("we/P like/V ice/N|cream/N\nwe/P eat/V\n"))


def test_a_vertical_file_may_have_its_own_element_for_sentences(file):
    sentence = "<frase id=1>\n<name>\nAda\tN\n</name>\nran\tV\n</frase>\n"
    text = sentence + "<frase id=2>\ngo\tV\non\tP\n</frase>\n" * 2
    assert read_corpus(file(text)).lengths == [2, 2, 2]


def rows(pattern, count=120):
    """Fill the pattern with a name, a number and a class for each row."""
    return "".join(pattern.format(f"v{n % 7}", n, "ab"[n % 2]) + "\n" for n in range(count))


@pytest.mark.parametrize("pattern", ["{0},x{0},{2}", "{1}0 {0} x{0} {2}"])
def test_a_table_without_a_header_is_not_taken_for_text_in_silence(file, pattern):
    with pytest.warns(MutblWarning, match="do not form sentences; give --task classify"):
        read_corpus(file(rows(pattern, 1) + rows(pattern)))


def test_blanks_may_separate_the_cells_of_a_table(file):
    corpus = read_corpus(file(rows(" {0}  {1:5}.5 {2}")), format="table")
    assert [values[1] for values in corpus.columns.values()] == ["v1", "1.5", "b"]
    assert len(corpus) == 120


def test_a_table_with_another_separator_is_told_which_are_read(file):
    with pytest.raises(InputError, match=r"only one column.*separate its cells by commas"):
        read_corpus(file(rows("{0}~{1}~{2}")), format="table")


def test_a_table_is_found_though_its_cells_run_over_several_lines(file):
    text = "note,size,kind\n" + rows('"It broke.\n\nWe sent {0} back\nat once.",{1},{2}')
    corpus = read_corpus(file(text))
    assert (corpus.format, len(corpus), corpus.target) == ("table", 120, "kind")


def test_rows_may_leave_out_a_last_column_that_none_fills(file):
    text = "name;size;kind;note\nv1;3;a;\n" + rows("{0};{1};{2}")
    with pytest.warns(MutblWarning, match="no row fills the columns after kind"):
        assert list(read_corpus(file(text)).columns) == ["name", "size", "kind"]


def test_rows_that_fill_more_fields_than_the_header_names_are_told_why(file):
    text = "name,size,kind,,\n" + rows("{0},{1},5,{2},")
    with pytest.warns(MutblWarning, match="3 names, but rows fill 4 fields.*decimal comma"):
        read_corpus(file(text))


def test_xml_with_its_words_in_attributes_is_named(file):
    text = "<talk>\n\t<turn>so it goes<words>\n" + rows('\t\t<w form="{0}" pos="{2}"/>', 9)
    with pytest.raises(InputError, match=r"not read \(XML\)"):
        read_corpus(file(text))


def test_the_mark_that_starts_a_line_is_what_to_skip(file):
    with pytest.raises(InputError, match=r"--skip '\$',"):
        read_corpus(file("$Dogs bark\n" + rows("{0}\tNN\t{2}", 9)))


def test_a_column_of_zeros_and_ones_does_not_number_tokens(file):
    text = "name,size,sold\n" + rows("{0},{1},{2}").replace("a", "0").replace("b", "1")
    assert read_corpus(file(text)).format == "table"


def test_a_header_is_shown_if_nothing_tells_it_from_a_row(file):
    with pytest.warns(MutblWarning, match="took 'p0,q0' for a header"):
        read_corpus(file(rows("p{1},q{1}")), format="table", columns="from,to", target="to")


@pytest.mark.parametrize("mark", " \t,;")
def test_a_header_may_leave_out_the_names_of_the_rows(file, mark):
    text = '"size" "kind"\n' + rows('"r{1}" {1}.5 "{2}"')
    with pytest.warns(MutblWarning, match="one name short"):
        corpus = read_corpus(file(text.replace(" ", mark)))
    first = {name: values[0] for name, values in corpus.columns.items()}
    assert (first, len(corpus)) == ({"c1": "r0", "size": "0.5", "kind": "a"}, 120)


def test_a_decimal_comma_is_not_taken_for_names_of_rows(file):
    text = "name,size,kind\n" + rows("r{1},{1},5,{2}")
    with pytest.raises(InputError, match="decimal comma"):
        read_corpus(file(text), format="table")


def test_a_late_column_of_ranks_does_not_number_tokens(file):
    ranks = "".join(f"v{n};{n}.5;{2 * n};{n % 20 + 1};{'ab'[n // 20]}\n" for n in range(40))
    assert read_corpus(file(";time;falls;place;race\n" + ranks)).format == "table"


def test_a_class_and_a_text_make_a_table(file):
    notes = "".join(f'{"ab"[n % 2]},"we sent {n} back{", sadly" * (n % 5)}"\n' for n in range(40))
    corpus = read_corpus(file("kind,note\n" + notes), target="kind")
    assert (corpus.format, corpus.columns["note"][1]) == ("table", "we sent 1 back, sadly")


def test_an_odd_line_among_wide_rows_points_to_tables(file):
    with pytest.raises(InputError, match="give --task classify"):
        read_corpus(file("; by hand\n" + rows("{2},{1},{1},{1},{0}")))


def test_what_to_skip_keeps_its_quotes(file):
    with pytest.raises(InputError, match="""--skip '"end"',"""):
        read_corpus(file(rows('"{0}" "NN" "{2}"', 9) + '"end" "2"\n'))


def test_span_tags_in_small_letters_get_a_warning(file):
    with pytest.warns(MutblWarning, match="f:1: tags such as 'b-np' mark no spans; write B, I"):
        read_corpus(file("old b-np\nowls i-np\nhunt b-vp\n. o\n"))


def test_a_row_with_a_tag_but_no_word_may_end_a_sentence(file):
    path = file("Ann,PER\nrows,O\n,O\nBo,PER\nswims,O\n,O\n")
    with pytest.raises(InputError, match=r"f:3: .* give --sentence-end ,O if"):
        read_corpus(path)
    assert read_corpus(path, sentence_end=",O").lengths == [2, 2]


def test_a_backslash_may_join_a_word_to_its_tag(file):
    corpus = read_corpus(file("owls\\N.pl hunt\\V .\\PU\nmice\\N.pl hide\\V .\\PU\n"))
    assert (corpus.columns["wd"][:2], corpus.columns["tag"][:2]) == (
        ["owls", "hunt"],
        ["N.pl", "V"],
    )


def test_the_advice_on_encodings_names_those_of_east_asia(tmp_path):
    (tmp_path / "f").write_bytes("ふくろう N\nが P\n".encode("euc_jp"))
    with pytest.raises(InputError, match="euc_jp"):
        read_corpus(tmp_path / "f")


def test_a_short_table_is_not_taken_for_a_sentence_in_silence(file):
    rows = "".join(f"Tea{n} {n * 3} {n % 4} {n % 3}\n" for n in range(18))
    with pytest.warns(MutblWarning, match="--task classify"):
        read_corpus(file(f"name price age grade\n{rows}"))


def test_an_analysers_output_is_not_taken_for_text_in_silence(file):
    text = "* 1D\nowls owl N 6 * 0\n+ 2D <a b c>\nhunt hunt V 2 x 1 y 3\n. . P\nEOS\n" * 3
    with pytest.warns(MutblWarning, match="--format columns --sentence-end EOS"):
        read_corpus(file(text))


def test_names_in_elements_within_the_text_are_named(file):
    with pytest.raises(InputError, match="ENAMEX"):
        read_corpus(file('We met <ENAMEX TYPE="PERSON">Ann Ek</ENAMEX> there.\t1\nWe left.\t2\n'))


def test_tabs_may_stand_between_tagged_words(file):
    text = "".join("\t".join(["owls_N", *["hoot_V"] * count]) + "\n" for count in range(1, 6))
    assert read_corpus(file(text)).lengths == [2, 3, 4, 5, 6]


def test_rows_with_sentences_in_them_are_not_taken_for_text_in_silence(file):
    text = "".join(
        f"turn{n},we {'all ' * (n % 5)}left .,oh {'no ' * (n % 3)}.\n" for n in range(12)
    )
    with pytest.warns(MutblWarning, match=r"start like 'turn0,we'; .* --format table"):
        read_corpus(file(text))


@pytest.mark.parametrize(
    "text", ["7|t|Gout\n7|a|It hurts.\n7\t0\t4\tGout\tDisease\tD1\n", "T1\tPerson 0 3\tAnn\n"]
)
def test_spans_that_are_given_by_offsets_are_named(file, text):
    with pytest.raises(InputError, match="spans given by offsets"):
        read_corpus(file(text))


def test_markup_is_not_taken_for_text_in_silence(file):
    text = "<s>\nFROM: a b c d\nS:cl\n=H:n('owl' P) owls\n=P:v hunt\n=A:np\n.\n</s>\n" * 3
    with pytest.warns(MutblWarning, match="such as '</s>' are taken for sentences"):
        read_corpus(file(text))
