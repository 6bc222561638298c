"""The list of the values that are likeliest to be wrong, each with its place and its reasons."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mutbl.corpus import Corpus
from mutbl.corpus.data import BLANKS, DEPREL, HEAD, WORD, sentence_bounds
from mutbl.corpus.folds import warn_of_copies
from mutbl.corpus.layout import TABLE
from mutbl.corpus.unicode import composed
from mutbl.engine.prolog import settle
from mutbl.errors import InputError
from mutbl.model.model import Sentences
from mutbl.model.stages import names_in
from mutbl.tools.audit.head_features import head_features
from mutbl.tools.audit.listing import Suspect, Suspects
from mutbl.tools.audit.predictions import LEMMA, parser_predictions, tagger_predictions
from mutbl.tools.audit.ranking import Doubt, doubts
from mutbl.tools.audit.tag_features import has_arcs, tag_features
from mutbl.tools.audit.variation import Variations
from mutbl.tools.places import Places
from mutbl.training.options import Options
from mutbl.training.start import training_corpus

_REASONS = 2  # beside a variation n-gram


def audit(
    corpus: Sentences,
    *,
    target: str | None = None,
    task: str | None = None,
    jobs: int | None = None,
) -> Suspects:
    """Return the values of an annotated corpus that may be wrong, the likeliest error first.

    `target` names the column, or several, as "upos,head". `task` and `jobs` are as in `learn`.
    """
    options = replace(Options(task=task, target=target, jobs=jobs), target=None)
    if options.preset.stages or options.preset.all_tags:
        raise InputError(f"an audit does not take the task {task}; name the columns with --target")
    corpus = training_corpus(corpus, options)
    if options.preset.format == TABLE:
        corpus = replace(corpus, format=TABLE)
    warn_of_copies(corpus, "the errors that they share will be missed")
    try:
        found = [each for n in _columns(corpus, target) for each in _suspects(corpus, n, options)]
    finally:
        settle()
    return Suspects(sorted(found, key=lambda each: -each.score), corpus)


def _columns(corpus: Corpus, target: str | None) -> list[str]:
    if not (target := target or corpus.target) or len(corpus.columns) < 2:
        raise InputError(f"{corpus.source} has no tags to audit")
    names = [target] if target in corpus.columns else list(dict.fromkeys(names_in(target)))
    for name in names:
        if name not in corpus.columns:
            known = ",".join(corpus.columns)
            raise InputError(f"{corpus.source} has no column {name}, only {known}")
        if name == WORD and corpus.format != TABLE:
            raise InputError(f"an audit checks what is said of the words, not the column {WORD}")
        if not corpus.has_values(name):
            raise InputError(f"{corpus.source}: the column {name} is empty")
    return names


def _suspects(corpus: Corpus, name: str, options: Options) -> Iterator[Suspect]:
    given, places = corpus.columns[name], Places(corpus, name)
    if name == LEMMA:  # a lemmatiser's own are composed
        corpus = replace(corpus, columns={**corpus.columns, name: list(map(composed, given))})
    if corpus.format == TABLE:
        rows = replace(corpus, lengths=[1] * len(given), asides=(), places=(), sent_ids=())
        found = _doubts(rows, name, options)
    else:
        found = list(_with_variations(_doubts(corpus, name, options), corpus, name, places))
    may_be_missing = name in (LEMMA, HEAD, DEPREL)
    for token, suggested, score, reasons in found:
        if not (may_be_missing and (given[token] in BLANKS or suggested in BLANKS)):
            place, reason = places.of(token), "; ".join(reasons) or "many small signs"
            if name == HEAD and has_arcs(corpus, name):
                place = places.of(token, heads=(given[token], suggested))
            yield Suspect(*place, name, given[token], suggested, round(score, 6), reason)


def _doubts(corpus: Corpus, name: str, options: Options) -> list[Doubt]:
    if not has_arcs(corpus, name):
        predictions = tagger_predictions(corpus, name, options)

        def says(token: int, value: str) -> str:
            return f"a held-out model gives {value} {predictions[token].get(value, 0):.0%}"

        features = tag_features(corpus, name, predictions, says)
    elif name == HEAD:
        features = head_features(corpus, *parser_predictions(corpus, name))
    else:
        labels, rules = parser_predictions(corpus, name)

        def by_rule(token: int, _: str) -> str:
            return f"a held-out parser says so{' by ' * bool(rules[token])}{rules[token]}"

        features = tag_features(
            corpus, name, [{each: 1.0} if each else {} for each in labels], by_rule
        )
    found = doubts(*features)
    return [each._replace(reasons=[*dict.fromkeys(each.reasons)][:_REASONS]) for each in found]


def _with_variations(
    found: Sequence[Doubt], corpus: Corpus, name: str, places: Places
) -> Iterator[Doubt]:
    """Add a reason where the same words have the suggested value, and the variations that are left.

    Heads are compared as offsets, and count only within the words that recur.
    """
    values, is_head = corpus.columns[name], name == HEAD and has_arcs(corpus, name)
    numbers = [
        n for start, end in sentence_bounds(corpus.lengths) for n in range(1, end - start + 1)
    ]

    def relative(token: int, value: str) -> str:
        return f"{int(value) - numbers[token]:+}" if is_head and value.isdecimal() else value

    compared = [relative(*each) for each in enumerate(values)]
    variations = Variations(places.words, compared, corpus.lengths)

    def reasons(token: int, value: str) -> list[str]:
        if not (variation := variations.longest(token, value)):
            return []
        if is_head and value not in (f"{offset:+}" for offset in variation.offsets):
            return []
        words = " ".join(places.words[token + offset] for offset in variation.offsets)
        other = "that head" if is_head else value
        return [f"'{words}' has {other} at {places.of(variation.other).name}"]

    for each in found:
        said = reasons(each.token, relative(each.token, each.suggested))
        yield each._replace(reasons=[*each.reasons, *said])
    listed = {each.token for each in found}
    for token, value in sorted(variations.outvoted()):
        if token not in listed and (said := reasons(token, value)):
            yield Doubt(token, str(numbers[token] + int(value)) if is_head else value, 0, said)
