"""One change in its context: the tokens around it, tagged as the rule saw them."""

from bisect import bisect_right
from collections.abc import Sequence

from mutbl.applying.matcher import Change
from mutbl.corpus.data import SPEAKER, sentence_bounds
from mutbl.language.terms import features_of
from mutbl.tools.report.markup import Html, element
from mutbl.tools.report.replay import Effect, Replay

_WORDS_AROUND = 4
_LINES_AROUND = {"dialogue": 1, "table": 0}  # in these formats a token takes a line
_GAP = element("span", "…")
_EDGE = element("span", element("mark", "[]"), element("i", "edge"))


class Contexts:
    """Shows the changes of one replay."""

    def __init__(self, replay: Replay) -> None:
        self._stage, self._columns = replay.stage, replay.corpus.columns
        self._format = replay.stage.layout.format
        self._sentences = [
            range(start, end) for start, end in sentence_bounds(replay.corpus.lengths)
        ]

    def example(self, effect: Effect, change: Change, before: Sequence[str]) -> Html:
        """Return the markup of a change. `before` holds the tags before its rule."""
        here = change.token
        sentence = self._sentences[bisect_right(self._sentences, here, key=lambda s: s.stop)]
        visible = sentence if self._stage.edges else range(len(before))
        triggers = _triggers(effect, change, visible)
        reach = _LINES_AROUND.get(self._format, _WORDS_AROUND)
        shown = triggers | {t for t in range(here - reach, here + reach + 1) if t in sentence}
        read, newer = features_of([effect.rule]), self._seen_changes(effect, change)
        parts: list[Html] = []
        for token in sorted(shown):
            if parts and token - 1 not in shown:
                parts.append(_GAP)
            if token not in visible:
                parts.append(_EDGE)
                continue
            text = self._text(token, read, token in triggers)
            if token == here:
                tag = element("i", element("del", change.old), " ", element("ins", change.new))
                parts.append(element("span", text, tag, css="changed"))
            else:
                parts.append(element("span", text, element("i", newer.get(token, before[token]))))
        return element("p", *parts, css="lines" if self._format in _LINES_AROUND else "words")

    def _seen_changes(self, effect: Effect, change: Change) -> dict[int, str]:
        """Return the rule's own new tags that it could see when it made this change."""
        if self._stage.order == "delayed":
            return {}
        return {
            each.token: str(each.new) for each in effect.changes[: effect.changes.index(change)]
        }

    def _text(self, token: int, read: Sequence[str], is_trigger: bool) -> Html:
        """Return a row's cells, or else a token's word and the columns that the rule reads."""
        stage, columns = self._stage, self._columns
        values = {name: columns[name][token] for name in stage.layout.inputs if name in columns}
        if self._format == "table":
            cells = (
                element("mark" if is_trigger and name in read else "span", f"{name}: {value}")
                for name, value in values.items()
            )
            return element("span", *cells, css="cells")
        is_dialogue = self._format == "dialogue"
        wanted = {stage.features.word_column, *read, *([SPEAKER] if is_dialogue else [])}
        text = (": " if is_dialogue else "\n").join(values[n] for n in values if n in wanted)
        return element("mark" if is_trigger else "span", text)


def _triggers(effect: Effect, change: Change, visible: range) -> set[int]:
    """Return the tokens at which the conditions held. An edge is one step outside `visible`."""
    offsets = change.offsets[: len(effect.rule.conditions)]  # the rest is the lexicon restriction
    if effect.for_unknown_words:  # such a rule sees nothing but the word itself
        return {change.token} if 0 in offsets else set()
    return {min(max(change.token + each, visible.start - 1), visible.stop) for each in offsets}
