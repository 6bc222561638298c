"""The features of whether a sentence ends where a token does, each as name=value.

A saved tokeniser holds their weights, and depends on every definition here.
"""

from collections.abc import Iterator, Sequence

from mutbl.apps.treebank.pieces import NOTHING, SENTENCE
from mutbl.corpus import Corpus
from mutbl.corpus.data import sentence_bounds

_READ = "gap", "kind", "piece", "opener", "size", "shape_before", "shape_after"
_WITHIN = {"a a", ", a", "x x", ", x"}  # gaps that are left to the rules
_EDGE = ["", ""]
_BACK, _AHEAD = 100, 16  # pieces: how far it looks for a quotation mark or another end


def end_features(
    seen: Corpus, usual: Sequence[str], wanted: range | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Yield each piece, or each `wanted` one, after which a sentence may end, with its features.

    `seen` has a tokeniser's features, and `usual` says what usually ends after each piece.
    """
    columns = [usual, *(seen.columns[name] for name in _READ)]
    wanted = wanted or range(len(usual))
    for start, end in sentence_bounds(seen.lengths):
        if start < wanted.stop and wanted.start < end:
            padded = [[*_EDGE, *cells[start:end], *_EDGE] for cells in columns]
            yield from _in_paragraph(padded, start - len(_EDGE), wanted)


def _in_paragraph(
    columns: Sequence[list[str]], first: int, wanted: range
) -> Iterator[tuple[int, list[str]]]:
    usual, gaps, kinds, pieces, openers, sizes, befores, afters = columns
    last, quote = len(_EDGE) - 1, -_BACK  # the latest usual end, and the mark that is still open
    for at in range(len(_EDGE), len(gaps) - len(_EDGE) - 1):
        ends, gap, kind, was_quoted = usual[at], gaps[at], kinds[at], at - quote < _BACK
        if kind in '"«»':
            quote = at if _opens(gaps[at - 1], gap) else -_BACK
        if ends != SENTENCE and (ends == NOTHING or " " not in gap or gap in _WITHIN):
            continue
        length, last = min(at - last, _BACK).bit_length(), at if ends == SENTENCE else last
        if first + at not in wanted:
            continue
        word = at + 1 if kinds[at + 1].isalnum() or not kinds[at + 2] else at + 2
        opener, is_new = f"{kinds[word]} {openers[word]}", openers[at - 1] == "unknown"
        ahead = [*usual[at + 1 : at + _AHEAD], SENTENCE].index(SENTENCE) + 1
        yield first + at, [
            f"usual={ends}",
            f"gap={gap}",
            f"gap's start={gap[0]}",
            f"gap's end={gap[1:]}",
            f"gaps before={gaps[at - 1]} {gap}",
            f"gaps after={gap} {gaps[at + 1]}",
            f"usual before={usual[at - 1]} {gap}",
            f"usual after={gap} {usual[at + 1]}",
            f"piece={pieces[at]}",
            f"piece before={pieces[at - 1]} {gap[0]}",
            f"piece after={pieces[at + 1]}",
            f"ending={pieces[at][-2:]} {gap[1:]}",
            f"next word's beginning={pieces[word][:4]} {kinds[word]}",
            f"next word's ending={pieces[word][-2:]} {kinds[word]}",
            f"kinds={kind} {kinds[at + 1]}",
            f"kinds before={kinds[at - 1]} {kind} {gap}",
            f"kinds after={gap} {kinds[at + 1]} {kinds[at + 2]}",
            f"three kinds={kinds[at - 2]} {kinds[at - 1]} {kind} {ends}",
            f"size={kind} {sizes[at]} {gap}",
            f"size before={kinds[at - 1]} {sizes[at - 1]}{' new' * is_new} {gap[0]}",
            f"size after={gap} {kinds[at + 1]} {sizes[at + 1]}",
            f"opener={opener}",
            f"opener and usual={opener} {ends}",
            f"opener and gap={opener} {gap}",
            f"opener and kind={opener} {kinds[word + 1]}",
            f"opener here={kind} {openers[at]} {gap}",
            f"shape before={befores[at]}",
            f"shape before and usual={befores[at]} {ends}",
            f"shape after={afters[at]}",
            f"shape after and gap={gap[0]} {afters[at]}",
            f"length={length} {ends}",
            f"length and gap={length} {gap}",
            f"next length={ahead.bit_length()} {ends}",
            f"quoted={was_quoted:d}{at - quote < _BACK:d} {gap}",
            f"quoted and gaps={was_quoted:d} {kinds[at - 1]} {gap} {gaps[at + 1]}",
        ]  # fmt: skip


def _opens(before: str, after: str) -> bool:
    """Tell by the gaps on either side whether a quotation mark opens a quotation."""
    return after.startswith("« ") or (after[1:].isalnum() and (not before or " " in before))
