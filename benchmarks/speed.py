"""mutbl and its peers on the same data, as whole processes.

python -m benchmarks.speed [PART ...] [--runs N] [--fntbl BINARY]

The parts are those of `PARTS`. The runs of one comparison take turns, so that a slow spell of the
machine hits them alike.
"""

import argparse
import compileall
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarks.harness import (
    DATA,
    ROOT,
    Run,
    hardware,
    markdown_table,
    measure,
    middle,
    mutbl_command,
    nltk_learn_command,
)
from mutbl.language.library import load_templates

SUC_30K, SUC_120K = DATA / "sv-suc/train-30k.tsv", DATA / "sv-suc/train-120k.tsv"
EWT = "en-ewt/en_ewt-ud-{}.conllu"
CRF = sys.executable, "-m", "benchmarks.crf_peer"
PARTS = "default", "no_weights", "scale", "learning", "repeats"


@dataclass
class Bench:
    folder: Path
    runs: int
    fntbl: Path | None

    def race(self, commands: Mapping[str, Sequence[object]]) -> dict[str, Run]:
        rounds = [{n: measure(argv) for n, argv in commands.items()} for _ in range(self.runs)]
        return {name: middle([each[name] for each in rounds]) for name in commands}

    def mutbl(self, train: Path, threshold: int, *more: object) -> list[str]:
        options = "--columns", "wd,init,tag", "--templates", "brill26", "--threshold", threshold
        return mutbl_command("learn", train, "-o", self.folder / "model", *options, *more)

    def peers(self, train: Path, threshold: int) -> dict[str, Sequence[object]]:
        peers: dict[str, Sequence[object]] = {"NLTK": nltk_learn_command(train, threshold)}
        if self.fntbl:  # it keeps the scores above its threshold
            files = train, self.folder / "fntbl.rules", "-F", self._fntbl_settings()
            peers["fnTBL"] = [self.fntbl, *files, "-threshold", threshold - 1]
        return peers

    def default(self) -> None:
        """Learn English and chunks with no options, and then tag with the English model."""
        model, crf, train = self.folder / "en", self.folder / "crf", DATA / EWT.format("train")
        english = mutbl_command("learn", train, "-o", model)
        chunks = mutbl_command("learn", DATA / "conll2000/train.txt", "-o", self.folder / "m")
        rows = []
        for name, command, peers in (
            ("English EWT", english, {"CRF": [*CRF, "train", train, crf]}),
            ("CoNLL-2000", chunks, {}),
        ):
            runs = self.race({"mutbl": command, "`--jobs 1`": [*command, "--jobs", 1], **peers})
            for learner, run in runs.items():
                ratio = run.seconds / runs["mutbl"].seconds
                rows.append((name, learner, *_figures(run), f"{ratio:.2f}"))
        print(markdown_table(("Corpus", "Learner", "Time", "Memory", "Time, mutbl = 1"), rows))
        print("", self._english_tagging(model, crf), sep="\n")

    def no_weights(self) -> None:
        """Learn English by refinement, tag with that model, and learn from ten times the text."""
        model, crf, train = self.folder / "en", self.folder / "crf", DATA / EWT.format("train")
        learn = mutbl_command("learn", train, "--no-weights", "-o", model)
        peer = [*CRF, "train", train, crf]
        runs = self.race({"mutbl": learn, "`--jobs 1`": [*learn, "--jobs", 1], "CRF": peer})
        first = runs["mutbl"].seconds
        rows = ((n, *_figures(run), f"{run.seconds / first:.2f}") for n, run in runs.items())
        print(markdown_table(("Learner", "Time", "Memory", "Time, mutbl = 1"), rows))
        print("", self._english_tagging(model, crf), "", sep="\n")
        self.scale("--no-weights")

    def _english_tagging(self, model: Path, crf: Path) -> str:
        one, test, copies, brown = (self.folder / f"{n}.txt" for n in ("one", "test", "40", "new"))
        one.write_text("The can rusts .\n")
        measure(_inside("text", DATA / EWT.format("test")), test)
        measure(_inside("text", DATA / "en-brown/train-1000k.tsv"), brown)
        with copies.open("wb") as file:
            file.writelines([test.read_bytes()] * 40)
        commands = mutbl_command("tag", model, one), mutbl_command("--help")
        starts = [[measure(command).seconds for command in commands] for _ in range(5 * self.runs)]
        times = {"One sentence, whole process; the peer is `--help`": starts}
        for name, part in (("`Model.tag`", "passes"), ("`tag_sents`", "batches")):
            calls = [measure(_inside(part, model, crf, test)).output for _ in range(3 * self.runs)]
            passes = [list(map(float, each.split())) for each in calls]
            times[f"{name} on the test text, first pass"] = [each[:2] for each in passes]
            times[f"{name}, later passes"] = [each[n : n + 2] for each in passes for n in (2, 4, 6)]
        for name, text in (("A file of 40 copies of it", copies), ("The Brown corpus", brown)):
            tag, out = mutbl_command("tag", model, text), self.folder / "tagged"
            three = tag, [*tag, "--jobs", 1], [*CRF, "tag", crf, text]
            rounds = [[measure(each, out).seconds for each in three] for _ in range(self.runs)]
            times[name] = [[usual, peer] for usual, _, peer in rounds]
            times[f"{name}, `--jobs 1`"] = [each[1:] for each in rounds]
        medians = {name: list(map(median, zip(*t, strict=True))) for name, t in times.items()}
        rows = ((n, f"{a:.3g} s", f"{b:.3g} s", f"{b / a:.2f}") for n, (a, b) in medians.items())
        return markdown_table(("Tagging", "mutbl", "Peer", "Speed, peer = 1"), rows)

    def learning(self) -> None:
        workloads: list[tuple[Path, int, dict[str, Sequence[object]]]] = [
            (SUC_30K, 2, {"mutbl lite": self.mutbl(SUC_30K, 2, "--algorithm", "lite")}),
            (SUC_120K, 6, {}),
            (SUC_120K, 2, {}),
        ]
        rows = []
        for train, threshold, others in workloads:
            peers = self.peers(train, threshold)
            results = self.race({"mutbl fast": self.mutbl(train, threshold), **peers, **others})
            for name, run in results.items():
                ratios = (f"{results[peer].seconds / run.seconds:.2f}" for peer in peers)
                size = train.stem.removeprefix("train-")
                rows.append((size, threshold, name, *_figures(run), *ratios))
        headings = "Words", "Threshold", "Learner", "Time", "Memory"
        print(markdown_table((*headings, *(f"Speed, {peer} = 1" for peer in peers)), rows))

    def scale(self, *options: str) -> None:
        sizes = "100k", "1000k"
        learn = mutbl_command("learn", "-o", self.folder / "model", *options)
        results = self.race({s: [*learn, DATA / f"en-brown/train-{s}.tsv"] for s in sizes})
        first = results[sizes[0]].seconds
        rows = ((s, *_figures(run), f"{run.seconds / first:.1f}") for s, run in results.items())
        print(markdown_table(("Words", "Time", "Memory", "Time, 100k = 1"), rows))

    def repeats(self) -> None:
        sizes = measure(_inside("repeats", SUC_30K)).output.split()
        calls = 1, 2, 5, 10, 15, 20
        print(markdown_table(("After call", *calls), [("MB", *(sizes[n - 1] for n in calls))]))

    def _fntbl_settings(self) -> Path:
        names = {"wd": "word", "tag": "pos"}
        lines = [
            " ".join(
                f"{names[each.test.feature]}_{each.offsets[0]}"
                if len(each.offsets) == 1
                else f"{names[each.test.feature]}:[{min(each.offsets)},{max(each.offsets)}]"
                for each in template.conditions
            )
            for template in load_templates("brill26")
        ]
        columns, rules, settings = (self.folder / name for name in ("columns", "rules", "settings"))
        columns.write_text("word pos => tpos\n")
        rules.write_text("".join(f"pos_0 {line} => pos\n" for line in lines))
        settings.write_text(
            f"MAIN = {self.folder};\nFILE_TEMPLATE = {columns};\nRULE_TEMPLATES = {rules};\n"
            "EMPTY_LINES_ARE_SEPARATORS = 1;\nELIMINATION_THRESHOLD = 0;\n"
        )
        return settings


def _inside(*arguments: object) -> list[object]:
    return [sys.executable, "-m", "benchmarks.in_process", *arguments]


def _figures(run: Run) -> tuple[str, str]:
    return f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=PARTS)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--fntbl", type=Path, help="the fnTBL-train program")
    arguments = parser.parse_args()
    compileall.compile_dir(ROOT / "mutbl", quiet=1)  # as an installed package would be
    print(hardware())
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.runs, arguments.fntbl)
        for part in arguments.parts:
            print(f"\n## {part}\n", flush=True)
            getattr(bench, part)()


if __name__ == "__main__":
    main()
