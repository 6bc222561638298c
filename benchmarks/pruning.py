"""What the default's rules add on a hundred sentences, with pruning and without.

python -m benchmarks.pruning

Each cut is a stretch of a treebank's training file, and is scored on the rest of that file.
"""

from statistics import fmean

import mutbl
from benchmarks.accuracy import LANGUAGES, percent
from benchmarks.harness import DATA, hardware, markdown_table
from mutbl.corpus.data import select

SENTENCES, CUTS = 100, 6


def scores(corpus: mutbl.Corpus, first: int) -> list[float]:
    """Return the first guess's accuracy; then the gain and the rules, unpruned and pruned."""
    train = corpus[first : first + SENTENCES]
    rest = select(corpus, [*range(first), *range(first + SENTENCES, len(corpus))])
    figures: list[float] = []
    for model in (mutbl.learn(train, threshold=2), mutbl.learn(train)):
        result = model.evaluate(rest)
        figures += [result.accuracy - result.baseline_accuracy, len(model.rules)]
    return [result.baseline_accuracy, *figures]


def row(name: str, code: str) -> list[object]:
    corpus = mutbl.read_corpus(DATA / "ud" / code / "train.conllu")
    cuts = [scores(corpus, (len(corpus) - SENTENCES) * n // (CUTS - 1)) for n in range(CUTS)]
    guess, whole, all_rules, pruned, kept = map(fmean, zip(*cuts, strict=True))
    worst = min(gain for *_, gain, _ in cuts)
    unpruned = percent(whole), round(all_rules)
    return [name, percent(guess), *unpruned, percent(pruned), round(kept), percent(worst)]


if __name__ == "__main__":
    print(hardware())
    headings = "Treebank", "First guess", "Gain unpruned", "Rules", "Gain", "Rules", "Least gain"
    print(markdown_table(headings, (row(*each) for each in LANGUAGES.items())))
