"""Why each word of a sentence got its head and its label."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from typing import Self

from rich.cells import cell_len

from mutbl.apps.parser.columns import UPOS
from mutbl.apps.parser.drawing import branches
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD, sentence_bounds
from mutbl.model.explanation import Explanation, Story
from mutbl.model.stage import Stage
from mutbl.model.stages import tree_stages

_STARTS = {
    "head": "Every word starts unattached, and one stays so.",
    "label": "Every arc starts with the usual label for its direction and its two tags.",
}


class TreeExplanation(Explanation):
    """The stories of one of a parser's stages. It prints as a tree, with the rules of both."""

    drawing = ""

    def drawn(self, drawing: str) -> Self:
        self.drawing = drawing
        return self

    def __str__(self) -> str:
        return self.drawing

    def _repr_html_(self) -> str:
        return f'<pre class="tex2jax_ignore mathjax_ignore">{escape(self.drawing)}</pre>'


def explanation(stages: Sequence[Stage], own: Stage, corpus: Corpus) -> TreeExplanation:
    """Explain the stage `own` on some sentences that have their tags."""
    stories = {}
    for stage in tree_stages(stages):
        stories[stage.name] = stage.explain(corpus)
        values = [story.tag for story in stories[stage.name]]
        corpus = replace(corpus, columns={**corpus.columns, stage.name: values})
    heads, labels, tags = stories[HEAD], stories[DEPREL], corpus.columns[UPOS]
    parts = [_tree(heads[a:b], labels[a:b], tags[a:b]) for a, b in sentence_bounds(corpus.lengths)]
    parts.append("\n".join([*_legend("head", heads), *_legend("label", labels)]))
    return TreeExplanation(stories[own.name]).drawn("\n\n".join(parts))


def _tree(heads: Sequence[Story], labels: Sequence[Story], tags: Sequence[str]) -> str:
    lines = branches([int(story.tag) for story in heads])
    rows = [
        (f"{line} {head.word}", tag, label.tag, _reasons("head", head), _reasons("label", label))
        for line, head, label, tag in zip(lines, heads, labels, tags, strict=True)
    ]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(_padded, row, widths)).rstrip() for row in rows)


def _padded(text: str, width: int) -> str:
    return text + " " * (width - cell_len(text))


def _reasons(kind: str, story: Story) -> str:
    """Name each rule that changed a word's head or label. The last one settled it."""
    names = [f"rule {step.number}" if step.number else "end" for step in story.steps]
    return f"{kind}: {', '.join(dict.fromkeys(names)) or 'start'}"


def _legend(kind: str, stories: Sequence[Story]) -> Iterator[str]:
    steps = {step.number: step.english for story in stories for step in story.steps}
    if not all(story.steps for story in stories):
        yield f"{kind} start: {_STARTS[kind]}"
    for number in sorted(filter(None, steps)):
        yield f"{kind} rule {number}: {steps[number]}"
    if 0 in steps:
        yield f"{kind} end: {steps[0]}"
