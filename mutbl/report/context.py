"""One change in its context: the tokens around it, tagged as the rule saw them."""

from bisect import bisect_right
from collections.abc import Sequence

from mutbl.corpus.data import spans
from mutbl.corpus.features import SPEAKER
from mutbl.language.terms import features_of
from mutbl.model.applier import Change
from mutbl.report.markup import Html, element
from mutbl.report.replay import Effect, Replay

_WORDS_AROUND = 4
_LINES_AROUND = {"dialogue": 1, "table": 0}  # in these formats a token takes a line
_GAP = element("span", "…", css="gap")
_EDGE = element("span", element("mark", "[]"), element("i", "edge"), css="edge")


class Contexts:
    """Shows the changes of one replay."""

    def __init__(self, replay: Replay) -> None:
        self._model, self._columns = replay.model, replay.corpus.columns
        self._format = replay.model.layout.format
        self._sentences = [range(start, end) for start, end in spans(replay.corpus.lengths)]

    def example(self, effect: Effect, change: Change, before: Sequence[str]) -> Html:
        """Return the markup of a change. `before` holds the tags before its rule."""
        here = change.token
        sentence = self._sentence_of(here)
        visible = sentence if self._model.edges else range(len(before))
        triggers = {here + offset for offset in change.offsets[: len(effect.rule.conditions)]}
        if effect.for_unknown_words:  # such a rule sees nothing but the word itself
            triggers &= {here}
        reach = _LINES_AROUND.get(self._format, _WORDS_AROUND)
        near = {token for token in range(here - reach, here + reach + 1) if token in sentence}
        shown = sorted(near | {token for token in triggers if token in visible})
        columns, newer = self._columns_for(effect), self._seen_changes(effect, change)

        parts = [_EDGE] if min(triggers, default=here) < visible.start else []
        for token in shown:
            if token != shown[0] and token - 1 not in shown:
                parts.append(_GAP)
            text = element("mark" if token in triggers else "span", self._text(token, columns))
            if token == here:
                tag = element("i", element("del", change.old), " ", element("ins", change.new))
                parts.append(element("span", text, tag, css="changed"))
            else:
                parts.append(element("span", text, element("i", newer.get(token, before[token]))))
        if max(triggers, default=here) >= visible.stop:
            parts.append(_EDGE)
        return element("p", *parts, css="lines" if self._format in _LINES_AROUND else "words")

    def _sentence_of(self, token: int) -> range:
        return self._sentences[bisect_right(self._sentences, token, key=lambda s: s.stop)]

    def _seen_changes(self, effect: Effect, change: Change) -> dict[int, str]:
        """Return the rule's own new tags that it could see when it made this change."""
        if self._model.order == "delayed":
            return {}
        return {each.token: each.new for each in effect.changes[: effect.changes.index(change)]}

    def _columns_for(self, effect: Effect) -> list[str]:
        """Return the columns that stand for a token, and any others that the rule reads."""
        model = self._model
        usual = {"table": model.inputs, "dialogue": [SPEAKER]}.get(self._format, [])
        wanted = {model.word_column, *usual, *features_of([effect.rule])}
        return [name for name in model.inputs if name in wanted and name in self._columns]

    def _text(self, token: int, columns: Sequence[str]) -> str:
        values = {name: self._columns[name][token] for name in columns}
        if self._format == "table":
            return ", ".join(f"{name}: {value}" for name, value in values.items())
        return (": " if self._format == "dialogue" else "\n").join(values.values())
