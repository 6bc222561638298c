"""The model file (docs/reference/model-file.md). Each part writes and reads its own sections."""

from dataclasses import asdict, replace

from mutbl.apps.spans.repair import ROLES, Spelling
from mutbl.corpus import Layout
from mutbl.corpus.data import TAG, WORD
from mutbl.features.available import Features
from mutbl.initial import ANNOTATORS
from mutbl.io.formats import FORMATS
from mutbl.language.terms import ORDERS, compared_features
from mutbl.model import rule_lines as native
from mutbl.model.probabilities import Outcomes
from mutbl.model.stage import Stage
from mutbl.model.stages import COLUMNS, ORDER
from mutbl.sections import VERSION, Contents, Written, are_texts, is_bool, stage_names, to_json
from mutbl.tools.transducer.tables import SECTIONS as AUTOMATON
from mutbl.tools.transducer.tables import Automaton
from mutbl.tools.transducer.tagger import fits, warn_if_stale

# All that format 1 has, in its order.
_OLD_SETTINGS = ["task", "format", "columns", "target", "tags", "initial", "initial tags", "seed"]
_OLD_SETTINGS += ["lexicon", "unknown tags", "restrict", "pairs in text", "order", "edges"]
_OLD_SETTINGS += ["prolog features"]
_RULES, _OLD_TABLES = ["unknown-word rules", "rules"], ["lexicon", "phrases", "clues", "word pairs"]
_OLD_FORMATS = "columns", "conllu", "slash", "text", "dialogue", "table"

_TABLES = [*_OLD_TABLES, "trigrams", "weights", "outcomes", "fillers", *AUTOMATON]
_TABLES += [name for kind in ANNOTATORS.values() for name in kind.sections]


def model_text(*stages: Stage) -> str:
    """Return the text of a model's file, in format 1 if it needs nothing newer."""
    parts = [_bodies(stage, is_alone=len(stages) == 1) for stage in stages]
    is_old = all(is_old for is_old, _ in parts)
    lines = [f"mutbl model {1 if is_old else VERSION}"]
    for names in (["settings", *_RULES], _TABLES):
        for stage, (_, bodies) in zip(stages, parts, strict=True):
            prefix = f"{stage.name}: " * (len(stages) > 1)
            for name in (name for name in names if bodies[name] or name == "rules"):
                lines += ["", f"[{prefix}{name}]", *bodies[name]]
    return "\n".join([*lines, "", "[end]", ""])


def _bodies(stage: Stage, is_alone: bool) -> tuple[bool, dict[str, list[str]]]:
    """Return whether format 1 will do, and the lines of each section."""
    written = dict.fromkeys(_OLD_SETTINGS) | _written(stage)
    if stage.initial.offers:
        del written["initial tags"], written["seed"]
    settings = {name: value for name, value in written.items() if name[0] != "["}
    bodies = {name: list(written.get(f"[{name}]") or ()) for name in (*_RULES, *_TABLES)}
    assert {*written} <= {*settings, *map("[{}]".format, bodies)}, "list each one in `sections`"
    tables = [name for name in _TABLES if bodies[name]]
    is_old = is_alone and {*settings, *tables} <= {*_OLD_SETTINGS, *_OLD_TABLES} and _is_old(stage)
    if not is_old:
        settings["tables"] = tables
    return is_old, bodies | {"settings": [f"{k} = {to_json(v)}" for k, v in settings.items()]}


def _is_old(stage: Stage) -> bool:
    rules = [*stage.unknown_word_rules, *stage.rules]
    return stage.layout.format in _OLD_FORMATS and not (compared_features(rules) or stage.has_sets)


