"""The settings that decide what a run finds, checked once, and the coding that they ask for."""

from collections.abc import Sequence
from dataclasses import dataclass

from mutbl.errors import InputError
from mutbl.language.limits import MAX_TEMPLATES
from mutbl.language.terms import Template
from mutbl.tools.evolve.codings import Bits, Coding, Slots, Subset
from mutbl.tools.evolve.terms import default_terms, rarities_of, terms_of, weight, window_terms
from mutbl.training.options import check_choice, check_count

CODINGS = ("window", "terms", "bounded", "subset")

_SET_SIZE = 50
_TEMPLATE_SIZES = {"window": 3, "terms": 4, "bounded": 5}
_LARGEST_TEMPLATE = 16


@dataclass(frozen=True)
class Settings:
    """Keywords of `evolve_templates`, which says what they mean."""

    coding: str
    set_size: int | None
    template_size: int | None
    slice_size: int | None
    population: int

    def __post_init__(self) -> None:
        check_choice("the coding", self.coding, CODINGS)
        check_count("the size of a set", self.set_size, 1)
        check_count("the size of a template", self.template_size, 1)
        check_count("the size of the slice", self.slice_size, 1)
        check_count("the population", self.population, 2)
        if (self.set_size or 0) > MAX_TEMPLATES:
            raise InputError(f"a set has at most {MAX_TEMPLATES} templates")
        if (self.template_size or 0) > _LARGEST_TEMPLATE:
            raise InputError(f"the size of a template is at most {_LARGEST_TEMPLATE}")
        if self.coding == "subset" and (self.set_size or self.template_size):
            raise InputError("the coding subset takes whole templates, so it has no sizes to set")

    def coding_of(self, given: Sequence[Template], columns: Sequence[str], own: bool) -> Coding:
        """Return the coding over the given templates, which are the user's `own` or the task's."""
        if self.coding == "subset":
            return Subset(given)
        terms = terms_of(given) if own else default_terms(given, columns)
        if self.coding == "window":
            terms = window_terms(terms) + (terms if own else [])
        rarities = {} if own else rarities_of(given, columns)
        weights = {term: weight(term, rarities) for term in terms}
        kind = Slots if self.coding == "bounded" else Bits
        size = self.template_size or _TEMPLATE_SIZES[self.coding]
        return kind(weights, self.set_size or _SET_SIZE, size)
