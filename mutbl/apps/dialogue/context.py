"""The features that logistic regression weighs for an utterance, each as name=value.

A saved model holds their weights, and depends on every definition here.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise

from mutbl.apps.dialogue.features import spoken_words

_PLACES = {-1: "before", 1: "after"}


def utterance_features(
    utterances: Sequence[str],
    wanted: Sequence[int],
    listed: Callable[[str], str],
    others: Mapping[str, Sequence[str]],
) -> Iterator[list[str]]:
    """Yield the features of the `wanted` utterances of a dialogue. `others` has the speaker."""
    said = [[], *(spoken_words(utterance.lower()) for utterance in utterances), []]
    padded = {name: ["", *values, ""] for name, values in others.items()}
    for index in wanted:
        words, at = said[index + 1], index + 1
        start, size = " ".join(words[:1]), len(words).bit_length()
        features = [f"length={min(len(words), 4)} {size}", f"entry={listed(utterances[index])}"]
        features += (f"word={word}" for word in words)
        features += (f"words={first} {second}" for first, second in pairwise(["<", *words, ">"]))
        features += (f"start={' '.join(words[:count])}" for count in (2, 3))
        for name, values in padded.items():
            turn = "".join("=" if values[at + step] == values[at] else "/" for step in (-1, 1))
            features += f"{name}={values[at]}", f"{name} and start={values[at]} {start}"
            features += (f"{name} around={values[at]} {turn} {size}",)
            features += (f"{name} around and start={values[at]} {turn} {start}",)
            for step, same in zip((-1, 1), turn, strict=True):
                near, place = said[at + step], f"{_PLACES[step]} by {name}"
                features += (f"start {place}={same} {' '.join(near[:count])}" for count in (1, 2))
                features += (f"length {place}={same} {len(near).bit_length()} {size}",)
        yield list(dict.fromkeys(features))
