"""Finding templates with a genetic algorithm, after Milidiú, Duarte and dos Santos (2007).

An individual is a whole set of templates. Start with `search`, which joins the parts:

    terms       the atomic terms, and the template that some of them make
    codings     four ways to write a set of templates as genes
    genetic     selection, crossover and mutation
    fitness     learning on one slice of the corpus and scoring on another
    workers     where the fitness runs are made; `cluster` is the same on Dask
    checkpoint  the scores so far, from which a run resumes
"""

from mutbl.tools.evolve.search import evolve_templates

__all__ = ["evolve_templates"]