def _written(stage: Stage) -> Written:
    written = asdict(stage.layout) | {"initial": stage.initial.name} | stage.initial.written()
    written |= stage.features.written([*stage.unknown_word_rules, *stage.rules])
    written |= {name: getattr(stage, name) for name in ("task", "restrict", "order", "edges")}
    written["[unknown-word rules]"] = native.lines(stage.listing(unknown_words=True))
    written["[rules]"] = native.lines(stage.listing())
    if stage.folds:
        written["folds"] = stage.folds
    if stage.spelling:
        written["spans"] = stage.spelling.forms
    if stage.all_tags:
        written["all tags"] = True
    if stage.marks:
        written["sentence marks"] = stage.marks
    if stage.automaton and fits(stage.automaton, stage.listing()):
        written |= stage.automaton.written()
    if stage.outcomes:
        written["[outcomes]"] = stage.outcomes.lines()
    return written


def parse_model(text: str, source: str) -> list[Stage]:
    """Return the stages in `text`, or raise an error that names the line at fault."""
    names = ["settings", *_RULES, *_TABLES]
    if not stage_names(text):
        return [_stage(Contents(text, source, names), source)]
    stages: list[Stage] = []
    for name, file in Contents.of_stages(text, source, names).items():
        stage, earlier = _stage(file, source), [each.name for each in stages]
        if name not in ORDER[ORDER.index(earlier[-1]) + 1 if earlier else 0 :]:
            raise file.error(f"stages stand in the order {', '.join(ORDER)}")
        if stage.name != name or stage.cuts == (name in COLUMNS):
            raise file.error(f"these are not the settings of a stage for {name}")
        for lacking in () if stage.cuts else sorted({*stage.layout.inputs} - {WORD, *earlier}):
            raise file.error(f"the stage {name} reads {lacking}, but no stage before it gives that")
        stages.append(stage)
    return stages


def _stage(file: Contents, source: str) -> Stage:
    for name in file.setting("tables", lambda n: are_texts(n) and {*n} <= {*_TABLES}, ()):
        if not file.sections[name].text.strip():
            raise file.error(f"the setting tables lists [{name}], which is missing or empty")
    columns = tuple(file.setting("columns", lambda names: are_texts(names) and len(set(names)) > 1))
    format = file.setting("format", list(FORMATS).__contains__)
    layout = Layout(format, columns, file.setting("target", columns.__contains__))
    initial = ANNOTATORS[file.setting("initial", list(ANNOTATORS).__contains__)].read(file)
    file.setting("columns", lambda _: initial.layout in (None, layout))
    features = replace(Features.read(file, layout, initial.chained), offered=initial.offers)
    known = {TAG, *features.names}
    outcomes = Outcomes.read(file.sections["outcomes"])
    forms = file.setting("spans", lambda forms: are_texts(forms) and len(forms) == len(ROLES), None)
    stage = Stage(
        task=file.setting("task", lambda name: isinstance(name, str)),
        initial=initial,
        features=features,
        order=file.setting("order", ORDERS.__contains__),
        edges=file.setting("edges", is_bool),
        restrict=file.setting("restrict", is_bool),
        rules=native.read_rules(file.sections["rules"], known),
        unknown_word_rules=native.read_rules(file.sections["unknown-word rules"], known),
        folds=file.setting("folds", lambda count: type(count) is int and count > 0, None),
        spelling=forms and Spelling(tuple(forms)),
        all_tags=file.setting("all tags", is_bool, False),
        marks=tuple(file.setting("sentence marks", are_texts, ())),
        automaton=Automaton.read(file),
        outcomes=outcomes if outcomes.counts else None,
    )
    if not features.lexicon.column and (initial.looks_up or stage.restrict):
        raise file.error("these settings need a lexicon")
    if initial.chained and not features.lexicon.chain:
        raise file.error("these settings need [trigrams]")
    file.setting("initial", lambda _: set(initial.reads(features)) <= set(layout.inputs))
    file.check_all_used()
    features.check([*stage.unknown_word_rules, *stage.rules])
    warn_if_stale(stage.automaton, stage.listing(), source)
    return stage
