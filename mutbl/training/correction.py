"""What --correct adds to a run: a second opinion, stricter limits, and checks of the output."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import ne
from statistics import fmean

from mutbl.language.conditions import At, Equals
from mutbl.language.parser import parse_templates
from mutbl.language.terms import Template, features_of
from mutbl.training.options import Options
from mutbl.training.pruning import is_pruned
from mutbl.training.start import Start

# The usual templates start from the model's own guess, so none of them asks what that guess is.
# A doubtful guess for an unknown word must name the tag that it overrules. Otherwise a rule would
# be carried by the sure guesses, and would reach tags that the text has hardly any of.
_SECOND_OPINION = """
    tag:_>B <- likeliest:B@[0] & known:yes@[0].
    tag:_>B <- tags:B@[0].
    tag:_>B <- tags:B@[0] & known:C@[0].
    tag:A>B <- likeliest:B@[0].
    tag:A>B <- tags:B@[0].
    tag:A>B <- likeliest:B@[0] & known:C@[0].
    tag:A>B <- edit:B@[0] & listed:yes@[0].
"""
_LESSER_GUESSES = {"may_be", "close"}
_IS_KNOWN = At(Equals("known", "yes"), (0,))
_STRICTEST, _TOKENS_A_POINT, _MILDEST = 8, 1000, 3  # the threshold falls as the text grows
_FOR_EDITS = 4, 0.9  # most of their rules are for one word, but may choose an unlikely edit
_ENOUGH = 100  # words that occur once
_FEW_ERRORS, _MANY_ERRORS = 0.02, 0.05  # among those; in between, the other words decide


def prepared(start: Start) -> Start:
    """Choose the templates and the limits of the search, unless the user gave templates."""
    if not start.stage.corrects or start.options.templates is not None:
        return start
    return replace(start, templates=_templates(start), options=_cautious(start))


def _templates(start: Start) -> Sequence[Template]:
    """Add those of the second opinion whose features the stage has."""
    if start.options.learner == "refine":
        return start.templates
    names, templates = {*start.stage.features.names}, parse_templates(_SECOND_OPINION)
    lines = [str(each).partition(" # ")[2] for each in templates if {*features_of([each])} <= names]
    usual = map(_for_known_words, start.templates)
    return parse_templates("\n".join([*map(str, usual), *lines]))


def _for_known_words(template: Template) -> Template:
    """Nearly any tag is a lesser guess for an unknown word, so such a rule would fit by chance."""
    if _LESSER_GUESSES.isdisjoint(features_of([template])):
        return template
    return replace(template, conditions=(*template.conditions, _IS_KNOWN))


def _cautious(start: Start) -> Options:
    """Ask more of each rule than the task does, since the trials cannot show all of its risk.

    A short text is often on one subject. The second opinion has learnt that subject and the tool
    has not, so the tool looks worse beside it than it will on other text, in every fold alike.
    """
    options, search = start.options, start.options.search
    threshold, accuracy = _limits(start)
    if options.min_accuracy is None:
        options = replace(options, min_accuracy=max(search.min_accuracy, accuracy))
    if options.may_prune:
        options = replace(options, threshold=max(search.threshold, threshold))
    return options


def _limits(start: Start) -> tuple[int, float]:
    """Return a rule's least score, and its least accuracy, which falls from 90% to 80% with it."""
    if "edit" in features_of(start.templates):
        return _FOR_EDITS
    threshold = max(_STRICTEST - len(start.text.truth) // _TOKENS_A_POINT, _MILDEST)
    return threshold, (threshold + 1) / (threshold + 2)


def output_doubts(start: Start) -> Iterator[str]:
    """Yield a warning if the text is very short, or looks like the tool's own training text.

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
    if start.options.may_prune and not is_pruned(start):
        yield (
            f"{corpus.source} is too short to try rules on held-out text, so a rule must fix at "
            f"least {_cautious(start).threshold} errors; --threshold 2 asks for less"
        )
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
