"""The model file, which the docs describe. Each part of a model saves and loads its own share."""

from collections.abc import Mapping, Sequence

from mutbl.corpus import Layout
from mutbl.corpus.data import WORD, Markers
from mutbl.model.rule_file import RULE_SECTIONS
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stage import STAGES, Stage
from mutbl.model.tree_stage import TreeStage
from mutbl.model.versions import SETTINGS_1, TABLES_1, oldest_version
from mutbl.registry import Registry
from mutbl.sections import Contents, Written, are_texts, is_bool, read_frame, to_json

_FORMATS = Registry[object]("formats")
_ORDERS = Registry[Mapping[str, bool]]("orders of stages")  # each name, and whether it cuts


_Sections = dict[str, list[str]]


def model_text(*stages: Stage) -> str:
    """Return the text of a model's file, in the oldest format that can hold it.

    The settings and the rules of all stages come first, and then their tables.
    """
    saved = [_layout_settings(stage.layout) | stage.save() for stage in stages]
    comments = [written.pop("%", {}) for written in saved]
    parts = [_sections(*pair, len(stages) == 1) for pair in zip(stages, saved, strict=True)]
    for (_, sections), own in zip(parts, comments, strict=True):
        sections["settings"][:0] = own.get("settings", ())
    lines = [f"mutbl model {max(version for version, _ in parts)}", *comments[0].get("top", ())]
    for are_tables in (False, True):
        for stage, (_, sections) in zip(stages, parts, strict=True):
            prefix = f"{stage.name}: " * (len(stages) > 1)
            for name, body in sections.items():
                if (name not in ("settings", *RULE_SECTIONS)) == are_tables:
                    lines += ["", f"[{prefix}{name}]", *body]
    return "\n".join([*lines, "", "[end]", *comments[0].get("end", ()), ""])


def _layout_settings(layout: Layout) -> Written:
    markers = zip(("skip", "sentence end", "end is token"), layout.markers, strict=True)
    usual = {"format": layout.format, "columns": layout.columns, "target": layout.target}
    return usual | {name: value for name, value in markers if value}


def _sections(stage: Stage, written: Written, is_alone: bool) -> tuple[int, _Sections]:
    """Return the format that a stage needs, and the lines of each section."""
    settings = {name: written[name] for name in SETTINGS_1 if name in written}
    settings |= {name: value for name, value in written.items() if name[0] != "["}
    bodies: _Sections = {name: [] for name in (*RULE_SECTIONS, *TABLES_1)}
    bodies |= {name[1:-1]: list(lines) for name, lines in written.items() if name[0] == "["}
    bodies = {name: lines for name, lines in bodies.items() if lines or name == "rules"}
    tables = [name for name in bodies if name not in RULE_SECTIONS]
    version = max(oldest_version(stage, settings, tables), 1 if is_alone else 2)
    if version > 1:
        settings["tables"] = tables
    return version, {"settings": [f"{k} = {to_json(v)}" for k, v in settings.items()], **bodies}


def parse_model(text: str, source: str) -> list[Stage]:
    """Return the stages in `text`, or raise an error that names the line at fault."""
    stages: list[Stage] = []
    for name, file in read_frame(text, source).items():
        stage = _stage(file)
        if name:
            _check_place(stage, name, stages, file)
        stages.append(stage)
    return stages


def _stage(file: Contents) -> Stage:
    columns = tuple(file.setting("columns", lambda names: are_texts(names) and len(set(names)) > 1))
    format = file.setting("format", _FORMATS.__contains__)
    markers = Markers(
        tuple(file.setting("skip", lambda starts: are_texts(starts) and all(starts), ())),
        file.setting("sentence end", lambda end: are_texts([end]) and end.strip(), None),
        file.setting("end is token", is_bool, False),
    )
    layout = Layout(format, columns, file.setting("target", columns.__contains__), markers)
    kind = STAGES.get(file.setting("initial", lambda name: isinstance(name, str)), RuleStage)
    stage = kind.load(file, layout)
    file.check_all_used()
    return stage


def _check_place(stage: Stage, name: str, earlier: Sequence[Stage], file: Contents) -> None:
    """Check one of several stages against its heading and the stages before it."""
    if stage.name != name or any(o[name] != stage.cuts for o in _ORDERS.values() if name in o):
        raise file.error(f"these are not the settings of a stage for {name}")
    names = [*(each.name for each in earlier), name]
    with_rules = [s.name for s in (*earlier, stage) if isinstance(s, RuleStage | TreeStage)]
    orders = [order for order in _ORDERS.values() if not order.keys().isdisjoint(with_rules)]
    if orders and all(names != [each for each in order if each in names] for order in orders):
        order = max(orders, key=lambda order: len(order.keys() & names))
        raise file.error(f"stages stand in the order {', '.join(order)}")
    if stage.cuts or isinstance([*earlier, stage][0], TreeStage):  # a parser alone is given tags
        return
    for lacking in sorted({*stage.layout.inputs} - {WORD, *names}):
        raise file.error(f"the stage {name} reads {lacking}, but no stage before it gives that")
