"""How many planted errors `audit` finds, and whether `--least-sure` picks well.

python -m benchmarks.audit [tags] [columns] [least-sure] [--seed N]

Only the training files are read.
"""

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from random import Random
from statistics import fmean

import mutbl
from benchmarks.accuracy import LANGUAGES
from benchmarks.harness import DATA, hardware, markdown_table
from mutbl.corpus.data import select, sentence_bounds
from mutbl.corpus.folds import folds_of

COMMON = 5  # tags
SENTENCES = 200  # of each treebank, for the other columns
OTHER_COLUMNS = "lemma", "feats", "deprel", "head"
START, ROUND = 1000, 400  # words
ROUNDS, RUNS = 5, 2


def treebank(code: str) -> mutbl.Corpus:
    return mutbl.read_corpus(DATA / "ud" / code / "train.conllu")


def planted(corpus: mutbl.Corpus, name: str, seed: int) -> tuple[mutbl.Corpus, set[int]]:
    """Change 1% of a column to another value that the word has, or else to a common one.

    A lemma is rather changed to the word itself, or to that less its last letter.
    """
    random, values, words = Random(seed), list(corpus.columns[name]), corpus.columns["wd"]
    seen = defaultdict(set)
    for word, value in zip(words, values, strict=True):
        seen[word].add(value)
    common = {value for value, _ in Counter(values).most_common(COMMON)}
    chosen = set[int]()
    for token in random.sample(range(len(values)), len(values)):
        word, own = words[token], {values[token]}
        if name == "head":
            others = _other_heads(corpus.lengths, values, token)
        else:
            usual = {word, word[:-1] or word} if name == "lemma" else common
            others = seen[word] - own or usual - own
        if others:
            values[token] = random.choice(sorted(others))
            chosen.add(token)
        if len(chosen) >= len(values) // 100:
            break
    return replace(corpus, columns={**corpus.columns, name: values}), chosen


def _other_heads(lengths: Sequence[int], heads: Sequence[str], token: int) -> set[str]:
    """Return the words within three places that could be the head, and leave a tree."""
    start, end = next(ends for ends in sentence_bounds(lengths) if token < ends[1])

    def is_below(word: int) -> bool:
        while word not in (token, start - 1):
            word = start + int(heads[word]) - 1
        return word == token

    near = range(max(start, token - 3), min(end, token + 4))
    return {str(word - start + 1) for word in near if not is_below(word)} - {heads[token]}


def found(corpus: mutbl.Corpus, name: str, errors: set[int]) -> list[float]:
    """Return the percentage of errors in the first n lines, and of all errors in the first 4n."""
    starts, n = [0, *accumulate(corpus.lengths)], len(errors) // 2
    suspects = mutbl.audit(corpus, target=name, jobs=1)
    hits = [starts[each.sentence - 1] + each.token - 1 in errors for each in suspects]
    return [100 * sum(hits[:n]) / n, 100 * sum(hits[: 4 * n]) / len(errors)]


def with_means(headings: Sequence[str], rows: Iterable[Sequence[float]], digits: int = 1) -> str:
    listed = list(rows)
    listed.append(list(map(fmean, zip(*listed, strict=True))))
    named = zip([*LANGUAGES, "Mean"], listed, strict=True)
    cells = ([name, *(f"{figure:.{digits}f}" for figure in row)] for name, row in named)
    return markdown_table(["Treebank", *headings], cells)


def tags(seed: int) -> str:
    def row(code: str) -> list[float]:
        whole, errors = planted(treebank(code), "upos", seed)
        bare = replace(whole, columns={name: whole.columns[name] for name in ("wd", "upos")})
        figures, began = found(bare, "upos", errors), time.process_time()
        return [*figures, *found(whole, "upos", errors), time.process_time() - began]

    headings = "First n", "In 4n", "All columns: first n", "In 4n", "Seconds"
    return with_means(headings, map(row, LANGUAGES.values()))


def columns(seed: int) -> str:
    def row(name: str) -> list[object]:
        cuts = (treebank(code)[:SENTENCES] for code in LANGUAGES.values())
        spoilt = [planted(cut, name, seed) for cut in cuts if cut.has_values(name)]
        began = time.process_time()
        figures = [found(corpus, name, errors) for corpus, errors in spoilt]
        seconds = (time.process_time() - began) / len(spoilt)
        means = (f"{fmean(each):.0f}" for each in zip(*figures, strict=True))
        return [name, len(spoilt), sum(len(e) for _, e in spoilt), *means, f"{seconds:.0f}"]

    headings = "Column", "Treebanks", "Errors", "First n", "In 4n", "Seconds"
    return markdown_table(headings, map(row, OTHER_COLUMNS))


def _first(corpus: mutbl.Corpus, numbers: Iterable[int], words: int) -> list[int]:
    """Return the first of these sentences, up to the total that is nearest to so many words."""
    listed = list(numbers)
    totals = list(accumulate((corpus.lengths[number] for number in listed), initial=0))
    return listed[: min(range(len(totals)), key=lambda count: abs(totals[count] - words))]


def annotated(corpus: mutbl.Corpus, order: list[int], is_active: bool) -> list[int]:
    """Return the sentences that are annotated after all rounds. `order` is the pool, shuffled."""
    done = _first(corpus, order, START)
    for number in range(1, ROUNDS + 1):
        left = [each for each in order if each not in set(done)]
        if is_active:
            model = mutbl.learn(select(corpus, done), max_rules=0, folds=1, jobs=1)
            left = [left[index] for index in mutbl.least_sure(model, select(corpus, left), ROUND)]
        spent = sum(corpus.lengths[each] for each in done)
        done += _first(corpus, left, START + number * ROUND - spent)
    return done


def least_sure(seed: int) -> str:
    def row(code: str) -> list[float]:
        corpus = treebank(code)
        corpus = replace(corpus, columns={name: corpus.columns[name] for name in ("wd", "upos")})
        runs = []
        for run in range(RUNS):
            scored = folds_of(len(corpus), 4)[run]
            pool = [number for number in range(len(corpus)) if number not in scored]
            Random(seed + run).shuffle(pool)
            sets = _first(corpus, pool, START), *(annotated(corpus, pool, a) for a in (False, True))
            models = (mutbl.learn(select(corpus, sorted(each)), jobs=1) for each in sets)
            runs.append([100 * model.accuracy(select(corpus, scored)) for model in models])
        gains = [active - random for _, random, active in runs]
        return [*map(fmean, zip(*runs, strict=True)), fmean(gains), min(gains)]

    headings = "At the start", "Random", "Least sure", "Gain", "Least gain"
    return with_means(headings, map(row, LANGUAGES.values()))


PARTS = {"tags": tags, "columns": columns, "least-sure": least_sure}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--seed", type=int, default=2026)
    arguments = parser.parse_args()
    print(hardware())
    for part in arguments.parts:
        print(f"\n{PARTS[part](arguments.seed)}", flush=True)
