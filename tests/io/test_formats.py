"""What every format must do. A format without a sample here fails."""

import pytest

from mutbl.corpus import Layout
from mutbl.errors import InputError
from mutbl.io.formats import FORMATS
from mutbl.io.reading import read_batches, read_corpus

pytestmark = pytest.mark.filterwarnings("error")

# Each has three tokens, with {} for their tags.
SAMPLES = {
    "columns": "Rain\t{}\nfell\t{}\n\nÅh\t{}\n",
    "cg3": '"<Rain>"\n\t"rain" {}\n"<fell>"\n\t"fall" {}\n</s>\n"<Åh>"\n\t"åh" {}\n',
    "conllu": "# text = Rain fell\n"
    "1\tRain\t_\t{}\t_\t_\t0\tdep\t_\t_\n2\tfell\t_\t{}\t_\t_\t0\tdep\t_\t_\n\n"
    "1\tÅh\t_\t{}\t_\t_\t0\tdep\t_\t_\n",
    "jsonl": '{{"id": 7, "tokens": ["Rain", "fell"], "pos": ["{}", "{}"]}}\n'
    '{{"id": 8, "tokens": ["Åh"], "pos": ["{}"]}}\n',
    "vertical": '<text id="a">\n<s>\nRain\t{}\n<g/>\nfell\t{}\n</s>\n<s>\nÅh\t{}\n</s>\n</text>\n',
    "prolog": "wd(1,'Rain'). tag(1,'{}').\nwd(2,fell). tag(2,'{}').\nwd(4,'Åh'). tag(4,'{}').\n",
    "parallel": "text,tags\nRain fell,{} {}\nÅh,{}\n",
    "slash": "Rain/{} fell/{}\nÅh/{}\n",
    "text": "Rain/{} fell/{}\nÅh/{}\n",
    "dialogue": "A|Rain|{}\nB|fell|{}\n\nA|Åh|{}\n",
    "table": "Note,Class\nRain,{}\nfell,{}\nÅh,{}\n",
}
WORDS, OLD, NEW = ["Rain", "fell", "Åh"], ["N", "V", "N"], ["X", "Y", "Z"]


@pytest.fixture(params=FORMATS)
def format(request):
    return request.param


@pytest.fixture
def path(format, tmp_path):
    text = SAMPLES[format].replace("/{}", "") if format == "text" else SAMPLES[format]
    (tmp_path / "f").write_text(text.format(*OLD), "utf-8")
    return tmp_path / "f"


def layout_of(corpus):
    return Layout(corpus.format, tuple(corpus.columns), corpus.target or "tag")


def test_it_gives_the_words_and_the_tags(format, path):
    corpus = read_corpus(path, format=format)
    assert (corpus.format, sum(corpus.lengths)) == (format, 3)
    assert WORDS in corpus.columns.values()
    assert corpus.target is None or corpus.columns[corpus.target] == OLD


def test_it_is_detected_unless_nothing_tells_it_from_columns(format, path):
    detected = "columns" if format == "table" else format
    assert read_corpus(path).format == detected


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("size", [1, None])
def test_tagging_changes_only_the_tags(format, path, size, end):
    layout, tags = layout_of(read_corpus(path, format=format)), iter(NEW)
    path.write_bytes(path.read_bytes().replace(b"\n", end.encode()))
    batches = read_batches(layout, path, format=format, tags=OLD, size=size)
    text = "".join(b.render([next(tags) for _ in range(sum(b.corpus.lengths))]) for b in batches)
    assert text == SAMPLES[format].format(*NEW).replace("\n", end)


def test_an_empty_file_gets_a_message(format, path):
    path.write_text("\n")
    with pytest.raises(InputError, match="empty"):
        read_corpus(path, format=format)


CHOICES = [[("X", 0.75), (",", 0.25)], [("Y", 1.0)], [("Z", 0.5), ("a|b/c", 0.5)]]
WITH_CHOICES = {
    "columns": "Rain\tX\tX\t0.7500\t,\t0.2500\nfell\tY\tY\t1.0000\t_\t_\n\n",
    "cg3": '"rain" X\n# Top=X:0.7500,%2C:0.2500\n"<fell>"\n',
    "conllu": "\tX\t_\t_\t0\tdep\t_\tTop=X:0.7500,%2C:0.2500\n",
    "jsonl": '"pos": ["X", "Y"], "pos_top": [{"X": 0.75, ",": 0.25}, {"Y": 1.0}]}\n',
    "vertical": "<g/>\nfell\tY\tY\t1.0000\t_\t_\n</s>\n",
    "prolog": "wd(2,fell). top(2,'Y:1.0000'). tag(2,'Y').\n",
    "parallel": 'text,tags,tags_top\nRain fell,X Y,"X:0.7500,%2C:0.2500 Y:1.0000"\n',
    "slash": "fell/Y/Y:1.0000\nÅh/Z/Z:0.5000,a|b%2Fc:0.5000\n",
    "text": "fell/Y/Y:1.0000\nÅh/Z/Z:0.5000,a|b%2Fc:0.5000\n",
    "dialogue": "B|fell|Y|Y|1.0000|_|_\n",
    "table": 'Note,Class,Class_1,p_1,Class_2,p_2\nRain,X,X,0.7500,",",0.2500\n',
}


def test_it_has_room_for_choices(format, path):
    [batch] = read_batches(layout_of(read_corpus(path, format=format)), path, tags=OLD)
    assert WITH_CHOICES[format] in batch.render(NEW, CHOICES)
