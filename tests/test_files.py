"""Writing a file whole or not at all."""

import errno
import os
import stat
import threading

import pytest

from mutbl.errors import MutblError
from mutbl.files import check_writable, read_text, write_whole

TEXT = "the\tDT\nblå\tJJ\n"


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
