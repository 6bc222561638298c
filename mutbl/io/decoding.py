"""From the bytes of a file to its text: decompression, and the detection of encodings."""

import codecs
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from importlib import import_module
from itertools import chain, islice
from typing import IO, Any

from mutbl.errors import MutblWarning, error_at
from mutbl.files import StrPath, name_of, with_line_feeds

MAX_LINE = 10_000_000  # characters
CHUNK = 1 << 16  # bytes
_BOMS = {  # UTF-32 first, because its mark starts with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_TAR_MARK = 257  # its place in the file
_SURROGATE = rb"\xed[\xa0-\xbf][\x80-\xbf]"
_PACKERS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh\d(1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\0"}
# The last of these decodes any bytes.
_COMMON = ("cp1252", "cp1251", "gbk", "shift_jis", "euc_jp", "euc_kr", "latin-1")
_CONTROL = "[\x00-\x08\x0e-\x19\x1c-\x1f]"


@dataclass
class Decoding:
    """How a file turned out to be encoded, as far as it has been read."""

    encoding: str = "utf-8"
    has_mark: bool = False


def read_blocks(
    path: StrPath, encoding: str | None = None, found: Decoding | None = None, *, whole: bool = True
) -> Iterator[str]:
    """Yield the text of a file in blocks of `whole` lines, with the line ends that it has."""
    source, line, rest = name_of(path), 1, ""
    try:
        for text in _decode(_read_chunks(path), encoding, source, found or Decoding()):
            text, nul, _ = text.partition("\0")
            rest += text
            if nul:
                raise UnicodeError("a NUL character: the file is binary, or needs --encoding")
            if len(rest) > MAX_LINE and not re.search("[\r\n]", rest[: MAX_LINE + 1]):
                raise error_at(source, line, f"the line is over {MAX_LINE:,} characters long")
            end = len(rest) - rest.endswith("\r")  # that may be half a line end
            if whole:
                end = max(rest.rfind("\n"), rest.rfind("\r", 0, end)) + 1
            block, rest = rest[:end], rest[end:]
            line += with_line_feeds(block).count("\n")
            yield block
    except UnicodeError as error:
        raise error_at(source, line + with_line_feeds(rest).count("\n"), str(error)) from None
    yield rest


def read_stream(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """Yield the text of a file in small blocks, cut anywhere, so that a line may be endless."""
    return read_blocks(path, encoding, whole=False)


def _read_chunks(path: StrPath) -> Iterator[bytes]:
    """Yield the bytes of a file, decompressed."""
    try:
        with nullcontext(sys.stdin.buffer) if os.fspath(path) == "-" else open(path, "rb") as file:
            stream = _decompressed(file)
            yield from iter(lambda: stream.read(CHUNK), b"")
    except Exception as error:  # each kind of archive has exceptions of its own
        reason = getattr(error, "strerror", None) or error
        if isinstance(error, EOFError):
            reason = "the compressed file is cut off"
        elif os.path.isdir(path):
            reason = "it is a folder; name the files in it"
        raise error_at(name_of(path), None, f"cannot read it: {reason}") from None


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self.head, self.rest = io.BytesIO(head), rest

    def read(self, size: int = -1) -> bytes:
        start = self.head.read(size)
        if self.head.tell() == len(self.head.getvalue()) < CHUNK:
            return start  # a terminal would wait for a second end of input
        return start or self.rest.read(size)


def _decompressed(file: IO[bytes]) -> Any:
    """Return a stream of what the file holds, going by its first bytes."""
    head = file.read(CHUNK)
    stream: Any = _Rewound(head, file)
    for module, start in _PACKERS.items():
        if re.match(start, head):
            return import_module(module).open(stream)
    if head.startswith((b"PK\3\4", b"PK\5\6")):
        return _only_member(file if file.seekable() else io.BytesIO(head + file.read()))
    return stream


def _only_member(file: IO[bytes]) -> IO[bytes]:
    import zipfile

    try:
        archive = zipfile.ZipFile(file)
    except zipfile.BadZipFile:
        raise EOFError from None
    names = [name for name in archive.namelist() if not re.search("/$|__MACOSX|.DS_Store", name)]
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise ValueError("it is a spreadsheet or a document; save it as CSV or plain text")
    if len(names) != 1:
        raise ValueError(f"the archive holds {len(names)} files, not one; unpack it first")
    return archive.open(names[0])


def _decode(
    chunks: Iterator[bytes], encoding: str | None, source: str, found: Decoding
) -> Iterator[str]:
    """Yield the text up to the first bad byte, and raise UnicodeError there."""
    head = next(chunks, b"")
    if head.startswith((b"ustar\0", b"ustar  \0"), _TAR_MARK):
        raise error_at(source, None, "cannot read it: it is a tar archive; unpack it first")
    if encoding is not None:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            message = f"unknown encoding {encoding!r}; --encoding takes a name like cp1252"
            raise error_at(source, None, message) from None
    bom = next((bom for bom in _BOMS if head.startswith(bom)), b"")
    if encoding is None or codecs.lookup(encoding).name in ("utf-16", "utf-32"):
        encoding = _wide_encoding(head) or (encoding and f"{codecs.lookup(encoding).name}-le")
    encoding = _BOMS.get(bom, encoding)
    may_guess = encoding is None
    found.encoding, found.has_mark = encoding or "utf-8", bool(bom)
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
    for chunk in chain(filter(None, [head.removeprefix(bom)]), chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            data, good = error.object, error.object[: error.start]
            if not (may_guess and good.isascii() and _is_western(data)):
                yield good.decode(encoding or "utf-8", "replace")
                rest = chain([data], islice(chunks, 1000)) if may_guess else ()  # after plain ASCII
                raise UnicodeError(_undecodable(error, encoding, b"".join(rest))) from None
            encoding = found.encoding = "cp1252"
            text = data.decode(encoding)
            decoder = codecs.getincrementaldecoder(encoding)()
            word = re.findall(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)[0]
            message = f"not UTF-8, so read as cp1252 ({word!r}); if that is wrong, give --encoding"
            warnings.warn(f"{source}: {message}", MutblWarning, stacklevel=2)
        if not text.isascii():
            may_guess = False
            text.encode()  # refuses the lone surrogates that a few codecs let through
        yield text


def _wide_encoding(head: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32 without a byte-order mark, by its ASCII characters."""
    for encoding in list(_BOMS.values())[:4] if b"\0" in head else []:
        with suppress(UnicodeError):
            text = codecs.getincrementaldecoder(encoding)().decode(head, len(head) < CHUNK)
            has_ascii = len(text.encode("ascii", "ignore")) > len(text) / 10
            has_lines = "\n" in text or b"\n" not in head or text.isascii()
            if has_ascii and has_lines and not re.search(_CONTROL, text):
                return encoding
    return None


def _is_western(data: bytes) -> bool:
    """Tell whether the bytes could be cp1252: accents stand among ASCII letters, and no UTF-8."""
    text = data.decode("cp1252", "replace")
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", data)))
    accents = len(data) - len(data.decode("ascii", "ignore"))
    in_utf8 = len(data.decode("utf-8", "ignore").encode()) - (len(data) - accents)
    return max(in_runs, in_utf8) < accents / 2 and not re.search(f"{_CONTROL}|\ufffd", text)


def _undecodable(error: UnicodeDecodeError, encoding: str | None, rest: bytes) -> str:
    """Describe the bad byte, and suggest the encodings that can decode the `rest` of the file."""
    data, position = error.object, error.start
    if encoding is None and re.search(_CONTROL.encode(), data):
        return "the file is binary, not text; if it is a spreadsheet or the like, save it as CSV"
    if encoding in (None, "utf-8") and re.match(_SURROGATE, data[position:]):
        return (
            "encoded surrogates (halves of a UTF-16 pair, such as an emoji cut in two) are not "
            "UTF-8; mend or remove them"
        )
    able = [name for name in _COMMON if rest and "\ufffd" not in rest.decode(name, "replace")]
    return (
        f"the byte 0x{data[position]:02X} is not {encoding or 'UTF-8'}; mend it, or name the "
        "file's encoding with --encoding" + f" (such as {' or '.join(able)})" * bool(able)
    )
