"""`evolve_templates` on the example data: its results, its checkpoint and its local workers."""

import json
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest

import mutbl
from mutbl.corpus.convert import as_corpus
from mutbl.language.library import load_templates
from mutbl.language.terms import conditions_of, features_of
from mutbl.tools.evolve import evolve_templates, workers
from mutbl.tools.evolve.fitness import Trial, trial_of
from mutbl.training.options import Options
from mutbl.training.problems import first_tags as held_out_tags
from tests.conftest import needing

DATA = Path(__file__).parents[3] / "examples" / "data"
CHUNKS = mutbl.read_corpus(DATA / "chunks.txt")
PROBLEM = {"task": "pos", "initial": "lexicon:pos"}
SMALL = {**PROBLEM, "set_size": 4, "population": 4, "generations": 3}


def evolve(corpus=CHUNKS, **options):
    return evolve_templates(corpus, **(SMALL | options))


def stop_at(last):
    def on_generation(number, best, mean):
        if number == last:
            raise KeyboardInterrupt

    return on_generation


@pytest.fixture(scope="module")
def expected():
    return evolve()


@pytest.fixture
def runs(monkeypatch):
    """The sets whose fitness is computed in this process."""
    seen, fitness = [], Trial.fitness
    monkeypatch.setattr(Trial, "fitness", lambda t, text: seen.append(text) or fitness(t, text))
    return seen


@pytest.mark.parametrize("coding", ["window", "terms", "bounded", "subset"])
def test_every_coding_takes_every_kind_of_term(coding):
    terms = ["pos:C@[0]", "pos:C@[-1,0]", "wd:C@[0..-3] where pos:'DT'"]
    options = {"terms": terms, "set_size": 40}
    if coding == "subset":
        given = [f"tag:A>B <- {term} & wd:D@[{offset}]." for term in terms for offset in (-1, 0, 1)]
        options = {"templates": "\n".join(given), "set_size": None}
    text = evolve(coding=coding, generations=1, **options)
    conditions = list(conditions_of(load_templates(text)))
    kinds = {(len(each.offsets) > 1, len(each.tests) > 1) for each in conditions}
    assert kinds == {(False, False), (True, False), (True, True)}
    assert mutbl.learn(CHUNKS, templates=text, **PROBLEM).rules


@pytest.mark.parametrize(
    ("task", "name", "format"),
    [
        ("pos", "train.txt", None),
        ("brill", "train.txt", None),
        needing("spans", "chunk", "chunks.txt", None),
        needing("spans", "ner", "chunks.txt", None),
        needing("dialogue", "dialogue", "dialogues-train.txt", "dialogue"),
        needing("tables", "classify", "outings.csv", "table"),
    ],
)
def test_every_task_has_default_terms(task, name, format):
    corpus = mutbl.read_corpus(DATA / name, format=format)
    text = evolve_templates(corpus, task=task, set_size=4, population=2, generations=0)
    assert ("% F1" if name == "chunks.txt" else "% accuracy") in text
    assert features_of(load_templates(text))
    assert mutbl.learn(corpus, task=task, templates=text, unknown_words="commonest").rules


def test_the_slices_share_no_sentence():
    corpus = mutbl.Corpus({"wd": list(map(str, range(30))), "tag": ["x"] * 30}, [1] * 30, "tag")
    trial = trial_of(corpus, None, 5, Options())
    held_out = set(trial.validation.columns["wd"])
    assert (len(trial.start.text.corpus), len(held_out)) == (5, 8)
    assert held_out.isdisjoint(trial.start.text.corpus.columns["wd"])
    assert held_out.isdisjoint(trial.start.stage.features.lexicon.entries)


def test_the_slice_starts_from_the_tags_that_it_has_in_the_whole_text():
    pairs = [[(f"w{n // 3}", "ab"[n % 7 < 3]), (str(n), "c")] for n in range(40)]
    corpus = as_corpus(pairs)

    def first_tags(size):
        start = trial_of(corpus, corpus, size, Options()).start
        tags = held_out_tags(start)
        return set(zip(start.text.corpus.columns["wd"][1::2], tags[::2], strict=True))

    assert first_tags(15) < first_tags(40)


@pytest.mark.needs("spans")
def test_fitness_is_the_f1_that_learn_and_evaluate_give():
    options = {"task": "chunk", "initial": "constant"}
    trial = trial_of(CHUNKS[:40], CHUNKS[40:], 40, Options(**options))
    templates = "tag:A>B <- pos:C@[0]. tag:A>B <- pos:C@[0] & tag:D@[-1]."
    model = mutbl.learn(CHUNKS[:40], templates=templates, **options)
    assert 0 < trial.fitness(templates) == model.evaluate(CHUNKS[40:]).f1


