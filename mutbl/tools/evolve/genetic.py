"""The genetic algorithm. All its chance comes from one `Random`, so a seed decides a run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

from mutbl.tools.evolve.codings import Coding, Genes

_MUTATIONS = 8  # genes changed in a child, on average


class Individual(NamedTuple):
    genes: Genes
    text: str
    fitness: float


def generations(
    coding: Coding, fitnesses: Callable[[list[str]], Mapping[str, float]], size: int, random: Random
) -> Iterator[list[Individual]]:
    """Yield each generation, the fittest first, for ever. The first one is random.

    The better half breeds. Parents and children then compete for `size` places.
    """
    population: list[Individual] = []
    places = range(coding.length)
    children = [tuple(coding.draw(place, random) for place in places) for _ in range(size)]
    while True:
        genes = {coding.text(child): child for child in children}
        fitness = fitnesses(list(genes))
        newcomers = [Individual(genes[text], text, fitness[text]) for text in genes]
        population = _fittest(population + newcomers, size)
        yield population
        parents = [each.genes for each in population[: max(2, size // 2)]]
        children = [mutated(_child(parents, random), coding, random) for _ in range(size)]


def crossed(mother: Genes, father: Genes, random: Random) -> Genes:
    """Return the mother's genes up to a random point, and the father's from there on."""
    point = random.randint(0, len(mother))
    return mother[:point] + father[point:]


def mutated(genes: Genes, coding: Coding, random: Random) -> Genes:
    """Return the genes with a few changes.

    A new value is drawn as in the first generation. If every bit were as likely to flip, the
    many that are off would come on, and the templates would grow and grow.
    """
    changed, changes = list(genes), random.randint(1, 2 * _MUTATIONS - 1)
    while changes:
        place = random.randrange(coding.length)
        value = coding.draw(place, random)
        changes -= value != changed[place]
        changed[place] = value
    return tuple(changed)


def _child(parents: Sequence[Genes], random: Random) -> Genes:
    mother, father = random.sample(parents, 2) if len(parents) > 1 else (parents[0], parents[0])
    return crossed(mother, father, random)


def _fittest(individuals: Sequence[Individual], size: int) -> list[Individual]:
    """Return the best different sets. Of two that are as fit, the shorter is the better."""
    different = {each.text: each for each in individuals}.values()
    return sorted(different, key=lambda each: (-each.fitness, len(each.text)))[:size]
