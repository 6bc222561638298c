"""The model file, as docs/model-file.md describes it."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from mutbl.corpus import FORMATS, Layout
from mutbl.corpus.data import INIT
from mutbl.errors import error_at
from mutbl.language.parser import numbered_rules
from mutbl.language.quoting import is_storable
from mutbl.language.terms import ORDERS, Rule, features_of
from mutbl.model.initial import KINDS, Initial
from mutbl.model.lexicon import ANY_WORD, Lexicon, Tags
from mutbl.model.neighbours import Neighbours
from mutbl.model.pipeline import Pipeline

VERSION = 1

_DRAWING = ("constant", "random")  # the initial annotators that need tags to draw on
_NO_JSON = object()
_SECTIONS = ("settings", "unknown-word rules", "rules", "guesses", "word pairs", "lexicon")
_HEADING = re.compile(r"^\[([a-z -]+)\] *$", re.MULTILINE)
_RECORD = re.compile(r"\. +% \+([0-9]{1,12}) -([0-9]{1,12}) (\w+) (\[.*\]) *$")
_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r", " ": "\\s", "": "\\e"}
_MEANINGS = {escape: char for char, escape in _ESCAPES.items()}
_SPECIAL = re.compile(r"[\\\t\n\r ]|^$")


def model_text(model: Pipeline) -> str:
    """Return the text of a model's file."""
    lexicon = model.lexicon or Lexicon("", {}, {})
    bodies = (
        (f"{name} = {_json(value)}" for name, value in _settings(model).items()),
        map(rule_line, model.unknown_word_rules),
        map(rule_line, model.rules),
        (_row(*key, *tags) for key, tags in sorted(lexicon.guesses.items())),
        (_row(*pair) for pair in model.neighbours.pairs),
        (_row(word, *tags) for word, tags in sorted(lexicon.entries.items())),
    )
    lines = [f"mutbl model {VERSION}"]
    for name, body in zip(_SECTIONS, map(list, bodies), strict=True):
        if body or name == "rules":
            lines += ["", f"[{name}]", *body]
    return "\n".join([*lines, "", "[end]", ""])


def rule_line(rule: Rule) -> str:
    """Return a rule, and in a comment its counts, its template and its arguments."""
    if rule.template is None:
        return str(rule)
    return f"{rule}  % +{rule.pos} -{rule.neg} {rule.template} {_json(rule.args)}"


def parse_model(text: str, source: str) -> Pipeline:
    """Return the model in `text`, or raise an error that names the line at fault."""
    sections = _sections(text, source)
    setting = _Settings(sections["settings"])
    columns = tuple(setting("columns", lambda names: _are_texts(names) and len(set(names)) > 1))
    target = setting("target", columns.__contains__)
    inputs = [name for name in columns if name != target]
    lexicon_column = setting("lexicon", lambda name: name is None or name in inputs)
    kind = setting("initial", lambda k: k in KINDS and (k != "column" or INIT in inputs))
    if lexicon_column is None and (kind == "lexicon" or setting("restrict", _is_bool)):
        raise error_at(source, sections["settings"].line, "these settings need a lexicon")
    drawn = setting("initial tags", lambda t: _are_texts(t) and (t or kind not in _DRAWING))
    model = Pipeline(
        layout=Layout(setting("format", list(FORMATS).__contains__), columns, target),
        task=setting("task", lambda name: isinstance(name, str)),
        tags=tuple(setting("tags", _are_texts)),
        initial=Initial(kind, tuple(drawn), setting("seed", lambda n: type(n) is int)),
        lexicon=_lexicon(lexicon_column, setting("fold case", _is_bool), sections),
        order=setting("order", ORDERS.__contains__),
        edges=setting("edges", _is_bool),
        restrict=setting("restrict", _is_bool),
        rules=_rules(sections["rules"]),
        unknown_word_rules=_rules(sections["unknown-word rules"]),
        neighbours=Neighbours(
            tuple((row[0], row[1]) for row in sections["word pairs"].rows(2)),
            setting("pairs in text", _is_bool),
        ),
        user_features=tuple(setting("prolog features", _are_texts)),
    )
    setting.check_all_used()
    model.check_features([*model.unknown_word_rules, *model.rules])
    return model


def _settings(model: Pipeline) -> dict[str, object]:
    used = features_of([*model.unknown_word_rules, *model.rules])
    return {
        "task": model.task,
        "format": model.layout.format,
        "columns": model.layout.columns,
        "target": model.layout.target,
        "tags": model.tags,
        "initial": model.initial.kind,
        "initial tags": model.initial.tags,
        "seed": model.initial.seed,
        "lexicon": model.lexicon and model.lexicon.column,
        "fold case": bool(model.lexicon and model.lexicon.fold_case),
        "restrict": model.restrict,
        "pairs in text": model.neighbours.in_text,
        "order": model.order,
        "edges": model.edges,
        "prolog features": [name for name in model.user_features if name in used],
    }


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _row(*cells: str) -> str:
    return "\t".join(_SPECIAL.sub(lambda found: _ESCAPES[found[0]], cell) for cell in cells)


