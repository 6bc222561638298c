"""An evaluation, as text."""

from collections.abc import Iterable, Mapping

from mutbl.cli.output import print_table
from mutbl.evaluation import Evaluation, Scores

_CONFUSIONS = 10


def print_scores(result: Evaluation, per_tag: bool = False) -> None:
    """Print the baseline, the result, the scores by type or by tag, and the worst confusions."""
    size = None if result.tags_per_word is None else f"{result.tags_per_word:.3f} tags a word"
    lines = [
        ("baseline", result.baseline_accuracy, "before any rule"),
        ("accuracy", result.accuracy, f"{result.correct:,} of {result.tokens:,} tokens"),
        ("known words", result.known_accuracy, f"{result.known_tokens or 0:,} tokens"),
        ("unknown words", result.unknown_accuracy, f"{result.unknown_tokens or 0:,} tokens"),
        ("span precision", result.precision, ""),
        ("span recall", result.recall, "") if size is None else ("recall", result.recall, size),
        ("span F1", result.f1, f"baseline {result.baseline_f1 or 0:.2%}"),
    ]
    _print_ratios(lines)
    print_attachment(result)
    if result.per_type and len(result.per_type) > 1:
        _print_by("span", result.per_type)
    if per_tag and result.per_tag:
        _print_by("tag", result.per_tag)
    if result.confusions:
        print()
        print_table(("truth", "tagged", "times"), result.confusions[:_CONFUSIONS], texts=2)


def print_attachment(result: Evaluation) -> None:
    _print_ratios([("UAS", result.uas, "right heads"), ("LAS", result.las, "and right labels")])


def _print_ratios(lines: Iterable[tuple[str, float | None, str]]) -> None:
    for name, ratio, note in lines:
        if ratio is not None and note != "0 tokens":
            print(f"{name:15}{ratio:7.2%}  {note}".rstrip())


def _print_by(heading: str, scores: Mapping[str, Scores]) -> None:
    rows = ((name, *(f"{r:.2%}" for r in row[:3]), row.support) for name, row in scores.items())
    print()
    print_table((heading, "precision", "recall", "F1", "in truth"), rows)
