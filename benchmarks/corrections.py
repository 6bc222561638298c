"""What --correct does to the errors of other taggers, and what a dictionary does to mutbl's own.

python -m benchmarks.corrections [--part dev] [correct] [dictionary]

With --part dev no test file is read: the last fifth of each training file stands in for it.
"""

import argparse
import random
import warnings
from collections.abc import Callable
from dataclasses import replace
from operator import ne
from statistics import fmean
from typing import Any

import nltk

import mutbl
from benchmarks.accuracy import LANGUAGES, percent
from benchmarks.harness import DATA, hardware, markdown_table

SENTENCES = 100
MOST_WORDS = 8000  # for the other tool, and as many again for its corrector

Tagged = list[list[tuple[str, str]]]


def treebank(code: str, part: str) -> tuple[mutbl.Corpus, mutbl.Corpus]:
    """Return the text to learn from, and the text to score on."""
    train = mutbl.read_corpus(DATA / "ud" / code / "train.conllu")
    if part == "dev":
        return train[: len(train) * 4 // 5], train[len(train) * 4 // 5 :]
    return train, mutbl.read_corpus(DATA / "ud" / code / "test.conllu")


def tagged(corpus: mutbl.Corpus) -> Tagged:
    word, tag = map(list(corpus.columns).index, ("wd", "upos"))
    return [[(token[word], token[tag]) for token in sentence] for sentence in corpus]


def bigrams(text: Tagged) -> Any:
    endings = nltk.AffixTagger(text, backoff=nltk.DefaultTagger("NOUN"))
    return nltk.BigramTagger(text, backoff=nltk.UnigramTagger(text, backoff=endings))


def perceptron(text: Tagged) -> Any:
    random.seed(0)  # it shuffles the sentences
    tagger = nltk.tag.PerceptronTagger(load=False)
    tagger.train(text)
    return tagger


def first_guess(text: Tagged) -> Any:
    """mutbl's own, which is harder to correct, since the rules' second opinion is a weaker copy."""
    return mutbl.learn(text, max_rules=0, folds=1, jobs=1)


def output(tool: Any, text: Tagged) -> Tagged:
    return [tool.tag([word for word, _ in sentence]) for sentence in text]


def errors(text: Tagged, truth: Tagged) -> int:
    return sum(sum(map(ne, *pair)) for pair in zip(text, truth, strict=True))


def corrected(tool: Any, train: Tagged, test: Tagged, given: Tagged) -> tuple[int, str]:
    """Return the errors that are left in the `given` output, and whether `learn` warned."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        model = mutbl.learn(train, correct=output(tool, train), jobs=1)
    result = model.evaluate(test, correct=given)
    is_doubted = any("may have been trained" in str(each.message) for each in caught or ())
    return result.tokens - result.correct, "yes" if is_doubted else "no"


def correction_row(code: str, part: str, make_tool: Callable[[Tagged], Any]) -> list[object]:
    """The tool learns from the first half of the training file, and mutbl from the second."""
    train, test = map(tagged, treebank(code, part))
    size = min(len(train) // 2, MOST_WORDS * len(train) // sum(map(len, train)))
    first, second = train[:size], train[-size:]
    tool = make_tool(first)
    given = output(tool, test)
    return [
        errors(given, test),
        *corrected(tool, second, test, given),
        corrected(tool, second[-SENTENCES:], test, given)[0],
        *corrected(tool, first[:SENTENCES], test, given),
    ]


def print_corrections(part: str) -> None:
    headings = "Treebank", "Tool", "Its errors", "Corrected", "Warned"
    more = f"With {SENTENCES} sentences", f"With {SENTENCES} of its own", "Warned"
    rows = (
        [name, make_tool.__name__.replace("_", " "), *correction_row(code, part, make_tool)]
        for name, code in LANGUAGES.items()
        for make_tool in (bigrams, perceptron, first_guess)
    )
    print(markdown_table((*headings, *more), rows))


def rows_of(corpus: mutbl.Corpus) -> list[tuple[str, ...]]:
    return sorted({*zip(*(corpus.columns[name] for name in ("wd", "upos", "lemma")), strict=True)})


def accuracies(train: mutbl.Corpus, test: mutbl.Corpus, **options: Any) -> list[float]:
    """Return the accuracy of the default's UPOS and lemmas, and of UPOS without weights."""
    model = mutbl.learn(train, target="upos,lemma", jobs=1, **options)
    plain = mutbl.learn(train, weights=False, jobs=1, **options)
    return [each.accuracy(test) for each in (model.stages["upos"], plain, model.stages["lemma"])]


def print_dictionaries(part: str) -> None:
    """The dictionary has each word, tag and lemma of the training file but for its start."""
    rows, removed = [], []
    for name, code in LANGUAGES.items():
        train, test = treebank(code, part)
        text, words = replace(train[:SENTENCES], asides=()), rows_of(train[SENTENCES:])
        pairs = list(
            zip(accuracies(text, test), accuracies(text, test, dictionary=words), strict=True)
        )
        removed.append([(after - before) / (1 - before) for before, after in pairs])
        cells = (f"{percent(before)} → {percent(after)}" for before, after in pairs)
        rows.append([name, f"{len(words):,}", *cells])
    means = (f"{fmean(shares):.0%}" for shares in zip(*removed, strict=True))
    headings = "Treebank", "Rows", "UPOS", "UPOS, `--no-weights`", "Lemma"
    print(markdown_table(headings, [*rows, ["Errors removed, mean", "", *means]]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help="correct, dictionary [both]")
    parser.add_argument("--part", choices=["dev", "test"], default="test")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", mutbl.MutblWarning)
    print(hardware())
    for name, print_table in {
        "correct": print_corrections,
        "dictionary": print_dictionaries,
    }.items():
        if name in (arguments.tables or [name]):
            print_table(arguments.part)


if __name__ == "__main__":
    main()
