"""Repeat the experiment of Lager's "μ-TBL Lite" on any tagged corpus.

    python examples/paper.py TRAIN TEST [--columns wd,init,tag]

It learns with the paper's learner and Brill's 26 templates from the first 30,000, 60,000 and
120,000 words of TRAIN, and prints the results beside the paper's. A size that TRAIN does not reach
is left out, and if it reaches none, all of it is used. Without an init column, each word starts
with its commonest tag in TRAIN and TEST together: a closed vocabulary.
"""

import argparse
import sys
import time
from itertools import accumulate

import mutbl

# Words, threshold, and the paper's rules, accuracy and minutes.
PAPER = [(30_000, 2, 99, 95.5, 15), (60_000, 4, 85, 95.7, 24), (120_000, 6, 92, 95.8, 60)]
PAPER_BASELINE = 93.3


def first_words(corpus: mutbl.Corpus, words: int) -> mutbl.Corpus:
    """Return the fewest sentences from the start that hold this many words."""
    return corpus[: 1 + sum(total < words for total in accumulate(corpus.lengths))]


def sizes_for(train: mutbl.Corpus) -> list[tuple[int, int, str]]:
    """Return the words, the threshold and the paper's figures for each row that can be had."""
    size = sum(train.lengths)
    if missing := ", ".join(f"{words:,}" for words, *_ in PAPER if words > size):
        warning = f"{train.source} has only {size:,} words, too few for the rows of {missing}"
        print(f"Warning: {warning}", file=sys.stderr)
    rows = [
        (words, threshold, f"{words:8,}  {rules:5}  {accuracy:7}%  {minutes:7}")
        for words, threshold, rules, accuracy, minutes in PAPER
        if words <= size
    ]
    return rows or [(size, PAPER[0][1], "(none so small)")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("train")
    parser.add_argument("test")
    parser.add_argument("--columns")
    parser.add_argument("--target")
    given = parser.parse_args()
    train, test, both = (
        mutbl.read_corpus(*paths, columns=given.columns, target=given.target)
        for paths in ([given.train], [given.test], [given.train, given.test])
    )
    lexicon, sizes = None if "init" in train.columns else both, sizes_for(train)
    print(f"{'':9}  {'The paper':^34}  {'This corpus':^35}".rstrip())
    print("Threshold     Words  Rules  Accuracy  Minutes      Words  Rules  Accuracy  Seconds")
    for words, threshold, paper in sizes:
        part, start = first_words(train, words), time.perf_counter()
        model = mutbl.learn(
            part, algorithm="lite", templates="brill26", threshold=threshold, lexicon=lexicon
        )
        seconds, result = time.perf_counter() - start, model.evaluate(test)
        print(
            f"{threshold:9}  {paper:^34}   "
            f"{sum(part.lengths):8,}  {len(model.rules):5}  {result.accuracy:8.2%}  {seconds:7.1f}",
            flush=True,
        )
    print(f"{'Baseline':26}  {PAPER_BASELINE:7}%  {result.baseline_accuracy:35.2%}")


if __name__ == "__main__":
    try:
        main()
    except mutbl.MutblError as error:
        raise SystemExit(str(error)) from None
