"""Work on several cores gives what one core gives, and leaves nothing running."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest

import mutbl
from mutbl.apps.statistical.cases import CaseTable
from mutbl.engine.prolog import _query
from mutbl.model.model import stages_of
from mutbl.model.storage import model_text
from mutbl.parallel import in_background, parallel_imap, parallel_map
from mutbl.training.options import Options
from mutbl.training.problems import TrainingSet
from tests.conftest import EXAMPLES, needing

GREEDY = "tag:A>B <- char:C@[-9..9] & char:D@[-9..9] & char:E@[-9..9] & char:F@[-9..9]."


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("train.txt", {}),
        ("train.txt", {"initial": "markov", "order": "stored", "threshold": 2}),
        ("train.txt", {"task": "brill"}),
        ("train.txt", {"task": "cg", "threshold": 2}),
        needing("spans", "chunks.txt", {"task": "chunk"}),
        needing("spans", "chunks.txt", {"task": "ner", "threshold": 2}),
        needing("dialogue", "dialogues-train.txt", {"threshold": 2}),
        needing("tables", "loaves.csv", {"task": "classify"}),
    ],
    ids=str,
)
def test_the_model_is_the_same_bytes_for_any_number_of_jobs(name, options):
    corpus = mutbl.read_corpus(EXAMPLES / name, format="table" if "csv" in name else None)[:100]
    one, three = (model_text(*stages_of(mutbl.learn(corpus, jobs=n, **options))) for n in (1, 3))
    assert one == three
    assert "\ntag:" in one


def test_runs_in_several_threads_may_each_have_several_jobs(english):
    with ThreadPoolExecutor(3) as pool:
        models = list(pool.map(lambda jobs: mutbl.learn(english[:40], jobs=jobs), (1, 2, 3)))
    assert models[0] == models[1] == models[2]


def test_a_helper_that_runs_out_of_memory_ends_the_run_and_its_threads(english, monkeypatch):
    def threads():
        return _query("statistics(threads,Reply)")

    mutbl.learn(english[:9], jobs=1)
    before = threads()
    monkeypatch.setenv("MUTBL_MEMORY_MB", "8")
    with pytest.raises(mutbl.PrologError, match="ran out of memory"):
        mutbl.learn(english, templates=f"tag:A>B. {GREEDY}", jobs=2, initial="constant")
    assert threads() <= before


def test_the_default_is_the_cores_while_the_copies_are_small(monkeypatch):
    monkeypatch.setattr("mutbl.parallel.cores", lambda: 4)
    corpora = [mutbl.Corpus({}, [size]) for size in (100, 200_000, 600_000, 10**6)]
    assert [Options().search_in(corpus).jobs for corpus in corpora] == [1, 4, 3, 1]
    assert [Options(jobs=6).search_in(corpus).jobs for corpus in corpora] == [6] * 4


def test_jobs_that_have_no_effect_or_no_sense(english):
    with pytest.warns(mutbl.MutblWarning, match="--jobs has no effect"):
        mutbl.learn(english[:9], algorithm="lite", jobs=2)
    with pytest.raises(mutbl.InputError, match="number of jobs must be a whole number"):
        mutbl.learn(english[:9], jobs=0)


def test_each_job_is_a_process_and_the_results_keep_their_order():
    numbers, processes = zip(*parallel_map(lambda n: (n, os.getpid()), range(7), 3), strict=True)
    assert numbers == tuple(range(7))
    assert len(set(processes)) == 3


def test_the_work_of_a_fork_that_dies_is_done_again():
    parent = os.getpid()
    assert parallel_map(lambda n: n if os.getpid() == parent else os._exit(1), [1, 2], 2) == [1, 2]
    with pytest.raises(ZeroDivisionError):
        parallel_map(lambda n: 1 / n, [1, 0], 2)


def test_a_result_that_has_no_pickle_is_made_again_with_a_warning():
    with pytest.warns(mutbl.MutblWarning, match="a job failed.*pickle"):
        assert [get() for get in parallel_map(lambda n: lambda: n, [1, 2], 2)] == [1, 2]


def test_an_error_that_only_a_fork_meets_gives_one_warning():
    here = os.getpid()
    with pytest.warns(mutbl.MutblWarning, match="a job failed.*ZeroDivisionError") as heard:
        results = list(parallel_imap(lambda n: n // (n != 5 or os.getpid() == here), range(20), 2))
    assert (results, len(heard)) == (list(range(20)), 1)


def test_an_interrupt_ends_the_forks(tmp_path):
    def work(is_fork):
        if is_fork:
            (tmp_path / str(os.getpid())).touch()
            time.sleep(600)
        while not any(tmp_path.iterdir()):
            time.sleep(0.01)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        parallel_map(work, [False, True], 2)
    with pytest.raises(ProcessLookupError):
        os.kill(int(next(tmp_path.iterdir()).name), 0)


def test_a_stream_keeps_its_order_and_reads_only_a_little_ahead():
    numbers = count()
    results = list(islice(parallel_imap(lambda n: (n, os.getpid()), numbers, 2), 60))
    assert [n for n, _ in results] == list(range(60))
    assert len({process for _, process in results}) > 1
    assert next(numbers) < 65


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_stream_gives_all_that_comes_before_an_error(jobs):
    results = []
    with pytest.raises(ZeroDivisionError):
        results.extend(parallel_imap(str, (n + 0 // (n - 40) for n in count()), jobs))
    assert results == list(map(str, range(40)))


def test_a_large_file_is_tagged_alike_by_any_number_of_jobs(cli, tagger, tmp_path):
    tagger.save(tmp_path / "m")
    lines = (f"the can {n} rusts blorf{n % 97}ly .\n" for n in range(12_000))
    (tmp_path / "text").write_text("".join(lines))
    one, two = (cli("tag", tmp_path / "m", tmp_path / "text", "--jobs", n) for n in "12")
    assert (two.stdout, two.stderr) == (one.stdout, "")
    assert one.stdout.count("can/") == 12_000


def test_jobs_cannot_share_a_text_that_is_read_whole(cli, english, tmp_path):
    mutbl.learn(english[:9], edges=False).save(tmp_path / "m")
    (tmp_path / "text").write_text("the can\n")
    done = cli("tag", tmp_path / "m", tmp_path / "text", "--jobs", "2")
    assert "--jobs has no effect: this model reads a text whole" in done.stderr


def test_work_that_is_done_in_the_background_is_done_once_and_elsewhere():
    with in_background(os.getpid) as result:
        assert result() == result() != os.getpid()


def test_work_whose_fork_died_is_done_here():
    here = os.getpid()
    with in_background(lambda: here if os.getpid() == here else os._exit(1)) as result:
        assert result() == here


def interrupt(*_):
    raise KeyboardInterrupt


def test_an_interrupted_run_has_the_guesser_of_the_whole_corpus(english):
    whole = stages_of(mutbl.learn(english, jobs=1, max_rules=0))[0].features.lexicon
    with pytest.raises(mutbl.Interrupted) as caught:
        mutbl.learn(english, jobs=2, on_rule=interrupt)
    assert stages_of(caught.value.model)[0].features.lexicon == whole


@pytest.mark.parametrize("moment", ["of", "problem"])
def test_an_interrupt_before_any_rule_does_not_wait_for_that_guesser(english, monkeypatch, moment):
    monkeypatch.setattr(TrainingSet, moment, interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        mutbl.learn(english, jobs=2)
    assert not isinstance(caught.value, mutbl.Interrupted)


@pytest.mark.parametrize("faulty", [5, 20])
def test_a_stream_gives_all_that_comes_before_an_error_in_the_work(faulty):
    results = []
    with pytest.raises(ZeroDivisionError):
        results.extend(parallel_imap(lambda n: n + 0 // (n - faulty), range(40), 2))
    assert results == list(range(faulty))


def test_a_stream_keeps_its_forks_and_ends_them_with_itself():
    results = parallel_imap(lambda _: os.getpid(), count(), 2)
    forks = set(islice(results, 100)) - {os.getpid()}
    assert len(forks) == 2
    results.close()
    for fork in forks:
        with pytest.raises(ProcessLookupError):
            os.kill(fork, 0)


def test_a_stream_goes_on_when_a_fork_dies():
    here = os.getpid()
    results = parallel_imap(
        lambda n: n if n != 5 or os.getpid() == here else os._exit(1), range(20), 2
    )
    assert list(results) == list(range(20))


def test_more_rules_need_no_guesser_of_the_whole_corpus(english, monkeypatch):
    def fitted(cases, truth, fallback, pace, without=range(0), usual=CaseTable.fitted):
        left_out.append(len(without))
        return usual(cases, truth, fallback, pace, without)

    left_out, first = [], mutbl.learn(english, max_rules=1)
    monkeypatch.setattr(CaseTable, "fitted", fitted)
    mutbl.learn(english, start_from=first, max_rules=1, jobs=1)
    assert min(left_out) > 0
