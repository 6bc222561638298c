"""Why each word of a sentence got its tag."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from mutbl.corpus import Corpus
from mutbl.corpus.layout import TABLE
from mutbl.language.terms import Rule
from mutbl.model.extensions import REPAIR

if TYPE_CHECKING:
    from mutbl.model.rule_stage import RuleStage

_MENDED = "Spell the span as the training text does."
_SHOWN = 3  # tags with their probabilities


@dataclass(frozen=True)
class Step:
    """One change of a word's tag. `number` is the rule's place in its list, from 1.

    `triggers` has, for each condition, the offset at which it held and the word there, or None
    for the edge of the sentence. A negation has no trigger. The mending of a span, after the
    rules, has the number 0.
    """

    number: int
    rule: Rule
    english: str
    for_unknown_words: bool
    old: str
    new: str
    triggers: tuple[tuple[int, str | None], ...]

    def __str__(self) -> str:
        if not self.number:
            return f"after the rules: {self.english}"
        name = "unknown-word rule" if self.for_unknown_words else "rule"
        seen = ", ".join(
            f"{'the edge' if word is None else repr(word)} at {offset:+}"
            if offset
            else f"{word!r} itself"
            for offset, word in dict.fromkeys(self.triggers)
        )
        triggers = f" Triggered by {seen}." if seen else ""
        return f"{name} {self.number}: {self.english}{triggers}"


@dataclass(frozen=True)
class Story:
    """One word: its first tag, where that came from, and each change up to its last tag.

    `probabilities` has its likeliest tags, unless the model has none. Where the tags are edits,
    `value` is the lemma that the last one makes.
    """

    word: str
    first_tag: str
    origin: str
    steps: tuple[Step, ...]
    probabilities: Mapping[str, float] | None = field(default=None, compare=False)
    value: str | None = field(default=None, compare=False)

    @property
    def tag(self) -> str:
        return self.value or (self.steps[-1].new if self.steps else self.first_tag)


class Explanation(tuple[Story, ...]):
    """A story for each word. It prints as text, and a notebook shows it as a table."""

    def __str__(self) -> str:
        lines = []
        for story in self:
            reasons = list(_reasons(story))
            width = max(len(tag) for tag, _ in reasons)
            lines.append(f"{story.word}/{story.tag}")
            lines += [f"    {tag:{width}}  {reason}" for tag, reason in reasons]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        rows = [
            (story.word if step == 0 else "", tag, reason)
            for story in self
            for step, (tag, reason) in enumerate(_reasons(story))
        ]
        return html_table(("Word", "Tag", "Because of"), rows)


def stories(stage: "RuleStage", corpus: Corpus) -> Iterator[Story]:
    """Yield the story of each token in a corpus of one sentence."""
    features, (tags, early, late) = stage.features, stage.history(corpus)
    words = corpus.columns.get(features.word_column) or next(iter(corpus.columns.values()))
    cells = corpus.columns if stage.layout.format == TABLE else {}  # a row has no word to show
    steps: list[list[Step]] = [[] for _ in words]
    for changes, rules in ((early, stage.unknown_word_rules), (late, stage.rules)):
        for number, token, before, after, offsets in changes:
            old, new = str(before), str(after)
            if number == REPAIR:
                steps[token].append(Step(0, Rule(old, new), _MENDED, False, old, new, ()))
                continue
            rule = rules[number]
            shown = (cells.get(each.test.feature, words) for each in rule.conditions)
            triggers = tuple(
                (offset, values[token + offset] if 0 <= token + offset < len(words) else None)
                for offset, values in zip(offsets, shown, strict=False)
                if offset is not None
            )
            english = stage.in_english(rule)
            steps[token].append(
                Step(number + 1, rule, english, changes is early, old, new, triggers)
            )
    origins = stage.origins(corpus)
    likely = stage.probabilities(corpus, _SHOWN) if stage.has_probabilities else [None] * len(tags)
    return map(Story, words, tags, origins, map(tuple, steps), likely)


def html_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Return a table for a notebook, in which every cell stays text."""

    from html import escape  # late, so that tagging starts sooner

    def row(tag: str, cells: Sequence[object]) -> str:
        start = f'<{tag} style="text-align:left;white-space:pre-wrap">'
        return "<tr>" + "".join(f"{start}{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in rows)
    # The classes keep a notebook from reading $...$ as mathematics.
    return f'<table class="tex2jax_ignore mathjax_ignore">{row("th", headings)}{body}</table>'


def _reasons(story: Story) -> Iterator[tuple[str, str]]:
    yield story.first_tag, story.origin
    yield from ((step.new, str(step)) for step in story.steps)
    if story.probabilities:
        likely = (f"{tag} {p:.1%}" for tag, p in story.probabilities.items() if p >= 0.005)
        yield "", f"probabilities: {', '.join(likely)}"
