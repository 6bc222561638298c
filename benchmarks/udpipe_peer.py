"""UDPipe 1's tokeniser, tagger and parser. Training notes its processor time beside the model.

python -m benchmarks.udpipe_peer train TRAIN.conllu MODEL
python -m benchmarks.udpipe_peer tag TEXT MODEL
python -m benchmarks.udpipe_peer train-parser TRAIN.conllu PARSER
python -m benchmarks.udpipe_peer parse TAGGED.conllu PARSER

The parser has its default options and a file of its own, and learns from the treebank's tags.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ufal import udpipe

TOKENISER, TAGGER = "epochs=25", "iterations=8"
DEFAULT, NONE = udpipe.Pipeline.DEFAULT, udpipe.Pipeline.NONE


def train(tokeniser: str, tagger: str, parser: str, treebank: Path, model: Path) -> None:
    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(treebank.read_text(encoding="utf-8"))
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.append(sentence)
    began = time.process_time()
    trained = udpipe.Trainer.train(
        "morphodita_parsito", sentences, udpipe.Sentences(), tokeniser, tagger, parser, error
    )
    if error.occurred():
        raise SystemExit(error.message)
    model.with_suffix(".seconds").write_text(f"{time.process_time() - began:.1f}\n")
    model.write_bytes(
        trained if isinstance(trained, bytes) else trained.encode(errors="surrogateescape")
    )


def annotate(reader: str, tagger: str, parser: str, text: Path, model: Path) -> None:
    loaded, error = udpipe.Model.load(str(model)), udpipe.ProcessingError()
    steps = udpipe.Pipeline(loaded, reader, tagger, parser, "conllu")
    output = steps.process(text.read_text(encoding="utf-8"), error)
    if error.occurred():
        raise SystemExit(error.message)
    sys.stdout.buffer.write(output.encode())


COMMANDS: dict[str, Callable[[Path, Path], None]] = {
    "train": partial(train, TOKENISER, TAGGER, NONE),
    "tag": partial(annotate, "tokenize", DEFAULT, NONE),
    "train-parser": partial(train, NONE, NONE, DEFAULT),
    "parse": partial(annotate, "conllu", NONE, DEFAULT),
}

if __name__ == "__main__":
    COMMANDS[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
