"""Lager's Constraint Grammar experiment (CoNLL 1999), on Swedish.

python -m benchmarks.constraints [paper] [templates] [unknown] [speed]

Each word starts with all its tags in a lexicon, and rules take the wrong ones away.
"""

import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import starmap
from typing import NamedTuple

import mutbl
from benchmarks.harness import DATA, hardware, markdown_table
from mutbl.applying.matcher import Matcher
from mutbl.corpus.data import Cell, each_value, split
from mutbl.engine.learners import started
from mutbl.engine.problem import Problem, Search
from mutbl.features.feature import Source
from mutbl.language.library import load_templates
from mutbl.language.terms import Rule

THRESHOLD = 6
# For each least accuracy, the paper's rules, recall, tags a word and minutes.
PAPER = {0.99: (410, "99.6%", 1.17, 75), 0.85: (215, "98.1%", 1.04, 20)}
SETS = "lager-cg", "cg"
HEADINGS = "Rules", "Recall", "Tags a word", "CPU seconds"

Lexicon = Mapping[str, tuple[str, ...]]


class Text(NamedTuple):
    words: Sequence[str]
    tags: Sequence[Cell]
    truth: Sequence[str]
    lengths: Sequence[int]


def read(*names: str) -> mutbl.Corpus:
    paths = (DATA / f"sv-suc/{name}.tsv" for name in names)
    return mutbl.read_corpus(*paths, columns="wd,init,tag")


def lexicon_of(corpus: mutbl.Corpus) -> Lexicon:
    tags = defaultdict(set)
    for word, tag in zip(corpus.columns["wd"], corpus.columns["tag"], strict=True):
        tags[word].add(tag)
    return {word: tuple(sorted(found)) for word, found in tags.items()}


def looked_up(corpus: mutbl.Corpus, lexicon: Lexicon) -> Text:
    words = corpus.columns["wd"]
    return Text(words, [lexicon[word] for word in words], corpus.columns["tag"], corpus.lengths)


def learn(text: Text, templates: str, search: Search) -> list[Rule]:
    words = {"wd": text.words}
    problem = Problem(text.tags, text.truth, words, text.lengths, load_templates(templates), search)
    rules: list[Rule] = []
    with started(problem) as engine:
        while best := engine.best(1):
            engine.apply(best[0])
            rules += best
    return rules


def scores(text: Text, rules: Sequence[Rule], search: Search) -> tuple[float, float]:
    """Return the recall, and the tags a word."""
    applier = Matcher(rules, Source, search.order, search.edges)
    sets = list(map(each_value, applier.apply_to_sets({"wd": text.words}, text.tags, text.lengths)))
    kept = sum(truth in tags for truth, tags in zip(text.truth, sets, strict=True))
    return kept / len(sets), sum(map(len, sets)) / len(sets)


def row(train: Text, test: Text, templates: str, search: Search) -> tuple[object, ...]:
    start = time.process_time()
    rules = learn(train, templates, search)
    seconds, (recall, tags) = time.process_time() - start, scores(test, rules, search)
    return len(rules), f"{recall:.2%}", f"{tags:.3f}", f"{seconds:.1f}"


def as_in_the_paper(least: float) -> Search:
    return Search(threshold=THRESHOLD, min_accuracy=least, edges=False)


def paper(train: Text, test: Text) -> str:
    _, tags = scores(test, [], Search())
    rows: list[Sequence[object]] = [("no rules", 0, "100%", 1.35, "", 0, "100%", f"{tags:.3f}", "")]
    for least, figures in PAPER.items():
        rows.append((least, *figures, *row(train, test, "lager-cg", as_in_the_paper(least))))
    theirs = "Paper: rules", "Recall", "Tags a word", "Minutes"
    return markdown_table(("Least accuracy", *theirs, "Here: rules", *HEADINGS[1:]), rows)


def templates(train: Text, test: Text) -> str:
    rows = (
        (least, name, *row(train, test, name, Search("fast", THRESHOLD, least, "left-to-right")))
        for least in PAPER
        for name in SETS
    )
    return markdown_table(("Least accuracy", "Templates", *HEADINGS), rows)


def unknown(train: Text, test: Text) -> str:
    """The task cg as it comes: its lexicon is the training text's, and other words are guessed."""

    def sentences(text: Text) -> list[list[tuple[str, str]]]:
        return list(split(list(zip(text.words, text.truth, strict=True)), text.lengths))

    def scored(name: str, model: mutbl.Model) -> tuple[object, ...]:
        result = model.evaluate(sentences(test))
        return name, len(model.rules), f"{result.recall:.2%}", f"{result.tags_per_word:.3f}"

    models = {name: mutbl.learn(sentences(train), task="cg", templates=name) for name in SETS}
    rows = [scored("none", models["cg"].with_rules([])), *starmap(scored, models.items())]
    return markdown_table(("Templates", *HEADINGS[:3]), rows)


def naive_rules(text: Text, least: Fraction) -> Iterator[tuple[str, ...]]:
    """Learn with Lager's four templates by counting every rule again in each round."""
    sets = [set(each_value(cell)) for cell in text.tags]

    def instances(p: int) -> Iterator[tuple[int, tuple[str, ...]]]:
        for number, q in enumerate((p - 1, p + 1)):
            if len(sets[p]) > 1 and 0 <= q < len(sets) and len(sets[q]) == 1:
                [neighbour] = sets[q]
                for tag in sets[p]:
                    yield number, (tag, neighbour)
                    yield number + 2, (tag, text.words[p], neighbour)

    while True:
        found = [(p, rule) for p in range(len(sets)) for rule in instances(p)]
        pos = Counter(rule for p, rule in found if rule[1][0] != text.truth[p])
        neg = Counter(rule for p, rule in found if rule[1][0] == text.truth[p])
        ranks = [
            (neg[rule] - count, neg[rule], rule)
            for rule, count in pos.items()
            if count - neg[rule] >= THRESHOLD and count >= least * (count + neg[rule])
        ]
        if not ranks:
            return
        *_, best = min(ranks)
        for p, rule in found:
            if rule == best:
                sets[p].remove(best[1][0])
        yield best[1]


def speed(train: Text, _: Text) -> str:
    start = time.process_time()
    rules = learn(train, "lager-cg", as_in_the_paper(0.99))
    middle = time.process_time()
    if list(naive_rules(train, Fraction("0.99"))) != [rule.args for rule in rules]:
        raise SystemExit("the naive learner found other rules")
    fast, naive = middle - start, time.process_time() - middle
    return (
        f"The same {len(rules)} rules: fast {fast:.1f} s, naive {naive:.1f} s, "
        f"which is {naive / fast:.0f} times as long."
    )


def main() -> None:
    parts = {part.__name__: part for part in (paper, templates, unknown, speed)}
    lexicon = lexicon_of(read("train-120k", "test-40k"))
    train, test = (looked_up(read(name), lexicon) for name in ("train-30k", "test-40k"))
    print(hardware())
    for name in sys.argv[1:] or parts:
        print(f"\n{parts[name](train, test)}", flush=True)


if __name__ == "__main__":
    main()
