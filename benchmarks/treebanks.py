"""From raw text to CoNLL-U, beside UDPipe 1: python -m benchmarks.treebanks [NAME ...]

Both are scored by udeval on the same text. UDPipe takes minutes to train, so its models and their
processor times are kept in ~/.cache/mutbl/udpipe. Of `en` only the cutting into words is learnt.
With the name `memory`, one line of 50 MB is tagged.
"""

import io
import os
import sys
import tempfile
from collections.abc import Sequence
from itertools import repeat
from pathlib import Path
from statistics import mean

from udtools import udeval

from benchmarks.harness import DATA, ROOT, hardware, markdown_table, measure, mutbl_command
from mutbl import read_corpus
from mutbl.apps.treebank.running_text import sentences_in, text_of

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "mutbl", "udpipe")
COMPARED = ("fr", "id", "ja", "lt", "sme", "wo")
METRICS = ("Tokens", "Sentences", "Words", "UPOS", "XPOS", "UFeats", "Lemmas")
PEER = sys.executable, "-m", "benchmarks.udpipe_peer"


def file_of(name: str, part: str) -> Path:
    return DATA / (
        f"en-ewt/en_ewt-ud-{part}.conllu" if name == "en" else f"ud/{name}/{part}.conllu"
    )


def raw_text(name: str, part: str = "test") -> str:
    return text_of(sentences_in(read_corpus(file_of(name, part))))


def scores(name: str, output: str) -> list[float]:
    """udeval wants a number for each head, so every word is made a root."""
    rows = (line.split("\t") for line in output.split("\n"))
    rooted = "\n".join("\t".join([*r[:6], "0", *r[7:]] if r[0].isdigit() else r) for r in rows)
    guess = udeval.load_conllu(io.StringIO(rooted), name, {"multiple_roots_okay": True})
    result = udeval.evaluate(udeval.load_conllu_file(str(file_of(name, "test"))), guess)
    return [100 * result[metric].f1 for metric in METRICS]


def learn(treebank: Path, model: Path, *options: str) -> float:
    """Return the processor time of the whole command."""
    before = os.times()
    measure(mutbl_command("learn", treebank, "--task", "treebank", "-o", model, *options))
    return sum(os.times()[2:4]) - sum(before[2:4])


def ours(name: str, text: Path) -> list[float]:
    options = () if name in COMPARED else ("--target", "tokens")
    seconds = learn(file_of(name, "train"), model := text.with_suffix(".mutbl"), *options)
    return [*scores(name, measure(mutbl_command("tag", model, text, "--raw")).output), seconds]


def peer_model(name: str, parser: bool = False) -> tuple[Path, float]:
    """Return UDPipe's tagger or its parser, trained if need be, and the seconds that took."""
    kind = "-parser" * parser
    if not (model := CACHE / f"{name}{kind}.udpipe").exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        measure([*PEER, f"train{kind}", file_of(name, "train"), model])
    return model, float(model.with_suffix(".seconds").read_text())


def theirs(name: str, text: Path) -> list[float]:
    model, seconds = peer_model(name)
    return [*scores(name, measure([*PEER, "tag", text, model]).output), seconds]


def accuracy(names: Sequence[str], folder: Path) -> str:
    results = {}
    for name in names:
        (text := folder / f"{name}.txt").write_text(raw_text(name), encoding="utf-8")
        results[name, "mutbl"] = ours(name, text)
        if name in COMPARED:
            results[name, "UDPipe"] = theirs(name, text)
    for tool in ("mutbl", "UDPipe") if {*COMPARED} <= {*names} else ():
        rows = [results[name, tool] for name in COMPARED]
        results["mean of six", tool] = list(map(mean, zip(*rows, strict=True)))
    return markdown_table(
        ["Treebank", "", *METRICS, "Training, s"],
        ([*key, *(f"{f:.2f}" for f in row[:-1]), f"{row[-1]:.0f}"] for key, row in results.items()),
    )


def memory(folder: Path) -> str:
    learn(treebank := ROOT / "examples/data/treebank-train.conllu", model := folder / "model")
    line, rows = " ".join(text_of(sentences_in(read_corpus(treebank))).split()) + " ", []
    for megabytes in (1, 50):
        with (text := folder / "long.txt").open("w", encoding="utf-8") as file:
            file.writelines(repeat(line, megabytes * 10**6 // len(line) + 1))
        run = measure(mutbl_command("tag", model, text, "--raw"), Path(os.devnull))
        rows.append([megabytes, f"{run.megabytes:.0f}", f"{run.seconds:.0f}"])
    return markdown_table(["Text, MB", "Peak memory, MB", "Seconds"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        chosen = sys.argv[1:] or [*COMPARED, "en"]
        print(memory(Path(scratch)) if chosen == ["memory"] else accuracy(chosen, Path(scratch)))
    print(f"\n{hardware()}")
