"""The list of rules, each with its counts and with examples of what it fixed and broke."""

from collections.abc import Iterator, Sequence

from mutbl.tools.report.examples import example
from mutbl.tools.report.markup import Html, counted, element, folded, note, signed
from mutbl.tools.report.replay import Effect, Replay

_IN_SIGHT = 10  # the later rules are folded away, in groups
_GROUP = 100
_EXAMPLES = 3  # of each kind in the first group; a later rule has one, to keep the page small
_WORST = 5

_COLUMNS = "#", "Rule", "Training", "Test", "Gain"
_HEADINGS = element("div", *(element("span", text) for text in _COLUMNS), css="headings")


def rule_lists(replay: Replay) -> tuple[list[Html], list[Html]]:
    """Return the markup of the unknown-word rules, and that of the other rules."""
    n, effects = len(replay.stage.unknown_word_rules), replay.effects
    entries = [_entry(replay, *each) for each in zip(effects, replay.states(), strict=False)]
    return [*listed(effects[:n], entries[:n])], [*listed(effects[n:], entries[n:])]


def listed(effects: Sequence[Effect], entries: Sequence[Html]) -> Iterator[Html]:
    if not effects:
        return
    yield note(*_overview(effects))
    yield element("div", _HEADINGS, *entries[:_IN_SIGHT], css="rules")
    for group in range(0, len(effects), _GROUP):
        start, end = max(group, _IN_SIGHT), min(group + _GROUP, len(effects))
        if start < end:
            label = f"Rules {start + 1:,} to {end:,}" if start + 1 < end else f"Rule {end:,}"
            yield folded(label, element("div", _HEADINGS, *entries[start:end], css="rules"))


def _overview(effects: Sequence[Effect]) -> Iterator[str]:
    harmful = sorted((each for each in effects if each.gain < 0), key=lambda each: each.gain)
    helpful, idle = sum(each.gain > 0 for each in effects), sum(not e.changes for e in effects)
    yield f"On the test corpus, {helpful:,} of {counted(len(effects), 'rule')} helped, "
    yield f"{len(harmful):,} did harm and {idle:,} never applied."
    for place, effect in enumerate(harmful[:_WORST]):
        yield ", " if place else " Most harm: "
        yield element("a", f"rule {effect.number:,}", href=f"#{effect.anchor}")
        yield f" (−{-effect.gain:,})"
    yield "." if harmful else ""


def _entry(replay: Replay, effect: Effect, before: Sequence[str]) -> Html:
    origin = f"From template {effect.rule.template}. " if effect.rule.template else ""
    changed = f"It changed {counted(len(effect.changes), 'test token')}"
    if neither := len(effect.changes) - len(effect.fixed) - len(effect.broke):
        changed += f", {neither:,} from one wrong tag to another"
    english, examples = replay.stage.in_english(effect.rule), _examples(replay, effect, before)
    return entry(effect, english, note(f"{origin}{changed}."), *examples)


def entry(effect: Effect, english: str, *details: Html) -> Html:
    """Return a rule with its counts, which opens on the `details`."""
    rule = effect.rule
    summary = element(
        "summary",
        element("span", effect.number, css="number"),
        element("span", element("code", rule), element("span", english), css="rule"),
        element("span", _counts(rule.pos, rule.neg), css="training"),
        element("span", _counts(len(effect.fixed), len(effect.broke)), css="test"),
        element("span", signed(effect.gain), css="gain"),
    )
    body = element("div", *details, id=effect.anchor)
    if effect.number == 1:
        return element("details", summary, body, open="")
    return element("details", summary, body)


def _examples(replay: Replay, effect: Effect, before: Sequence[str]) -> Iterator[Html]:
    """Yield a few changes of each kind, taken from all over the corpus."""
    most = _EXAMPLES if effect.number <= _GROUP else 1
    for kind, changes in (("fixed", effect.fixed), ("broke", effect.broke)):
        if chosen := changes[:: max(1, len(changes) // most)][:most]:
            heading = element("h3", f"{kind.title()} {len(changes):,}")
            examples = (example(replay, effect, change, before) for change in chosen)
            yield element("div", heading, *examples, css=kind)


def _counts(fixed: int | None, broke: int | None) -> str:
    return "–" if fixed is None else f"+{fixed:,} −{broke:,}"
