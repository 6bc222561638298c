"""What --correct does to the errors of other taggers, and what a dictionary does to mutbl's own.

python -m benchmarks.corrections [--part dev] [correct] [dictionary]

With --part dev no test file is read: the last fifth of each training file stands in for it.
"""

import argparse
import random
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import replace
from math import hypot
from operator import ne, sub
from pathlib import Path
from statistics import fmean
from typing import Any, cast

import nltk
from ufal import udpipe

import mutbl
from benchmarks import udpipe_peer
from benchmarks.accuracy import LANGUAGES, percent
from benchmarks.harness import DATA, hardware, markdown_table

SENTENCES = 100
MOST_WORDS = 8000  # for the other tool, and as many again for its corrector
CHANCE = 1.96  # standard deviations, within which 95% of chance differences lie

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


class UDPipe:
    """UDPipe 1's tagger, for UPOS alone."""

    def __init__(self, text: Tagged) -> None:
        writer = udpipe.OutputFormat.newConlluOutputFormat()
        options = f"{udpipe_peer.TAGGER};use_lemma=0;provide_lemma=0"
        with tempfile.TemporaryDirectory() as folder:
            corpus, model = Path(folder, "train.conllu"), Path(folder, "tagger.udpipe")
            sentences = (writer.writeSentence(self._sentence(each)) for each in text)
            corpus.write_text("".join(sentences), encoding="utf-8")
            udpipe_peer.train(udpipe_peer.NONE, options, udpipe_peer.NONE, corpus, model)
            self._model = udpipe.Model.load(str(model))

    def tag(self, words: list[str]) -> list[tuple[str, str]]:
        self._model.tag(sentence := self._sentence([(w, "") for w in words]), udpipe_peer.DEFAULT)
        return [(word.form, word.upostag) for word in sentence.words[1:]]  # after the root

    @staticmethod
    def _sentence(tokens: list[tuple[str, str]]) -> Any:
        sentence = udpipe.Sentence()
        for word, tag in tokens:
            sentence.addWord(word).upostag = tag
        return sentence


def first_guess(text: Tagged) -> Any:
    """mutbl's own, which is harder to correct, since the rules' second opinion is a weaker copy."""
    return mutbl.learn(text, max_rules=0, folds=1, jobs=1)


def output(tool: Any, text: Tagged) -> Tagged:
    return [tool.tag([word for word, _ in sentence]) for sentence in text]


def errors(text: Tagged, truth: Tagged) -> list[int]:
    """Return the number of wrong tags in each sentence."""
    pairs = zip(text, truth, strict=True)
    return [sum(map(ne, (tag for _, tag in s), (tag for _, tag in t))) for s, t in pairs]


def judged(before: list[int], after: list[int]) -> str:
    """Return the errors `after`, and say of a rise whether it is beyond chance.

    If each sentence were as likely to gain as to lose, the sum of the differences would have the
    root of the sum of their squares as its standard deviation.
    """
    differences = list(map(sub, after, before))
    if (rise := sum(differences)) <= 0:
        return str(sum(after))
    return (
        f"{sum(after)} (up, {'beyond' if rise > CHANCE * hypot(*differences) else 'within'} chance)"
    )


def corrected(tool: Any, train: Tagged, test: Tagged, given: Tagged) -> tuple[str, str]:
    """Return the errors that are left in the `given` output, and whether `learn` warned."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        model = mutbl.learn(train, correct=output(tool, train), jobs=1)
    left = judged(errors(given, test), errors(model.tag_sents(cast(Any, given)), test))
    is_doubted = any("may have been trained" in str(each.message) for each in caught or ())
    return left, "yes" if is_doubted else "no"


def correction_row(code: str, part: str, make_tool: Callable[[Tagged], Any]) -> list[object]:
    """The tool learns from the first half of the training file, and mutbl from the second."""
    train, test = map(tagged, treebank(code, part))
    size = min(len(train) // 2, MOST_WORDS * len(train) // sum(map(len, train)))
    first, second = train[:size], train[-size:]
    tool = make_tool(first)
    given = output(tool, test)
    return [
        sum(errors(given, test)),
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
        for make_tool in (bigrams, perceptron, UDPipe, first_guess)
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
            print()
            print_table(arguments.part)


if __name__ == "__main__":
    main()
