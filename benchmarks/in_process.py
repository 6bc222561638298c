"""The measurements that must be taken inside a process that uses mutbl.

passes MODEL CRF TEXT   prints the seconds of mutbl and of the CRF for each pass over a text
batches MODEL CRF TEXT  does the same with one call of tag_sents for each pass
repeats FILE            prints the resident megabytes after each of twenty calls of learn
text FILE               prints the words of a corpus, a sentence a line
"""

import os
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path

import mutbl
from mutbl.corpus.data import split


def passes(model: str, crf: str, text: str, at_once: bool = False) -> None:
    """mutbl remembers what it has worked out for a word, so the first pass is its slowest."""
    from pycrfsuite import Tagger

    from benchmarks.crf_peer import features

    ours, theirs = mutbl.load(model), Tagger()
    theirs.open(crf)
    lines = [line.split() for line in Path(text).read_text(encoding="utf-8").splitlines()]
    taggers: list[Callable[[], object]] = [
        lambda: ours.tag_sents(lines) if at_once else deque(map(ours.tag, lines), 0),
        lambda: deque((theirs.tag(features({"wd": words})) for words in lines), 0),
    ]
    for tag in taggers * 4:
        start = time.perf_counter()
        tag()
        print(time.perf_counter() - start)


def batches(model: str, crf: str, text: str) -> None:
    passes(model, crf, text, at_once=True)


def text(file: str) -> None:
    corpus = mutbl.read_corpus(file)
    lines = map(" ".join, split(list(corpus.columns["wd"]), corpus.lengths))
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode())


def repeats(file: str) -> None:
    corpus = mutbl.read_corpus(file, columns="wd,init,tag")
    for _ in range(20):
        mutbl.learn(corpus, templates="brill26")
        kilobytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])
        print(int(kilobytes) // 1024)


if __name__ == "__main__":
    parts: list[Callable[..., None]] = [passes, batches, repeats, text]
    {part.__name__: part for part in parts}[sys.argv[1]](*sys.argv[2:])
