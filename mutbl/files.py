"""Read the text of a file, and write one whole or not at all."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from mutbl.errors import MutblError, error_at
from mutbl.registry import service

StrPath = str | os.PathLike[str]


def name_of(path: StrPath) -> str:
    """Return the name by which messages call a file."""
    name = os.fsdecode(path)
    return "standard input" if name == "-" else name.encode(errors="replace").decode()


def read_text(path: StrPath, encoding: str | None = None, limit: int | None = None) -> str:
    """Return the text of a file, with each line end as a line feed. Refuse over `limit`."""
    blocks, size = [], 0
    for block in service("decoding")(path, encoding):
        blocks.append(with_line_feeds(block))
        size += len(block)
        if limit and size > limit:
            raise error_at(name_of(path), None, f"more than {limit:,} characters")
    return "".join(blocks)


def with_line_feeds(text: str) -> str:
    """Return the text with the line ends of Windows and old Macs as line feeds."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def write_whole(path: StrPath, text: str) -> None:
    """Write the text as UTF-8. Whatever goes wrong, a file that was there stays whole."""
    with _writing(path):
        data = text.encode()
        if os.fspath(path) in ("-", "/dev/stdout"):
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif _is_stream(path):
            with open(path, "ab") as stream:
                stream.write(data)
        else:
            with _draft(path, data) as draft:
                os.replace(draft, os.path.realpath(path))


def check_writable(path: StrPath) -> None:
    """Raise now the error that `write_whole` would raise after a long run."""
    with _writing(path):
        if not _is_stream(path):
            with _draft(path, b""):
                pass


def _is_stream(path: StrPath) -> bool:
    """Tell whether the path is a device or a pipe, which must not be replaced."""
    if re.fullmatch(r"-|/dev/(stdout|stderr|fd/\d+)", os.fspath(path)):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextmanager
def _draft(path: StrPath, data: bytes) -> Iterator[str]:
    """Write a file beside the path, with its permissions. Yield its name, and then remove it."""
    real, mode = os.path.realpath(path), None
    if os.path.isdir(real) or os.fspath(path).endswith(os.sep):
        raise OSError(errno.EISDIR, "it is a folder; give the name of a file")
    with suppress(FileNotFoundError):
        mode = stat.S_IMODE(os.stat(real).st_mode)
        if not os.access(real, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    name = os.path.join(os.path.dirname(real), f".mutbl-{os.urandom(6).hex()}.tmp")
    try:
        try:
            _write_unnamed(name, data, mode)
        except (OSError, AttributeError):  # this system or this file system has no such files
            with open(name, "xb") as draft:
                _fill(draft, name, data, mode)
        yield name
    finally:
        with suppress(OSError):
            os.remove(name)


def _write_unnamed(name: str, data: bytes, mode: int | None) -> None:
    """Give a file its name only once it is whole, so that a kill in mid-write leaves nothing."""
    with open(os.open(os.path.dirname(name), os.O_TMPFILE | os.O_WRONLY, 0o666), "wb") as draft:
        _fill(draft, draft.fileno(), data, mode)
        # Given any src_dir_fd, Python makes the call that follows this link.
        os.link(f"/proc/self/fd/{draft.fileno()}", name, src_dir_fd=draft.fileno())


def _fill(draft: IO[bytes], handle: int | str, data: bytes, mode: int | None) -> None:
    if mode is not None:
        with suppress(OSError):  # some file systems have no permissions
            os.chmod(handle, mode)
    draft.write(data)
    draft.flush()
    os.fsync(draft.fileno())


@contextmanager
def _writing(path: StrPath) -> Iterator[None]:
    """Turn a failure to write into a message. A closed pipe is left for the caller to ignore."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        name = "standard output" if os.fspath(path) == "-" else name_of(path)
        reason = getattr(error, "strerror", None) or error
        if isinstance(error, FileNotFoundError):
            reason = "its folder does not exist"
        raise MutblError(f"{name}: cannot write it: {reason}") from None
