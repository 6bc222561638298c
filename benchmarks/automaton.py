"""The automaton, the applier and a Markov tagger on sv-suc, for docs/benchmarks/automaton.md.

python -m benchmarks.automaton
"""

import gc
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import mutbl
from benchmarks.harness import DATA, hardware, markdown_table
from mutbl.applying.matcher import Matcher
from mutbl.corpus import Corpus
from mutbl.corpus.data import INIT, sentence_bounds
from mutbl.model.listing import Listing
from mutbl.model.model import stage_of
from mutbl.sections import read_frame
from mutbl.tools.transducer.compiler import compiled
from mutbl.tools.transducer.tables import Automaton
from mutbl.tools.transducer.tagger import AutomatonTagger

SIZES = {"brill-tags": (10, 25, 50, 100, 150), "brill26": (25, 50, 75, 150)}
RUNS = 3

HEADINGS = ["Rules", "File: automaton", "applier", "Sentence: automaton", "applier"]
HEADINGS += ["States", "KB", "Compile, s", "Load, ms"]


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def microseconds(tag: Callable[[Corpus], object], texts: Sequence[Corpus]) -> str:
    """Return the mean time for a token, after a first run that fills the caches."""
    times = [seconds(lambda: [tag(text) for text in texts]) for _ in range(RUNS + 1)]
    return f"{1e6 * sum(times[1:]) / RUNS / sum(sum(text.lengths) for text in texts):.2f}"


def tags_by(tagger: AutomatonTagger | Matcher, text: Corpus) -> list[str]:
    return tagger.apply(text.columns, text.columns[INIT], text.lengths)


def measured(listing: Listing, ways: Sequence[Sequence[Corpus]]) -> list[object]:
    applier = Matcher(listing.rules, listing.features.source, listing.order, listing.edges)
    by_rules = [microseconds(partial(tags_by, applier), texts) for texts in ways]
    start = time.process_time()
    try:
        automaton = compiled(listing)
    except mutbl.InputError:
        refusal = f"refused in {time.process_time() - start:.1f}"
        return ["", by_rules[0], "", by_rules[1], "", "", refusal, ""]
    compiling = time.process_time() - start
    lines = [line for head, rows in automaton.written().items() for line in (head, *rows)]
    file = "\n".join(["mutbl model 2", *lines, "[end]"])
    loading = seconds(lambda: Automaton.read(read_frame(file, "")[""]))
    tagger = AutomatonTagger(automaton, listing)
    assert tags_by(tagger, ways[0][0]) == tags_by(applier, ways[0][0])
    own = [microseconds(partial(tags_by, tagger), texts) for texts in ways]
    size = " + ".join(map(str, automaton.states)), f"{len(file.encode()) / 1000:.0f}"
    times = f"{compiling:.2f}", f"{1000 * loading:.0f}"
    return [own[0], by_rules[0], own[1], by_rules[1], *size, *times]


def without_init(corpus: Corpus) -> Corpus:
    return replace(corpus, columns={n: cells for n, cells in corpus.columns.items() if n != INIT})


def sentences_of(corpus: Corpus) -> list[Corpus]:
    return [
        Corpus({name: cells[start:end] for name, cells in corpus.columns.items()}, [end - start])
        for start, end in sentence_bounds(corpus.lengths)
    ]


def first_tags(train: Corpus, test: Corpus) -> str:
    """Time two annotators with no rules. A part of each corpus is enough for that."""
    rows, words = [], without_init(test)[:1000]
    options: dict[str, Any] = {"unknown_words": "clues", "max_rules": 0, "folds": 2}
    for initial in ("lexicon", "markov"):
        tag = stage_of(mutbl.learn(without_init(train)[:2000], initial=initial, **options)).tag
        rows.append([initial, microseconds(tag, [words]), microseconds(tag, sentences_of(words))])
    return markdown_table(["First tags, no rules", "File", "Sentence"], rows)


def main() -> None:
    gc.set_threshold(100_000)  # as the command line does
    train, test = (
        mutbl.read_corpus(DATA / "sv-suc" / name, columns="wd,init,tag")
        for name in ("train-120k.tsv", "test-40k.tsv")
    )
    print(f"Microseconds a token. {hardware()}")
    for templates, sizes in SIZES.items():
        listing = stage_of(mutbl.learn(train, templates=templates, max_rules=max(sizes))).listing()
        ways = [test], sentences_of(test)
        rows = [[n, *measured(listing._replace(rules=listing.rules[:n]), ways)] for n in sizes]
        print(f"\n{templates}\n\n{markdown_table(HEADINGS, rows)}", flush=True)
    print(f"\n{first_tags(train, test)}")


if __name__ == "__main__":
    main()