class _Section(NamedTuple):
    """The text under a heading. It starts on the heading's own line."""

    source: str
    line: int
    text: str

    def lines(self) -> Iterator[tuple[int, str]]:
        numbered = enumerate(self.text.split("\n"), self.line)
        return ((number, line) for number, line in numbered if line.strip(" \t"))

    def rows(self, least: int) -> Iterator[list[str]]:
        for number, line in self.lines():
            cells = line.replace(" ", "\t").split("\t")
            if "" in cells:
                cells = [cell for cell in cells if cell]
            if "\\" in line:
                cells = [re.sub(r"\\.", lambda e: _MEANINGS.get(e[0], e[0]), c) for c in cells]
            if len(cells) < least:
                raise error_at(self.source, number, f"this line needs at least {least} fields")
            yield cells


def _sections(text: str, source: str) -> dict[str, _Section]:
    first = re.match(r"\s*mutbl model ([0-9]{1,9}) *\n", text)
    if not first:
        raise error_at(source, 1, "not a mutbl model: it does not start with `mutbl model 1`")
    if int(first[1]) != VERSION:
        raise error_at(
            source, 1, f"model format {first[1]} is newer than this mutbl, which reads format "
            f"{VERSION}; upgrade mutbl",
        )  # fmt: skip
    before, *parts = _HEADING.split(text)
    if parts[-2:-1] != ["end"]:
        last = text.rstrip().count("\n") + 1
        raise error_at(source, last, "the model is cut off: it does not end with [end]")
    line = before.count("\n") + 1
    found = {"": _Section(source, first[0].count("\n") + 1, before[first.end() :])}
    for name, body in zip(parts[::2], parts[1::2], strict=True):
        if name not in (*_SECTIONS, "end") or name in found:
            raise error_at(source, line, f"[{name}] is no section, or it stands twice")
        found[name] = _Section(source, line, body)
        line += body.count("\n")
    for number, stray in (*found[""].lines(), *found["end"].lines()):
        if not stray.lstrip().startswith("%"):
            raise error_at(source, number, "this line is in no section; a rule goes under [rules]")
    return {name: found.get(name, _Section(source, 1, "")) for name in _SECTIONS}


class _Settings:
    """Gives each setting's value, once it has passed its check."""

    def __init__(self, section: _Section) -> None:
        self._section = section
        self._used: set[str] = set()
        self._lines = {
            line.partition("=")[0].strip(): (number, line.partition("=")[2].strip())
            for number, line in section.lines()
            if not line.lstrip().startswith("%")
        }

    def __call__(self, name: str, is_valid: Callable[[Any], object]) -> Any:
        if name not in self._lines:
            raise error_at(self._section.source, self._section.line, f"no setting for {name}")
        self._used.add(name)
        number, text = self._lines[name]
        value = _from_json(text)
        if value is _NO_JSON or not is_valid(value):
            raise error_at(self._section.source, number, f"{name} cannot be {text[:60]}")
        return value

    def check_all_used(self) -> None:
        for name, (number, _) in self._lines.items():
            if name not in self._used:
                raise error_at(self._section.source, number, f"{name[:60]} is no setting")


def _from_json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return _NO_JSON


def _is_bool(value: object) -> bool:
    return isinstance(value, bool)


def _are_texts(values: object) -> bool:
    return isinstance(values, list) and all(isinstance(v, str) and is_storable(v) for v in values)


def _rules(section: _Section) -> tuple[Rule, ...]:
    lines = section.text.split("\n")
    return tuple(
        _with_record(rule, lines[number - section.line])
        for number, rule in numbered_rules(section.text, section.source, section.line)
    )


def _with_record(rule: Rule, line: str) -> Rule:
    """Add what the comment says of a rule, unless an edit has made its arguments wrong."""
    record = _RECORD.match(line, len(str(rule)) - 1) or _RECORD.search(line)
    args = _from_json(record[4]) if record else None
    values = [rule.source, rule.target, *(t.value for c in rule.conditions for t in c.tests)]
    if not (record and isinstance(args, list) and all(arg in values for arg in args)):
        return rule
    pos, neg = int(record[1]), int(record[2])
    return replace(rule, template=record[3], args=tuple(args), pos=pos, neg=neg)


def _lexicon(column: str | None, fold_case: bool, sections: dict[str, _Section]) -> Lexicon | None:
    if column is None:
        return None
    shared: Callable[[Tags], Tags] = cache(lambda tags: tags)
    entries = {row[0]: shared(_tags(row[1:])) for row in sections["lexicon"].rows(2)}
    guesses = {(row[0], row[1]): _tags(row[2:]) for row in sections["guesses"].rows(3)}
    if (ANY_WORD, "") not in guesses:
        source, line, _ = sections["guesses"]
        raise error_at(source, line, f"[guesses] needs a line for any word: {ANY_WORD} \\e TAG")
    return Lexicon(column, entries, guesses, fold_case)


def _tags(cells: Sequence[str]) -> Tags:
    return tuple(cells) if len(cells) == 1 else tuple(dict.fromkeys(cells))
