"""What a Learner's methods cost, beside `learn` with a hundred rules.

python -m benchmarks.stepping [RUNS]
"""

import sys
from collections import defaultdict
from collections.abc import Callable
from statistics import mean
from time import perf_counter
from typing import Any

import mutbl
from benchmarks.harness import DATA, hardware, markdown_table

OPTIONS: dict[str, Any] = {"templates": "brill26", "max_rules": 100}
RULE = "tag:_>'VB' <- wd:att@[-1] & suffix:a@[0]."


def one_run(corpus: mutbl.Corpus, seconds: dict[str, list[float]]) -> None:
    """Each method is timed after 1, 10 and 100 rules."""

    def timed(name: str, call: Callable[[], object]) -> None:
        began = perf_counter()
        call()
        seconds[name].append(perf_counter() - began)

    def steps() -> None:
        with mutbl.Learner(corpus, **OPTIONS) as learner:
            while learner.step():
                pass
            learner.model()

    timed("`learn`", lambda: mutbl.learn(corpus, **OPTIONS))
    timed("A `Learner` and 100 steps", steps)
    with mutbl.Learner(corpus, **OPTIONS) as learner:
        for rules in (1, 10, 100):
            while len(learner.rules) < rules and learner.step():
                pass
            timed("`score`", lambda: learner.score(RULE))
            timed("`candidates(10)`", lambda: learner.candidates(10))
            timed("`undo`, and the step after it", lambda: (learner.undo(), learner.step()))


def main() -> None:
    corpus = mutbl.read_corpus(DATA / "sv-suc/train-60k.tsv", columns="wd,init,tag")
    mutbl.learn(corpus[:50], **OPTIONS)  # so that no run pays for starting Prolog
    seconds = defaultdict[str, list[float]](list)
    for _ in range(int(sys.argv[1]) if sys.argv[1:] else 5):
        one_run(corpus, seconds)
    whole = mean(seconds["`learn`"])
    rows = (
        (name, f"{mean(each):.3f} s", f"{mean(each) / whole:.3f}", f"{max(each) / whole:.3f}")
        for name, each in seconds.items()
    )
    print(hardware(), markdown_table(("", "Mean time", "`learn` = 1", "At worst"), rows), sep="\n")


if __name__ == "__main__":
    main()
