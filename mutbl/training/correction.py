"""What --correct adds to a run: templates for a second opinion, and checks of the tool's output."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import ne
from statistics import fmean

from mutbl.language.parser import parse_templates
from mutbl.language.terms import features_of
from mutbl.training.start import Start

# The usual templates start from the model's own guess, so none of them asks what that guess is.
_SECOND_OPINION = """
    tag:_>B <- likeliest:B@[0].
    tag:_>B <- tags:B@[0].
    tag:_>B <- likeliest:B@[0] & known:C@[0].
    tag:_>B <- tags:B@[0] & known:C@[0].
    tag:A>B <- likeliest:B@[0].
    tag:A>B <- tags:B@[0].
    tag:A>B <- likeliest:B@[0] & known:C@[0].
    tag:A>B <- edit:B@[0].
    tag:A>B <- edit:B@[0] & listed:C@[0].
"""
_ENOUGH = 100  # words that occur once
_FEW_ERRORS, _MANY_ERRORS = 0.02, 0.05  # among those; in between, the other words decide


def prepared(start: Start) -> Start:
    """Add those of the templates whose features the stage has, unless the user gave templates."""
    stage, options = start.stage, start.options
    if not stage.corrects or options.templates is not None or options.learner == "refine":
        return start
    names, templates = {*stage.features.names}, parse_templates(_SECOND_OPINION)
    lines = [str(each).partition(" # ")[2] for each in templates if {*features_of([each])} <= names]
    return replace(
        start, templates=parse_templates("\n".join([*map(str, start.templates), *lines]))
    )


def output_doubts(start: Start) -> Iterator[str]:
    """Yield a warning if the output looks like a tool's for the text that it was trained on.

    On new text every tool is at its worst with rare words, since it has not seen many of them. On
    its own training text it has seen them all, and a word that occurs once has only one tag.
    """
    stage, corpus = start.stage, start.text.corpus
    if not stage.corrects:
        return
    truth, words = start.text.truth, start.text.words
    errors = list(map(ne, stage.output_tags(corpus), truth))
    if not any(errors):
        yield f"the tool's {stage.name} has no errors here, so there is nothing to learn"
        return
    rare, others = _by_rarity(errors, words)
    if len(rare) < _ENOUGH or not others:
        return
    if fmean(rare) < min(max(fmean(others), _FEW_ERRORS), _MANY_ERRORS):
        yield (
            f"the tool may have been trained on {corpus.source}: its {stage.name} is wrong for "
            f"{fmean(rare):.1%} of the words that occur once, and {fmean(others):.1%} of the rest. "
            "It then makes other errors on new text, so learn from text that it has not seen"
        )


def _by_rarity(errors: Sequence[bool], words: Sequence[str]) -> tuple[list[bool], list[bool]]:
    counts, rare, others = Counter(words), list[bool](), list[bool]()
    for error, word in zip(errors, words, strict=True):
        (rare if counts[word] == 1 else others).append(error)
    return rare, others
