"""NLTK's Brill trainer and tagger, as a process to measure.

    learn TRAIN THRESHOLD TEMPLATES MODEL    prints the number of rules
    tag MODEL RULES FILE                     tags a wd,init,tag file with the first RULES rules
    sentences MODEL RULES FILE               prints the seconds for one call a sentence

Its initial tagger replays the init column, so it starts from the same tags as mutbl.
"""

import json
import pickle
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from nltk.tag.brill import BrillTagger, Pos, Word
from nltk.tag.brill_trainer import BrillTaggerTrainer
from nltk.tbl.template import Template

Sentence = list[list[str]]


class Replay:
    """Gives each sentence in turn the tags of its init column."""

    def __init__(self, sentences: Iterator[Sentence]) -> None:
        self.sentences = sentences

    def tag(self, _: list[str]) -> list[tuple[str, str]]:
        return [(word, init) for word, init, _ in next(self.sentences)]


def sentences_in(path: str) -> Iterator[Sentence]:
    sentence: Sentence = []
    with open(path, encoding="utf-8") as file:
        for line in file:
            if line != "\n":
                sentence.append(line.rstrip("\n").split("\t"))
            elif sentence:
                yield sentence
                sentence = []
    if sentence:
        yield sentence


def learn(train: str, threshold: str, templates: str, model: str) -> None:
    corpus = list(sentences_in(train))
    kinds = {"wd": Word, "tag": Pos}
    compiled = [
        Template(*(kinds[feature](offsets) for feature, offsets in conditions))
        for conditions in json.loads(templates)
    ]
    trainer = BrillTaggerTrainer(Replay(iter(corpus)), compiled, deterministic=True)
    gold = [[(word, tag) for word, _, tag in sentence] for sentence in corpus]
    rules = trainer.train(gold, max_rules=10**6, min_score=int(threshold)).rules()
    Path(model).write_bytes(pickle.dumps(rules))
    print(len(rules))


def tagged(model: str, size: str, sentences: Iterator[Sentence]) -> Iterator[tuple[Sentence, Any]]:
    replay = Replay(iter(()))
    tagger = BrillTagger(replay, pickle.loads(Path(model).read_bytes())[: int(size)])
    for sentence in sentences:
        replay.sentences = iter([sentence])
        yield sentence, tagger.tag([token[0] for token in sentence])


def tag(model: str, size: str, file: str) -> None:
    for sentence, pairs in tagged(model, size, sentences_in(file)):
        rows = zip(sentence, pairs, strict=True)
        sys.stdout.write("".join(f"{row[0]}\t{row[1]}\t{new}\n" for row, (_, new) in rows) + "\n")


def sentences(model: str, size: str, file: str) -> None:
    corpus = list(sentences_in(file))
    results = tagged(model, size, iter([corpus[0], *corpus]))
    next(results)
    start = time.perf_counter()
    for _ in results:
        pass
    print(time.perf_counter() - start)


if __name__ == "__main__":
    commands: dict[str, Any] = {"learn": learn, "tag": tag, "sentences": sentences}
    commands[sys.argv[1]](*sys.argv[2:])
