"""The statement at the end of `learn`, of what the rules add to the first guess."""

from collections.abc import Iterator, Sequence
from math import inf

from mutbl.training.verdict import Verdict


def statement(verdicts: Sequence[Verdict], has_stages: bool) -> Iterator[str]:
    """Yield a line for each stage, and then what the reader must know of its figures."""
    for each in verdicts:
        line = _scores(each)
        yield f"{each.stage}: {line}" if has_stages else line[0].upper() + line[1:]
    if any(each.rules_held_out for each in verdicts):
        yield "Trial rules are learnt without the held-out tokens, but their cut is chosen on them."
    if not all(each.rules_held_out for each in verdicts):
        yield "Rules do better on training text than on new text; see --test or --cross-validate."


def warnings_of(verdicts: Sequence[Verdict], has_stages: bool) -> Iterator[str]:
    for each in verdicts:
        whose = f"the rules for {each.stage}" if has_stages else "the rules"
        if each.least == inf:
            yield (
                f"{whose} add nothing on held-out text, so none was learnt; "
                f"--threshold {each.threshold} turns this pruning off"
            )
        elif each.rules_held_out and each.after <= each.before:
            yield f"{whose} add nothing to the {each.measure} on held-out text"


def _scores(verdict: Verdict) -> str:
    guess, rules, text = "the first guess", "the rules", "training"
    if verdict.rules_held_out and verdict.guess_held_out:
        rules, text = "trial rules", "held-out"
    elif verdict.rules_held_out:
        rules = "trial rules (held out)"
    elif verdict.guess_held_out:
        guess = "the first guess (held out)"
    line = (
        f"{verdict.measure} on {verdict.tokens:,} {text} tokens is {verdict.before:.2%} for "
        f"{guess}, and {verdict.after:.2%} with {rules}."
    )
    is_cut = verdict.threshold < verdict.least < inf
    return line + f" The list is cut below a score of {verdict.least}." * is_cut
