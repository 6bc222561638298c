"""Fitness runs on a real Dask cluster, every part of which listens on loopback only."""

import json
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

import mutbl
from mutbl.tools.evolve import evolve_templates

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

CHUNKS = Path(__file__).parents[3] / "examples" / "data" / "chunks.txt"
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def evolve(**options):
    corpus = mutbl.read_corpus(CHUNKS)
    return evolve_templates(
        corpus,
        task="pos",
        initial="lexicon:pos",
        set_size=4,
        population=4,
        generations=3,
        **options,
    )


def impatient():
    return dask.config.set({"distributed.comm.timeouts.connect": "1s"})


class Cluster:
    """`dask scheduler` and `dask worker`, as a user starts them."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, workers):
        self.scheduler = self._dask("scheduler", "--port", "0")
        options = ["--nthreads", "1", "--no-nanny", "--local-directory", self.folder]
        self.workers = [self._dask("worker", *options) for _ in range(workers)]
        file = self.folder / "scheduler.json"
        for _ in range(600):
            if not file.exists():
                time.sleep(0.1)
        with distributed.Client(scheduler_file=str(file), set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60)
            return client.scheduler.address

    def _dask(self, *arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        command += ["--scheduler-file", "scheduler.json"]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def expected():
    return evolve()


def test_the_result_is_the_same_while_any_worker_lives(cluster, expected, tmp_path):
    address, checkpoint = cluster.start(workers=2), tmp_path / "checkpoint"
    assert evolve(workers=address) == expected

    first, last = cluster.workers
    assert evolve(workers=address, on_generation=lambda *_: first.kill()) == expected

    with impatient(), pytest.raises(mutbl.MutblError, match="has had no workers"):
        evolve(workers=address, checkpoint=checkpoint, on_generation=lambda *_: last.kill())
    assert len(json.loads(checkpoint.read_text())["fitness"]) == 4
    assert evolve(checkpoint=checkpoint) == expected


def test_an_only_worker_that_freezes_is_given_up(cluster):
    address = cluster.start(workers=1)
    [worker] = cluster.workers
    with impatient(), pytest.raises(mutbl.MutblError, match="has had no workers that answer"):
        evolve(workers=address, on_generation=lambda *_: worker.send_signal(signal.SIGSTOP))


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP], ids=["dies", "freezes"])
def test_a_scheduler_that_is_lost_in_mid_run(cluster, expected, tmp_path, how):
    address, checkpoint = cluster.start(workers=1), tmp_path / "checkpoint"

    def lose(*_):
        cluster.scheduler.send_signal(how)

    with impatient(), pytest.raises(mutbl.MutblError, match="does not answer"):
        evolve(workers=address, checkpoint=checkpoint, on_generation=lose)
    assert evolve(checkpoint=checkpoint) == expected


@pytest.mark.parametrize("listens", [False, True], ids=["refuses", "is silent"])
def test_a_scheduler_that_never_answers_gets_one_line(tmp_path, monkeypatch, listens):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "0.5s")
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        command = [sys.executable, "-m", "mutbl", "evolve", CHUNKS, "-q", "-o", tmp_path / "out"]
        done = subprocess.run(
            [*command, "--scheduler", address], capture_output=True, text=True, timeout=60
        )
    assert done.stderr == f"mutbl: error: the Dask scheduler at {address} does not answer\n"
    assert done.returncode == 1


@pytest.mark.parametrize("address", ["127.0.0.1:port", "pigeon://127.0.0.1"])
def test_what_is_no_address(address):
    with pytest.raises(mutbl.InputError, match="is no scheduler's address"):
        evolve(workers=address)


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "dask.distributed", None)
    with pytest.raises(mutbl.MutblError, match=r"mutbl\[dask\]"):
        evolve(workers="127.0.0.1")
