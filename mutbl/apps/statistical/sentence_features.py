"""The features of a word in its sentence, each as name=value. None names a language.

A saved model holds their weights, and depends on every definition here.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

from mutbl.lexicon.vocabulary import NINES, shape

_PLACES = {-2: "2 back", -1: "before", 0: "here", 1: "after", 2: "2 ahead"}


def sentence_features(
    words: Sequence[str],
    wanted: Sequence[int],
    listed: Callable[[str], str],
    others: Mapping[str, Sequence[str]],
) -> Iterator[list[str]]:
    """Yield the features of the `wanted` tokens of a sentence.

    `listed` sums up a word's entry in the lexicon, and `others` are further values of each token.
    """
    edge = ["", ""]
    lowers = [*edge, *(word.lower().translate(NINES) for word in words), *edge]
    shapes = [*edge, *map(shape, words), *edge]
    entries = [*edge, *map(listed, words), *edge]
    padded = {name: [*edge, *values, *edge] for name, values in others.items()}
    for index in wanted:
        word, at = words[index], index + 2
        lower, form, entry = lowers[at], shapes[at], entries[at]
        first, last = at, at
        while shapes[first - 1][:1] == form[:1] == "X" and at - first < 6:
            first -= 1
        while shapes[last + 1][:1] == form[:1] == "X" and last - at < 6:
            last += 1
        features = [
            f"word={lower if entry else ''}",
            f"entry={entry}",
            f"entry and shape={entry} {form}",
            f"shape={form}",
            f"shapes before={shapes[at - 1]} {form}",
            f"shapes after={form} {shapes[at + 1]}",
            f"shapes around={shapes[at - 1]} {form} {shapes[at + 1]}",
            f"word before and shape={lowers[at - 1]} {form}",
            f"shape and word after={form} {lowers[at + 1]}",
            f"two words before={lowers[at - 2]} {lowers[at - 1]}",
            f"entry before={entries[at - 1]}",
            f"entry after={entries[at + 1]}",
            *(f"word {_PLACES[step]}={lowers[at + step]}" for step in (-2, -1, 1, 2)),
            *(f"shape {_PLACES[step]}={shapes[at + step]}" for step in (-2, 2)),
            *(f"ending={lower[-size:]}" for size in (2, 3, 4) if size < len(lower)),
            *(f"beginning={lower[:size]}" for size in (3, 4) if size < len(lower)),
        ]
        if entry:
            features += (
                f"pair before={lowers[at - 1]} {lower}",
                f"pair after={lower} {lowers[at + 1]}",
            )
        if form[:1] == "X":
            features += (
                f"in lower case={listed(word.lower())}",
                f"with one capital={listed(word.capitalize())} {form}",
                f"word before the capitals={lowers[first - 1]}",
                f"word after the capitals={lowers[last + 1]}",
                f"first of the capitals={entries[first]} {min(at - first, 1)}",
                f"last of the capitals={entries[last]} {min(last - at, 1)}",
                f"place among the capitals={at - first} {last - at} {'first' * (first == 2)}",
            )
        for name, values in padded.items():
            features += (f"{name} {_PLACES[step]}={values[at + step]}" for step in (-1, 0, 1))
        yield features
