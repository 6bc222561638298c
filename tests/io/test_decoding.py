import bz2
import codecs
import gzip
import io
import lzma
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.errors import InputError, MutblWarning
from mutbl.files import read_text
from mutbl.io import decoding
from mutbl.io.decoding import read_blocks

TEXT = "smörgås\tNN\n\ncafé\tNN\n"


def zipped(data, names=("corpus.tsv",)):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, data)
    return buffer.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zipped]


def read(data, encoding=None):
    """Read the bytes as standard input."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return read_text("-", encoding)


@pytest.mark.parametrize("bom", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", [TEXT, "日本語\tN\n", "हिन्दी\tNN\n", "Dogs bark"])
def test_unicode_is_detected(text, encoding, bom):
    assert read((bom + text).encode(encoding)) == text


@pytest.mark.parametrize("pack", PACKERS)
def test_compression_is_told_by_content(tmp_path, pack):
    path = tmp_path / "a [copy] 語.txt"
    path.write_bytes(pack(TEXT.encode("utf-16")))
    assert read_text(path) == read(path.read_bytes()) == TEXT


@pytest.mark.parametrize("pack", PACKERS)
def test_a_cut_off_archive_is_refused(pack):
    data = pack(TEXT.encode() * 50)
    with pytest.raises(InputError, match=r"standard input: .*cut off"):
        read(data[:-9])


def test_a_zip_holds_one_file():
    assert read(zipped(b"a", ["d/", "d/a.tsv", "__MACOSX/d/._a.tsv"])) == "a"
    with pytest.raises(InputError, match="holds 2 files"):
        read(zipped(b"a", ["a", "b"]))
    with pytest.raises(InputError, match="save it as CSV"):
        read(zipped(b"a", ["[Content_Types].xml", "xl/workbook.xml"]))


@pytest.mark.parametrize("start", ["", "a\n" * decoding.CHUNK], ids=["early", "late"])
def test_a_guessed_code_page_is_named(start):
    with pytest.warns(MutblWarning, match="cp1252.*smörgås.*--encoding"):
        assert read((start + TEXT).encode("cp1252")) == start + TEXT


@pytest.mark.parametrize(("text", "encoding"), [("собака", "cp1251"), ("日本語", "shift_jis")])
def test_other_code_pages_must_be_named(text, encoding):
    data = f"a\n{text}\n".encode(encoding)
    assert read(data, encoding) == f"a\n{text}\n"
    with pytest.raises(InputError, match=r":2: .*--encoding"):
        read(data)


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        ("å ä\nö\n".encode() + b"caf\xe9\n", None, ":3: the byte 0xE9 is not UTF-8"),
        (b"caf\xe9\n", "utf-8", ":1: the byte 0xE9"),
        (b"a\tX\r\nb\0\tY\n", None, ":2: a NUL"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "binary"),
        (bytes(100), None, "binary"),
        (codecs.BOM_UTF16_LE + b"a\0\n\0b", None, ":2: the byte"),
        (b"a", "klingon", "unknown encoding 'klingon'"),
        (b"a", "base64", "unknown encoding"),
        (b"\\ud800", "unicode_escape", "surrogate"),
    ],
)
def test_what_is_not_text_is_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        read(data, encoding)


def test_a_mark_is_dropped_when_the_encoding_is_given():
    assert (
        read(TEXT.encode("utf-8-sig"), "utf-8") == read(TEXT.encode("utf-16-be"), "utf16") == TEXT
    )


@pytest.mark.parametrize("name", ["missing", "."])
def test_a_path_that_is_no_file_is_named(tmp_path, name):
    with pytest.raises(InputError, match=f"{tmp_path.name}.*cannot read"):
        read_text(tmp_path / name)


def test_only_three_things_end_a_line():
    assert read("a\r\nb\rc\u2028\x85\x0c\xa0d\n".encode()) == "a\nb\nc\u2028\x85\x0c\xa0d\n"


@given(st.text("aé語🙂\r\n"), st.sampled_from(["utf-8", "utf-16"]), st.integers(4, 9))
def test_chunks_may_end_anywhere(text, encoding, chunk):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "CHUNK", chunk)
        assert read(text.encode(encoding)) == text.replace("\r\n", "\n").replace("\r", "\n")


def test_blocks_keep_their_line_ends(tmp_path):
    (tmp_path / "f").write_bytes(b"ab\r\n" * 50_000)
    blocks = [block for block in read_blocks(tmp_path / "f") if block]
    assert len(blocks) > 1
    assert all(block == "ab\r\n" * (len(block) // 4) for block in blocks)


def test_the_limit_on_a_line_is_exact():
    assert len(read(b"a" * decoding.MAX_LINE + b"\n")) == decoding.MAX_LINE + 1
    with pytest.raises(InputError, match=":2: the line is over"):
        read(gzip.compress(b"\n" + b"a" * (decoding.MAX_LINE + 1) + b"\n", 1))


def test_an_endless_line_is_refused(monkeypatch):
    class Endless(io.RawIOBase):
        def read(self, size):
            return b"a" * size

    monkeypatch.setattr(sys, "stdin", type("Input", (), {"buffer": Endless()}))
    with pytest.raises(InputError, match=":1: the line is over"):
        read_text("-")


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
def test_a_stream_names_the_line_of_a_fault(tmp_path, monkeypatch, end):
    monkeypatch.setattr(decoding, "CHUNK", 4)
    (tmp_path / "f").write_bytes((b"abc" + end) * 5 + b"\0")
    with pytest.raises(InputError, match="f:6: a NUL"):
        list(decoding.read_stream(tmp_path / "f"))


@pytest.mark.parametrize("gap", [0, 100_000])
def test_each_suggested_encoding_decodes_the_file(gap):
    data = b"\xcc\xe0\xf0\xf2\tX\n" + b"a\tX\n" * gap + b"\x8d\tX\n"
    with pytest.raises(InputError, match="such as") as raised:
        read(data)
    names = str(raised.value).partition("such as ")[2].rstrip(")").split(" or ")
    assert "cp1252" not in names
    assert all(read(data, name).endswith("X\n") for name in names)
