"""One change in its context: the tokens around it, tagged as the rule saw them."""

from bisect import bisect_right
from collections.abc import Sequence

from mutbl.applying.matcher import Change
from mutbl.corpus.data import SPEAKER
from mutbl.language.terms import features_of
from mutbl.language.values import column_of
from mutbl.tools.report.markup import Html, element
from mutbl.tools.report.replay import Effect, Replay

_WORDS_AROUND = 4
_LINES_AROUND = {"dialogue": 1, "table": 0}  # in these formats a token takes a line
_GAP = element("span", "…")
_EDGE = element("span", element("mark", "[]"), element("i", "edge"))


def example(replay: Replay, effect: Effect, change: Change, before: Sequence[str]) -> Html:
    """Return the markup of a change. `before` holds the tags before its rule."""
    here, stage, kind = change.token, replay.stage, replay.stage.layout.format
    number = bisect_right(replay.sentences, here, key=lambda each: each.stop)
    sentence = replay.sentences[number]
    visible = sentence if stage.edges else range(len(before))
    triggers = _triggers(effect, change, visible)
    reach = _LINES_AROUND.get(kind, _WORDS_AROUND)
    shown = triggers | {t for t in range(here - reach, here + reach + 1) if t in sentence}
    # Unless it is delayed, a rule sees the tags that it has itself given so far.
    seen = [] if stage.order == "delayed" else effect.changes[: effect.changes.index(change)]
    read = list(map(column_of, features_of([effect.rule])))
    newer = {each.token: str(each.new) for each in seen}
    parts: list[Html] = []
    for token in sorted(shown):
        if parts and token - 1 not in shown:
            parts.append(_GAP)
        if token not in visible:
            parts.append(_EDGE)
            continue
        text = _text(replay, token, read, token in triggers)
        if token == here:
            tag = element("i", element("del", change.old), " ", element("ins", change.new))
            parts.append(element("span", text, tag, css="changed"))
        else:
            parts.append(element("span", text, element("i", newer.get(token, before[token]))))
    css = "lines" if kind in _LINES_AROUND else "words"
    return element("p", *parts, css=css, **{"data-sentence": number + 1})


def _text(replay: Replay, token: int, read: Sequence[str], is_trigger: bool) -> Html:
    """Return a row's cells, or else a token's word and the columns that the rule reads."""
    stage, columns = replay.stage, replay.corpus.columns
    values = {name: columns[name][token] for name in stage.layout.inputs if name in columns}
    if stage.layout.format == "table":
        cells = (
            element("mark" if is_trigger and name in read else "span", f"{name}: {value}")
            for name, value in values.items()
        )
        return element("span", *cells, css="cells")
    is_dialogue = stage.layout.format == "dialogue"
    wanted = {stage.features.word_column, *read, *([SPEAKER] if is_dialogue else [])}
    text = (": " if is_dialogue else "\n").join(values[n] for n in values if n in wanted)
    return element("mark" if is_trigger else "span", text)


def _triggers(effect: Effect, change: Change, visible: range) -> set[int]:
    """Return the tokens at which the conditions held. An edge is one step outside `visible`."""
    own = change.offsets[: len(effect.rule.conditions)]  # the rest is the lexicon restriction
    offsets = [offset for offset in own if offset is not None]
    if effect.for_unknown_words:  # such a rule sees nothing but the word itself
        return {change.token} if 0 in offsets else set()
    return {min(max(change.token + each, visible.start - 1), visible.stop) for each in offsets}
