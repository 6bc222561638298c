import bz2
import codecs
import errno
import gzip
import io
import lzma
import os
import stat
import sys
import threading
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl import files
from mutbl.errors import InputError, MutblError, MutblWarning
from mutbl.files import check_writable, read_blocks, read_text, write_whole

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


@pytest.mark.parametrize("start", ["", "a\n" * files.CHUNK], ids=["early", "late"])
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
        patch.setattr(files, "CHUNK", chunk)
        assert read(text.encode(encoding)) == text.replace("\r\n", "\n").replace("\r", "\n")


def test_blocks_keep_their_line_ends(tmp_path):
    (tmp_path / "f").write_bytes(b"ab\r\n" * 50_000)
    blocks = [block for block in read_blocks(tmp_path / "f") if block]
    assert len(blocks) > 1
    assert all(block == "ab\r\n" * (len(block) // 4) for block in blocks)


def test_the_limit_on_a_line_is_exact():
    assert len(read(b"a" * files.MAX_LINE + b"\n")) == files.MAX_LINE + 1
    with pytest.raises(InputError, match=":2: the line is over"):
        read(gzip.compress(b"\n" + b"a" * (files.MAX_LINE + 1) + b"\n", 1))


def test_an_endless_line_is_refused(monkeypatch):
    class Endless(io.RawIOBase):
        def read(self, size):
            return b"a" * size

    monkeypatch.setattr(sys, "stdin", type("Input", (), {"buffer": Endless()}))
    with pytest.raises(InputError, match=":1: the line is over"):
        read_text("-")


def test_writing_keeps_the_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_whole(link, TEXT)
    assert real.read_bytes() == TEXT.encode()
    assert link.is_symlink()
    assert stat.S_IMODE(real.stat().st_mode) == 0o640
    assert sorted(os.listdir(tmp_path)) == ["link", "real"]


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space"), MutblError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, failure, raised):
    def fail(descriptor):
        raise failure

    (tmp_path / "m").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_whole(tmp_path / "m", "new")
    assert (tmp_path / "m").read_text() == "old"
    assert os.listdir(tmp_path) == ["m"]


@pytest.mark.parametrize("name", ["no/m", ".", "new/", "file/m", "x" * 300])
def test_the_early_check_raises_what_writing_would(tmp_path, name):
    (tmp_path / "file").touch()
    with pytest.raises(MutblError, match="cannot write") as early:
        check_writable(f"{tmp_path}/{name}")
    with pytest.raises(MutblError) as late:
        write_whole(f"{tmp_path}/{name}", "")
    assert str(early.value) == str(late.value)


def test_the_early_check_leaves_nothing(tmp_path):
    check_writable(tmp_path / ("m" * 250))
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize("path", ["-", "/dev/stdout"])
def test_standard_output_is_written_to(capfdbinary, path):
    check_writable(path)
    write_whole(path, TEXT)
    assert capfdbinary.readouterr().out == TEXT.encode()


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    check_writable(pipe)
    writer = threading.Thread(target=write_whole, args=(pipe, TEXT), daemon=True)
    writer.start()
    assert read_text(pipe) == TEXT
    writer.join()
    assert pipe.is_fifo()


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
def test_a_stream_names_the_line_of_a_fault(tmp_path, monkeypatch, end):
    monkeypatch.setattr(files, "CHUNK", 4)
    (tmp_path / "f").write_bytes((b"abc" + end) * 5 + b"\0")
    with pytest.raises(InputError, match="f:6: a NUL"):
        list(files.read_stream(tmp_path / "f"))