def test_each_generation_is_reported_and_no_set_is_scored_twice(runs):
    heard = []
    terms = ["pos:C@[0]", "pos:C@[-1]"]
    text = evolve(terms=terms, set_size=1, on_generation=lambda *row: heard.append(row))
    assert [number for number, _, _ in heard] == [0, 1, 2, 3]
    assert all(best >= mean for _, best, mean in heard)
    assert f"F1 {heard[-1][1]:.2%}" in text
    assert len(runs) == len(set(runs)) <= 7


def test_the_seed_alone_decides(expected):
    assert evolve(workers=2) == expected
    assert not multiprocessing.active_children()
    with ThreadPoolExecutor(2) as threads:
        assert evolve(workers=threads) == expected
        assert threads.submit(int).result() == 0
    assert load_templates(evolve(seed=1)) != load_templates(expected)


@pytest.mark.parametrize(("platform", "size"), [("win32", 61), ("linux", 64)])
def test_a_pool_is_no_larger_than_the_platform_allows(monkeypatch, platform, size):
    sizes = []

    def pool(jobs, *_):
        sizes.append(jobs)
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "ProcessPoolExecutor", pool)
    evolve(workers=64, population=64, generations=0, terms=["pos:C@[0]"], set_size=1)
    assert sizes == [size]


def test_ctrl_c_keeps_the_best_set_and_a_second_run_resumes(expected, tmp_path, runs):
    checkpoint = tmp_path / "checkpoint"
    with pytest.raises(KeyboardInterrupt) as stop:
        evolve(checkpoint=checkpoint, on_generation=stop_at(1))
    fitness = json.loads(checkpoint.read_text())["fitness"]
    assert fitness[stop.value.templates.split("\n", 2)[2]] == max(fitness.values())
    assert evolve(checkpoint=checkpoint) == expected
    assert len(runs) == len(set(runs)) > len(fitness)


def test_a_finished_run_can_go_on_for_more_generations(expected, tmp_path):
    evolve(checkpoint=tmp_path / "checkpoint", generations=1)
    assert evolve(checkpoint=tmp_path / "checkpoint") == expected


def test_a_killed_worker_is_an_error_and_the_checkpoint_is_whole(expected, tmp_path):
    def kill(number, best, mean):
        for worker in multiprocessing.active_children()[:1]:
            worker.kill()
            worker.join()

    with pytest.raises(mutbl.MutblError, match="a worker process died"):
        evolve(checkpoint=tmp_path / "checkpoint", workers=2, on_generation=kill)
    assert evolve(checkpoint=tmp_path / "checkpoint") == expected


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"corpus": CHUNKS[1:]}, "corpus"),
        ({"validation": CHUNKS[:5]}, "validation text"),
        ({"seed": 1}, "seed"),
        ({"coding": "terms"}, "coding"),
        ({"population": 3}, "population"),
        ({"terms": ["wd:C@[0]"]}, "terms"),
    ],
)
def test_the_checkpoint_of_another_run_is_refused(tmp_path, change, named):
    checkpoint = tmp_path / "checkpoint"
    evolve(checkpoint=checkpoint, generations=0)
    before = checkpoint.read_text()
    with pytest.raises(mutbl.InputError, match=f"differs in its {named}|, {named}"):
        evolve(checkpoint=checkpoint, **change)
    assert checkpoint.read_text() == before


@pytest.mark.parametrize("content", ["", "[]", '{"format": 1', '{"fitness": {"t": null}}', "\0"])
def test_another_file_is_not_taken_for_a_checkpoint(tmp_path, content):
    (tmp_path / "file").write_text(content)
    with pytest.raises(mutbl.InputError, match="is not a checkpoint"):
        evolve(checkpoint=tmp_path / "file")
    assert (tmp_path / "file").read_text() == content


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"coding": "best"}, "must be one of window"),
        ({"population": 1}, "at least 2"),
        ({"generations": -1}, "at least 0"),
        ({"workers": 0}, "at least 1"),
        ({"set_size": 5000}, "at most 4096"),
        ({"template_size": 17}, "at most 16"),
        ({"coding": "subset"}, "no sizes"),
        ({"slice_size": 50}, "44 sentences to learn from"),
        ({"corpus": CHUNKS[:2]}, "too few sentences"),
        ({"corpus": [["a"], ["b"], ["c"]]}, "no tags"),
        ({"validation": [["a"]]}, "true tags"),
        ({"terms": "pos:C@[0]"}, "a list of conditions"),
        ({"terms": ["wd:C@[0]", "pos@[0]"]}, "terms:2: syntax error"),
        ({"terms": ["lemma:C@[0]"]}, "no feature lemma"),
        ({"terms": ["wd:C@[0]"], "templates": "brill26"}, "cannot go with"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(mutbl.InputError, match=message):
        evolve(**options)
