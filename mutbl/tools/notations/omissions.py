"""Writing a rule at a time, and naming those that a notation cannot hold."""

from collections.abc import Callable, Sequence

from mutbl.errors import InputError, warn
from mutbl.language.conditions import rich_form
from mutbl.language.terms import Rule
from mutbl.model.listing import Listing

_NAMED = 12


class CannotHoldError(Exception):
    """The text says what in a rule the notation lacks."""


def translated(
    listing: Listing, notation: str, write: Callable[[Rule], Sequence[str]], is_rich: bool = False
) -> list[tuple[str, Sequence[str]]]:
    """Return for each rule a comment, and its statements. Warn of those that have none.

    Only a notation that `is_rich` is asked to write the forms that `rich_form` names.
    """
    if listing.for_unknown_words:
        raise InputError(
            f"{notation} cannot hold the rules for unknown words: they are part of the first guess"
        )
    found: list[tuple[str, Sequence[str]]] = []
    reasons: dict[int, str] = {}
    for number, (rule, applied) in enumerate(zip(listing.rules, listing.applied, strict=True), 1):
        try:
            for form in filter(None, map(rich_form, () if is_rich else rule.conditions)):
                raise CannotHoldError(form)
            found.append((f"{number}. {rule}", write(applied)))
        except CannotHoldError as error:
            reasons[number] = f"{rule} It has {error}."
            found.append((f"{number}. LEFT OUT: {reasons[number]}", []))
    if reasons:
        numbers = ", ".join(map(str, list(reasons)[:_NAMED])) + ", ..." * (len(reasons) > _NAMED)
        warn(
            f"left out {len(reasons)} of {len(found)} rules that {notation} cannot hold "
            f"({numbers}), so it will not tag as the model does. A comment names each; the first "
            f"is {reasons[min(reasons)]}"
        )
    if listing.mends_spans:
        warn(f"after its rules the model mends ill-formed spans, which {notation} will not do")
    return found
