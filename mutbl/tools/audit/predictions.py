"""What models say of the sentences that they have not learnt from."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate, chain, pairwise
from typing import Any

from mutbl import progress
from mutbl.api import learn_with
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD, WORD, select, sentence_bounds
from mutbl.corpus.folds import Predictions, cross_val_predict, inside, outside
from mutbl.corpus.layout import CONLLU
from mutbl.errors import InputError
from mutbl.lexicon.lexicon import LEARNT
from mutbl.lexicon.probabilities import Probabilities
from mutbl.model.extensions import REPAIR
from mutbl.model.model import stage_of, stages_of
from mutbl.model.stages import tree_stages
from mutbl.registry import service
from mutbl.training.options import Options
from mutbl.training.run import Watchers
from mutbl.training.start import start_of

UPOS, LEMMA = "upos", "lemma"

_FOLDS, _PARSER_FOLDS = 5, 3
_CHOICES = 6  # of a tagger, for each token
_PARSER_RULES = 100  # later ones take long to find, and are seldom sure of anything


def tagger_predictions(corpus: Corpus, name: str, options: Options) -> Sequence[Probabilities]:
    """Return the likeliest values of each token.

    Rules do not change the probabilities of a learnt first guess, so then none are sought.
    """
    names = corpus.without_first_guess(corpus.columns)
    if corpus.format == CONLLU:
        names = [WORD, *[UPOS] * (name == LEMMA and corpus.has_values(UPOS)), name]
    examples = replace(corpus, columns={each: corpus.columns[each] for each in names}, target=name)
    initial = f"edits:{UPOS}" if name == LEMMA and {WORD, UPOS} <= {*names} else None
    options = replace(options, initial=initial)
    is_learnt = options.for_corpus(examples).preset.unknown_words == LEARNT

    def predict(rest: Corpus, fold: Corpus) -> Predictions:
        if is_learnt:
            stage = start_of(rest, replace(options, folds=1, jobs=1)).prepared().stage
        else:
            arguments = {"task": options.task, "initial": initial, "jobs": options.jobs}
            stage = stage_of(learn_with(rest, arguments, Watchers()))
        return {name: stage.probabilities(fold, _CHOICES)}

    jobs = options.jobs_for(examples) if is_learnt else 1  # a fork cannot call Prolog
    return _held_out(examples, predict, _FOLDS, jobs)[name]


def parser_predictions(corpus: Corpus, name: str) -> tuple[list[str], list[str]]:
    """Return each word's head, or the label of its given arc, and any rule that says so.

    Both are empty in a sentence whose arcs are no tree.
    """

    def predict(rest: Corpus, fold: Corpus) -> Predictions:
        bare = learn_with(rest, {"target": f"{HEAD},{DEPREL}", "max_rules": 0}, Watchers())
        more = {"target": name, "start_from": bare, "max_rules": _PARSER_RULES}
        stages = tree_stages(stages_of(learn_with(rest, more, Watchers())))
        stage = next(each for each in stages if each.name == name)
        values, changes = stage.history(fold)
        texts, rules = {REPAIR: "", **dict(enumerate(map(str, stage.rules)))}, [""] * len(values)
        for change in changes:
            values[change.token], rules[change.token] = str(change.new), texts[change.rule]
        return {name: list(zip(values, rules, strict=True))}

    sound = service("sound trees")(corpus)
    found = _held_out(select(corpus, sound), predict, _PARSER_FOLDS, jobs=1)[name]
    by_token = dict(zip(_tokens(corpus, sound), found, strict=True))
    said = [by_token.get(token, ("", "")) for token in range(sum(corpus.lengths))]
    return [value for value, _ in said], [rule for _, rule in said]


def _held_out(
    corpus: Corpus, predict: Callable[[Corpus, Corpus], Predictions], count: int, jobs: int
) -> Predictions:
    """Deal the sentences out to the folds in turn, and predict each fold from the rest.

    Unlike in scoring, a model should know all that it can of a text's names and topic.
    """
    filled = [number for number, length in enumerate(corpus.lengths) if length]
    if len(filled) < 2:
        raise InputError(f"{corpus.source}: an audit needs at least two annotated sentences")
    hands = [filled[first::count] for first in range(min(count, len(filled)))]
    dealt, tokens = select(corpus, chain(*hands)), _tokens(corpus, [*chain(*hands)])
    sizes = (sum(corpus.lengths[number] for number in hand) for hand in hands)
    folds = [range(*ends) for ends in pairwise(accumulate(sizes, initial=0))]

    def of_fold(fold: range) -> Predictions:
        with progress.watched(None):
            return predict(outside(dealt, fold), inside(dealt, fold))

    def in_order(values: Sequence[Any]) -> list[Any]:
        return [values[place] for place in sorted(range(len(tokens)), key=tokens.__getitem__)]

    progress.begin("Learning from the folds")
    return {name: in_order(each) for name, each in cross_val_predict(of_fold, folds, jobs).items()}


def _tokens(corpus: Corpus, sentences: Sequence[int]) -> list[int]:
    bounds = list(sentence_bounds(corpus.lengths))
    return [token for number in sentences for token in range(*bounds[number])]
