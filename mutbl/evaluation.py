"""Score guessed tags against the truth: by token, by tag, and by span as conlleval does."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import chain, compress
from operator import contains, eq
from typing import Any, NamedTuple

from mutbl.corpus.spans import are_spans, find_spans
from mutbl.corpus.tag_sets import join_tags
from mutbl.errors import InputError


class Scores(NamedTuple):
    """How well one tag or one type of span was found. `support` counts it in the truth."""

    precision: float
    recall: float
    f1: float
    support: int


class Confusion(NamedTuple):
    """How many tokens with one true tag got a certain other tag."""

    truth: str
    guess: str
    count: int  # type: ignore[assignment]  # hides tuple.count


@dataclass(frozen=True)
class Evaluation:
    """The scores of a model on a test corpus. Ratios run from 0 to 1.

    The baseline is the initial state, before any rule. The scores of known and unknown words
    are None without a lexicon, and those from `precision` on unless the tags mark spans.

    If a token keeps a set of tags, `recall` is the share of the sets that hold the true tag,
    and a token is correct if that is its only one.

    For a model that parses, `uas` is the share of the words with the right head, and `las` of
    those that have the right label too, subtypes apart.
    """

    tokens: int
    correct: int
    accuracy: float
    baseline_accuracy: float
    confusions: Sequence[Confusion] = field(repr=False)
    per_tag: Mapping[str, Scores] = field(repr=False)
    known_tokens: int | None = None
    known_accuracy: float | None = None
    unknown_tokens: int | None = None
    unknown_accuracy: float | None = None
    precision: float | None = None
    recall: float | None = None
    f1: float | None = None
    baseline_f1: float | None = None
    per_type: Mapping[str, Scores] | None = field(default=None, repr=False)
    tags_per_word: float | None = None
    uas: float | None = field(default=None, repr=False)
    las: float | None = field(default=None, repr=False)

    def as_dict(self) -> dict[str, Any]:
        """Return the scores as JSON data. Only tags that mark spans have the span keys."""
        result = {item.name: getattr(self, item.name) for item in fields(self)}
        result["confusions"] = [confusion._asdict() for confusion in result.pop("confusions")]
        result["per_tag"] = {tag: row._asdict() for tag, row in result.pop("per_tag").items()}
        if self.per_type is None:
            for key in ("precision", "recall", "f1", "baseline_f1", "per_type"):
                del result[key]
        else:
            result["per_type"] = {kind: row._asdict() for kind, row in self.per_type.items()}
        if self.tags_per_word is None:
            del result["tags_per_word"]
        else:
            result["recall"] = self.recall
        if self.uas is None:
            del result["uas"], result["las"]
        return result


def score(
    truth: Sequence[str],
    guess: Sequence[str],
    baseline: Sequence[str],
    lengths: Sequence[int],
    known: Sequence[bool] | None = None,
    bare: bool = False,
) -> Evaluation:
    """Compare a guess and a baseline with the truth. Each has a tag for every token.

    With `bare`, a run of tokens with one bare type, such as LOC, is a span.
    """
    tokens = sum(lengths)
    if any(len(values) != tokens for values in (truth, guess, baseline, known or truth)):
        raise InputError(f"scoring needs one tag for each of the {tokens} tokens")
    right = list(map(eq, truth, guess))
    errors = (pair for pair in zip(truth, guess, strict=True) if pair[0] != pair[1])
    per_tag = _scores_by_label(truth, guess, compress(truth, right))
    result = _evaluation(right, sum(map(eq, truth, baseline)), errors, per_tag, known)
    if not are_spans(truth, bare):
        return result
    true, guessed, first = (set(find_spans(t, lengths, bare)) for t in (truth, guess, baseline))
    precision, recall, f1, _ = precision_recall_f1(len(true), len(guessed), len(true & guessed))
    baseline_f1 = precision_recall_f1(len(true), len(first), len(true & first)).f1
    kinds = ([span.kind for span in found] for found in (true, guessed, true & guessed))
    result = replace(result, precision=precision, recall=recall, f1=f1)
    return replace(result, baseline_f1=baseline_f1, per_type=_scores_by_label(*kinds))


def score_sets(
    truth: Sequence[str],
    guess: Sequence[tuple[str, ...]],
    baseline: Sequence[tuple[str, ...]],
    known: Sequence[bool] | None = None,
) -> Evaluation:
    """Compare sets of tags with the truth. A confusion is a set that has lost the true tag."""
    right, kept = list(map(eq, zip(truth), guess)), list(map(contains, guess, truth))
    errors = ((t, join_tags(g)) for t, g in zip(truth, guess, strict=True) if t not in g)
    per_tag = _scores_by_label(truth, chain.from_iterable(guess), compress(truth, kept))
    result = _evaluation(right, sum(map(eq, zip(truth), baseline)), errors, per_tag, known)
    tags_per_word = _ratio(sum(map(len, guess)), len(truth))
    return replace(result, recall=_ratio(sum(kept), len(truth)), tags_per_word=tags_per_word)


def precision_recall_f1(true: int, guessed: int, right: int) -> Scores:
    """Return the scores from how many things the truth has, the guess has, and both have."""
    f1 = _ratio(2 * right, true + guessed)
    return Scores(_ratio(right, guessed), _ratio(right, true), f1, true)


def _evaluation(
    right: Sequence[bool],
    right_in_baseline: int,
    errors: Iterable[tuple[str, str]],
    per_tag: Mapping[str, Scores],
    known: Sequence[bool] | None,
) -> Evaluation:
    """Return the scores that single tags and sets of tags have in common."""
    tokens, correct = len(right), sum(right)
    commonest = sorted(Counter(errors).items(), key=lambda item: (-item[1], item[0]))
    confusions = tuple(Confusion(*pair, count) for pair, count in commonest)
    accuracy, baseline = _ratio(correct, tokens), _ratio(right_in_baseline, tokens)
    result = Evaluation(tokens, correct, accuracy, baseline, confusions, per_tag)
    if known is None:
        return result
    seen, seen_correct = sum(known), sum(compress(right, known))
    return replace(
        result,
        known_tokens=seen,
        known_accuracy=seen_correct / seen if seen else None,
        unknown_tokens=tokens - seen,
        unknown_accuracy=(correct - seen_correct) / (tokens - seen) if seen < tokens else None,
    )


def _scores_by_label(
    truth: Iterable[str], guess: Iterable[str], correct: Iterable[str]
) -> dict[str, Scores]:
    true, guessed, right = Counter(truth), Counter(guess), Counter(correct)
    labels = sorted(true | guessed)
    return {key: precision_recall_f1(true[key], guessed[key], right[key]) for key in labels}


def _ratio(part: int, whole: int) -> float:
    return part / whole if whole else 0.0
