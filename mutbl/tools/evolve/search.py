"""`evolve_templates`: the genetic algorithm, with its workers and its checkpoint."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from itertools import islice
from random import Random
from statistics import mean

from mutbl.errors import InputError
from mutbl.files import StrPath
from mutbl.model.model import Sentences
from mutbl.tools.evolve import genetic
from mutbl.tools.evolve.checkpoint import Checkpoint, digest
from mutbl.tools.evolve.cluster import on_cluster
from mutbl.tools.evolve.codings import Coding, Subset, check_coding, coding_of
from mutbl.tools.evolve.fitness import Trial, trial_of
from mutbl.tools.evolve.terms import one_term_templates, weighted_terms
from mutbl.tools.evolve.workers import Workers, in_processes, on_executor
from mutbl.training.option_checks import check_count
from mutbl.training.options import Options
from mutbl.training.start import training_corpus

_FITNESS_SINCE = "1.0.0"  # the last version that changed how a set is scored


class Stopped(KeyboardInterrupt):
    """Ctrl-C stopped the search. `templates` is the text of the best set until then."""

    def __init__(self, templates: str) -> None:
        super().__init__("the best set so far is in this exception's .templates")
        self.templates = templates


def evolve_templates(
    corpus: Sentences,
    *,
    task: str | None = None,
    initial: str | None = None,
    coding: str = "bounded",
    terms: Sequence[str] | None = None,
    templates: StrPath | None = None,
    set_size: int | None = None,
    template_size: int | None = None,
    validation: Sentences | None = None,
    slice_size: int | None = None,
    population: int = 10,
    generations: int = 10,
    seed: int = 0,
    workers: int | str | Executor = 1,
    checkpoint: StrPath | None = None,
    on_generation: Callable[[int, float, float], object] | None = None,
) -> str:
    """Find templates for a corpus with a genetic algorithm, and return them as text.

    The text is a template file, and `learn` takes it as `templates`. After the first fitness
    run, Ctrl-C raises a KeyboardInterrupt whose `templates` is the best set so far.

    Args:
        task: As for `learn`. The default terms come from the task and the corpus's columns.
        initial: The initial state, as for `learn`.
        coding: window, terms, bounded or subset.
        terms: Conditions to build templates from, such as ["pos:C@[-1]", "wd:C@[1..3]"].
        templates: A set's name, a file or text. `subset` chooses among these templates; the
            other codings take their conditions as the terms.
        set_size: The most templates in a set.
        template_size: The slots of a template for `bounded`, else its expected number of terms.
        validation: Tagged text to score on, in place of a part of the corpus.
        slice_size: How many sentences each fitness run learns from.
        population: How many sets a generation has.
        generations: How many generations follow the first, random one.
        seed: Decides the result, whatever the workers.
        workers: A number of processes, the address of a Dask scheduler, or an Executor.
        checkpoint: A file to save to after each generation, and to resume from.
        on_generation: Called with each generation's number, best fitness and mean fitness.
    """
    check_coding(coding, set_size, template_size)
    check_count("the size of the slice", slice_size, 1)
    check_count("the population", population, 2)
    check_count("the number of generations", generations, 0)
    if terms and (templates is not None or coding == "subset"):
        raise InputError("terms cannot go with templates, nor with the coding subset")
    given = one_term_templates(terms) if terms else templates
    task = task or Checkpoint(checkpoint, {}).task()
    options = Options(task=task, initial=initial, templates=given, seed=seed, jobs=1, plain=True)
    corpus = training_corpus(corpus, options)
    trial = trial_of(corpus, validation, slice_size, options)
    genes: Coding = Subset(trial.start.templates)
    if coding != "subset":
        columns, own = trial.start.stage.layout.inputs, given is not None
        weights = weighted_terms(trial.start.templates, columns, own, window=coding == "window")
        genes = coding_of(coding, weights, set_size, template_size)
    must_match: dict[str, str | int | None] = {
        "corpus": digest([corpus.columns, corpus.lengths, corpus.target]),
        "validation_text": digest([trial.validation.columns, trial.validation.lengths]),
        "terms_or_templates": digest(map(str, trial.start.templates)),
        "task": trial.start.options.task_name,
        "initial_state": str(trial.start.options.initial),
        "seed": seed,
        "mutbl_version": _FITNESS_SINCE,
        "coding": coding,
        "set_size": set_size,
        "template_size": template_size,
        "slice_size": slice_size,
        "population": population,
    }
    saved = Checkpoint(checkpoint, must_match)
    known = saved.load()

    def fitnesses(texts: Sequence[str]) -> dict[str, float]:
        try:
            known.update(run([text for text in texts if text not in known]))
        finally:
            saved.save(known)
        return known

    try:
        with _workers(trial, workers, population) as run:
            history = genetic.generations(genes, fitnesses, population, Random(seed))
            for number, living in enumerate(islice(history, generations + 1)):
                if on_generation:
                    on_generation(number, living[0].fitness, mean(one.fitness for one in living))
    except KeyboardInterrupt:
        if not known:
            raise
        best = max(known, key=known.__getitem__)
        raise Stopped(_heading(trial, coding, known[best]) + best) from None
    return _heading(trial, coding, living[0].fitness) + living[0].text


def _workers(
    trial: Trial, workers: int | str | Executor, population: int
) -> AbstractContextManager[Workers]:
    if isinstance(workers, Executor):
        return on_executor(trial, workers)
    if isinstance(workers, str):
        return on_cluster(trial, workers)
    check_count("the number of jobs", workers, 1)
    if workers == 1:
        return nullcontext(lambda texts: ((text, trial.fitness(text)) for text in texts))
    return in_processes(trial, min(workers, population))


def _heading(trial: Trial, coding: str, fitness: float) -> str:
    options = trial.start.options
    return (
        f"% Evolved for the task {options.task_name}: coding {coding}, seed {options.seed}.\n"
        f"% {trial.measure} {fitness:.2%} on {len(trial.validation):,} sentences, "
        f"with rules learnt from {len(trial.start.text.corpus):,} others.\n"
    )
