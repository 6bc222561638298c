"""The tables of the report: the gain by template, the confusions and the scores by label."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from mutbl.evaluation import Evaluation, Scores
from mutbl.language.conditions import Var
from mutbl.tools.report.markup import Html, counted, element, folded, note, signed
from mutbl.tools.report.replay import Effect, Replay

_IN_SIGHT = 10
_CONFUSIONS = 100
_WORDS = 4


def template_table(effects: Sequence[Effect]) -> Iterator[Html]:
    """Yield the gain of each template. Rules without one are grouped by what they look at."""
    groups: dict[tuple[str, str], list[Effect]] = defaultdict(list)
    for effect in effects:
        name = effect.rule.template or "no template"
        blanked = (each.mapped(lambda _: Var("_")) for each in effect.rule.conditions)
        form = " & ".join(map(str, blanked)) or "no condition"
        groups[f"{name}, unknown words" if effect.for_unknown_words else name, form].append(effect)
    gains = Counter({key: sum(each.gain for each in group) for key, group in groups.items()})
    largest = max(map(abs, gains.values()))
    rows = []
    for (name, form), gain in gains.most_common():
        label = element("span", element("code", form), element("small", name))
        group, bar = groups[name, form], _with_bar(signed(gain), gain, largest)
        rows.append((label, len(group), _training_gain(group), bar))
    yield note("A gain is the tags fixed less the tags broken. Values are shown as _.")
    yield from long_table(("Conditions", "Rules", "Training", "Test"), rows)


def confusion_table(replay: Replay, result: Evaluation) -> Iterator[Html]:
    """Yield the commonest errors that are left, and how common each was before the rules."""
    if not result.confusions:
        yield note("No errors are left.")
        return
    last_tags = replay.last_tags()
    before = Counter(zip(replay.truth, replay.first_tags, strict=True))
    words: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    if replay.stage.layout.format != "table":
        column = replay.corpus.columns.get(replay.stage.features.word_column, ())
        for word, truth, guess in zip(column, replay.truth, last_tags, strict=False):
            words[truth, guess][word] += 1
    rows = []
    for truth, guess, count in result.confusions[:_CONFUSIONS]:
        error = element("code", truth), " tagged as ", element("code", guess)
        label = element("span", *error, element("small", *_commonest(words[truth, guess])))
        bar = _with_bar(count, count, result.confusions[0].count)
        rows.append((label, before[truth, guess], bar))
    errors = counted(sum(each.count for each in result.confusions), "error")
    yield note(f"{errors} left, of {counted(len(result.confusions), 'kind')}, the commonest first.")
    yield from long_table(("Error", "Before the rules", "After"), rows)


def score_table(label: str, scores: Mapping[str, Scores]) -> Iterator[Html]:
    """Yield precision and recall for each tag or type of span, the commonest first."""
    rows = [
        (element("code", name), support, *(f"{ratio:.1%}" for ratio in ratios))
        for name, (*ratios, support) in sorted(scores.items(), key=lambda item: -item[1].support)
    ]
    yield from long_table((label, "In truth", "Precision", "Recall", "F1"), rows)


def long_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> Iterator[Html]:
    """Yield a table whose first column holds text and the others numbers. Later rows are folded."""

    def row(name: str, text: object, *numbers: object) -> Html:
        return element("tr", element(name, text, css="text"), *(element(name, n) for n in numbers))

    def table(part: Sequence[Sequence[object]]) -> Html:
        head = element("thead", row("th", *headings))
        body = element("tbody", *(row("td", *cells) for cells in part))
        return element("div", element("table", head, body), css="table")

    yield table(rows[:_IN_SIGHT])
    if rest := rows[_IN_SIGHT:]:
        yield folded(f"{len(rest):,} more", table(rest))


def _with_bar(label: object, number: int, largest: int) -> Html:
    """Return a label above a bar, which is full when `number` is as large as `largest`."""
    css, width = "bar" if number > 0 else "bar loss", abs(number) / (largest or 1)
    return element("div", label, element("div", css=css, style=f"width:{width:.1%}"))


def _training_gain(effects: Sequence[Effect]) -> str:
    rules = [effect.rule for effect in effects]
    gains = [rule.pos - (rule.neg or 0) for rule in rules if rule.pos is not None]
    return f"{sum(gains):+,}" if gains else "–"


def _commonest(words: Counter[str]) -> Iterator[Html]:
    for word, count in words.most_common(_WORDS):
        yield element("span", element("bdi", word), f" ×{count:,}" * (count > 1), css="word")
