"""The page as a whole: the headline scores, and the sections in their order."""

from collections.abc import Iterator
from operator import contains

from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import DEPREL, HEAD
from mutbl.evaluation import Evaluation
from mutbl.model.model import (
    Model,
    Sentences,
    any_stage_of,
    scored_corpus,
    stage_of,
    stages_of,
)
from mutbl.model.scores import evaluations
from mutbl.model.stages import main_stage, outer_layout, parses
from mutbl.model.tree_stage import TreeStage
from mutbl.tools.report.calibration import calibration_of
from mutbl.tools.report.chart import chart, coverage_chart
from mutbl.tools.report.document import document
from mutbl.tools.report.markup import Html, counted, element, note
from mutbl.tools.report.parser import parser_sections
from mutbl.tools.report.replay import Replay
from mutbl.tools.report.rules import rule_lists
from mutbl.tools.report.sentences import Column, sentence_section
from mutbl.tools.report.tables import confusion_table, score_table, template_table

_HOW_TO_READ = note(
    "+5 −1 means that a rule made five tags right and one wrong. Open a rule for examples, with "
    "the tags as it saw them and its ",
    element("mark", "triggers"),
    " marked.",
)


def html_report(model: Model, test: Sentences, *, title: str = "Model report") -> str:
    """Return one self-contained HTML page on how a model does on a tagged corpus."""
    stage, stages = any_stage_of(model), stages_of(model)
    gold = as_corpus(test, outer_layout(stages, stage))
    has_labels = parses(stages) and gold.has_values(HEAD) and gold.has_values(DEPREL)
    has_trees = isinstance(stage, TreeStage) or (has_labels and stage is main_stage(stages))
    results = evaluations(stages, [stage.name, *[DEPREL] * (has_trees and has_labels)], gold)
    result, sections = results[stage.name], dict[str, list[Html]]()
    shown, columns = gold, list[Column]()
    if not isinstance(stage, TreeStage):
        replay = Replay(stage_of(model), shown := scored_corpus(model, gold))
        sections |= _sections(replay, result)
        columns.append(Column(replay.values, stage.tag(shown), replay.effects))
    if has_trees:
        of_trees, of_arcs = parser_sections(stages, gold, results.get(DEPREL))
        sections |= of_trees
        columns += of_arcs
    sections["Sentences"], data = sentence_section(shown, columns)
    sections = {name: parts for name, parts in sections.items() if parts}
    links = (element("a", name, href=f"#{_anchor(name)}") for name in sections)
    subtitle = _subtitle(model, has_trees, gold.source)
    header = element("header", element("h1", title), subtitle, element("nav", *links))
    parts = (element("section", element("h2", n), *p, id=_anchor(n)) for n, p in sections.items())
    scores = element("dl", *_headlines(result), id="scores")
    return document(title, header, element("main", scores, *parts), data=data)


def _sections(replay: Replay, result: Evaluation) -> dict[str, list[Html]]:
    """Return each section's content by its heading. An empty section is not shown."""
    early, late = rule_lists(replay)
    return {
        "Learning curve": [*_curves(replay, result)] if replay.effects else [],
        "Unknown-word rules": [_HOW_TO_READ, *early] if early else [],
        "Rules": [_HOW_TO_READ, *late] if late else [note("This model has no rules.")],
        "Gain by template": [*template_table(replay.effects)] if replay.effects else [],
        "Probabilities": [*_probabilities(replay)] if replay.stage.has_probabilities else [],
        "Confusions": [*confusion_table(replay, result)],
        "Spans": [*score_table("Type", result.per_type)] if result.per_type else [],
        "Tags": [*score_table("Tag", result.per_tag)],
    }


def _subtitle(model: Model, has_trees: bool, source: str) -> Html:
    parts = []
    for name in dict.fromkeys([any_stage_of(model).name, *[HEAD, DEPREL] * has_trees]):
        rules = counted(len(model.stages[name].rules), "rule")
        if early := len(model.stages[name].unknown_word_rules):
            rules += f" and {counted(early, 'unknown-word rule')}"
        parts.append(f"{rules} for {name}")
    return note(f"{', '.join(parts)}, tested on ", element("bdi", source))


def _headlines(result: Evaluation) -> Iterator[Html]:
    precision, recall = result.precision or 0, result.recall or 0
    size = result.tags_per_word
    scores = [
        ("UAS", result.uas, "words with the right head"),
        ("LAS", result.las, "and the right label"),
        ("Span F1", result.f1, f"precision {precision:.2%}, recall {recall:.2%}"),
        ("Recall", result.recall if size else None, f"{size or 0:.3f} tags a word"),
        ("Accuracy", result.accuracy, f"{result.correct:,} of {counted(result.tokens, 'token')}"),
        ("Baseline", result.baseline_accuracy, "accuracy before any rule"),
        ("Known words", result.known_accuracy, counted(result.known_tokens or 0, "token")),
        ("Unknown words", result.unknown_accuracy, counted(result.unknown_tokens or 0, "token")),
    ]
    for name, ratio, remark in scores:
        if ratio is not None:
            value = element("dd", element("b", f"{ratio:.2%}"), element("small", remark))
            yield element("div", element("dt", name), value)


def _curves(replay: Replay, result: Evaluation) -> Iterator[Html]:
    if early := len(replay.stage.unknown_word_rules):
        yield note(f"The count starts with the {counted(early, 'unknown-word rule')}.")
    if replay.mended:
        yield note(f"After the rules, {counted(len(replay.mended), 'tag')} of spans were respelt.")
    charts = [chart("Accuracy", replay.curve(lambda tags, truth: tags == (truth,)))]
    if replay.stage.has_sets:
        charts.append(chart("Recall", replay.curve(contains)))
    if result.f1 is not None:
        charts.append(chart("Span F1", replay.f1_curve()))
    yield element("div", *charts, css="charts")


def _probabilities(replay: Replay) -> Iterator[Html]:
    calibration = calibration_of(replay.stage.probabilities(replay.corpus, 1), replay.values)
    gap = f"Probability and accuracy differ by {100 * calibration.calibration_error:.1f} points"
    auroc = calibration.auroc
    finds = "" if auroc is None else f" They find the errors with an AUROC of {auroc:.2f}."
    yield note(f"{gap}, on average over the tenths of the tokens.{finds}")
    yield element("div", coverage_chart(calibration), css="charts")


def _anchor(heading: str) -> str:
    return heading.lower().replace(" ", "-")
