"""A corpus of Prolog facts, as in Lager's paper: wd(1,the). tag(1,dt). tag(dt,dt,1).

The file is parsed here, and no Prolog ever sees it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from mutbl.corpus.data import INIT, TAG, WORD, is_storable
from mutbl.corpus.names import SENTENCE_NAME
from mutbl.errors import InputError, excerpt
from mutbl.io.names import WORD_NAMES
from mutbl.io.reader import Part, Reader, Request
from mutbl.io.schema import find_schema
from mutbl.io.top_tags import Tagging, as_field
from mutbl.language.quoting import quote, unquote

_GAP = r"(?:\s++|%.*+|/\*(?s:.*?)\*/)*+"  # white space and comments
_QUOTED = r"""'(?:[^'\\\n]++|''|\\x\w+\\|\\.)*+'|"(?:[^"\\\n]++|\\x\w+\\|\\.)*+\""""
_NUMBER = r"[-+]?\d+\.\d+(?:[eE][-+]?\d+)?"
_SYMBOLS = r"""[-+*/\\^<>=~:.?@#&$]+|\[\]|[^\s,()'"%\[\]]"""
_ATOMIC = rf"(?>{_QUOTED}|{_NUMBER}|-?\w+|{_SYMBOLS})"
_ARGUMENT = rf"{_GAP}({_ATOMIC}){_GAP}"
_FACT = re.compile(
    rf"{_GAP}({_ATOMIC})\({_ARGUMENT}(?:,{_ARGUMENT}(?:,{_ARGUMENT})?)?\){_GAP}\.(?![^\s%])"
)
_CODE = re.compile(rf"(?:{_QUOTED}|[^.'\"]|\.\S)*?(?::-|\?-|-->)")
_START = re.compile(rf"{_GAP}(?:[:?]- *[a-z]\w*[ (].*[.,]|[a-z]\w*\(.*\) *(?:\.\s|:-))")
_WORD_FACT = re.compile(r"(?m)^\s*(?:wd|word)\( *\d+ *,.*\) *\.")
_POSITION = re.compile(r"-?[0-9]{1,18}")
_TOP = "top"


class _Value(NamedTuple):
    """An argument's text, its `span` in the file, and the `end` of its fact."""

    text: str
    span: tuple[int, int]
    end: int


_Column = dict[int, _Value]  # by position


class _Facts(NamedTuple):
    """The predicates of arity 2, and the current and the true tags of the one of arity 3."""

    columns: dict[str, _Column]
    tag_name: str
    current: _Column
    truth: _Column


class FactReader(Reader):
    """Each predicate name(Position, Value) is a column, and tag/3 has the true tags.

    Tagging changes the current tags, as the rules do in the paper, and leaves the true ones.
    """

    is_one_batch = True

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        text = "\n".join(lines)[:100_000] + "\n"
        return bool(_START.match(text) or _WORD_FACT.search(text))

    def __init__(self, request: Request, sample: str) -> None:
        if request.columns:
            raise request.error("the predicates name the columns of facts; leave --columns out")
        self.request = request

    def batch_end(self, text: str, size: int) -> None:
        return None

    def can_write(self, tag: str) -> bool:
        return True

    def parse(self, text: str, first_line: int) -> Part:
        self._text = text
        facts = self._facts()
        columns = self._columns(facts)
        self.schema = find_schema(self._aimed(columns, facts), len(columns), list(columns))
        positions = sorted(next(iter(columns.values())))
        values = [[c[p].text if p in c else "" for p in positions] for c in columns.values()]
        return Part(values, self._lengths(positions, values), partial(self._render, facts, columns))

    def _error(self, message: str, offset: int) -> InputError:
        return self.request.error(message, self._text.count("\n", 0, offset) + 1)

    def _clauses(self) -> Iterator[tuple[str, list[_Value]]]:
        """Yield the name and the arguments of each fact, and refuse anything else."""
        text, end, meaning = self._text, 0, cache(_meaning)
        if self.request.skip or self.request.sentence_end:
            lines = text.split("\n")
            text = "\n".join(" " * len(s) if self.request.is_skipped(s) else s for s in lines)
        while found := _FACT.match(text, end):
            end, groups = found.end(), range(2, (found.lastindex or 0) + 1)
            try:
                arguments = [_Value(meaning(found[n]), found.span(n), end) for n in groups]
                yield meaning(found[1]), arguments
            except ValueError as error:
                raise self._error(str(error), found.start(1)) from None
        if rest := re.sub(_GAP, "", text[end:], count=1):
            shown, start = excerpt(rest.partition("\n")[0]), len(text) - len(rest)
            if _CODE.match(rest[:5000]):
                problem = "is a directive or a clause with a body, and a corpus is never run"
                raise self._error(f"{shown} {problem}; delete it, or give --skip", start)
            example = "wd(1,'The'). or tag(dt,dt,1)., whose arguments are atoms or numbers"
            raise self._error(f"expected a fact such as {example}, but found {shown}", start)

    def _facts(self) -> _Facts:
        columns: dict[str, _Column] = defaultdict(dict)
        current, truth, tag_name = _Column(), _Column(), ""
        for name, arguments in self._clauses():
            arity = len(arguments)
            at, *values = arguments if arity < 3 else [arguments[2], *arguments[:2]]
            tag_name = tag_name or (name if arity == 3 else "")
            if not (values and _POSITION.fullmatch(at.text)) or (arity == 3 and name != tag_name):
                raise self._error(
                    f"this fact of {name}/{arity} is neither name(Position,Value) nor "
                    f"{tag_name or TAG}(Current,True,Position); delete it, or give --skip",
                    at.end,
                )
            own = (current, truth) if arity == 3 else (columns[name],)
            for column, value in zip(own, values, strict=True):
                if column.setdefault(int(at.text), value) is not value:
                    raise self._error(f"position {at.text} has two facts of {name}/{arity}", at.end)
        tag_name = tag_name or (TAG if TAG in columns else self.request.new_column)
        return _Facts(dict(columns), tag_name, current, truth)

    def _columns(self, facts: _Facts) -> dict[str, _Column]:
        """Return the words, any further columns, init and the true tags, checked for gaps."""
        columns, name = facts.columns.copy(), facts.tag_name
        word = next((each for each in WORD_NAMES if each in columns), None)
        if word is None:
            raise self.request.error(f"there are no words: no fact is like {WORD}(1,the).")
        words, tags = columns.pop(word), columns.pop(name, {})
        for position, value in facts.current.items():
            if tags.get(position, value).text != value.text:
                message = f"{name}/2 gives position {position} another current tag than this fact"
                raise self._error(message, value.end)
        if facts.truth:
            of_tags = {INIT: facts.current, name: facts.truth}
        else:  # lone tags are the true ones, except to a model that needs some to start from
            of_tags = {INIT if INIT in self.request.model_columns else name: tags} if tags else {}
        for column in (*columns.values(), tags, facts.truth):
            for position in sorted(column.keys() - words.keys()):
                raise self._error(f"position {position} has no {word}/2", column[position].end)
        for column in of_tags.values():
            for position in sorted(words.keys() - column.keys()):
                message = f"position {position} has no {name}/{2 + bool(facts.truth)}"
                raise self._error(message, words[position].end)
        return {WORD: words, **dict(sorted(columns.items())), **of_tags}

    def _aimed(self, columns: Mapping[str, _Column], facts: _Facts) -> Request:
        """Without true tags no column is the target, unless it is asked for."""
        request = self.request
        if facts.tag_name in columns or request.target or request.new_column in columns:
            return request
        return request._replace(tagging=True)

    def _lengths(self, positions: list[int], values: Sequence[Sequence[str]]) -> list[int]:
        """A sentence ends at a gap in the positions, at --sentence-end, and at a new number."""
        starts = {n for n, (a, b) in enumerate(pairwise(positions), 1) if b > a + 1}
        for name, column in zip(self.schema.names, values, strict=True):
            starts.update(n for n, v in enumerate(column, 1) if v == self.request.sentence_end)
            if SENTENCE_NAME.fullmatch(name):
                starts.update(n for n, (a, b) in enumerate(pairwise(column), 1) if b not in (a, ""))
        return [end - start for start, end in pairwise(sorted({0, *starts, len(positions)}))]

    def _render(self, facts: _Facts, columns: Mapping[str, _Column], tagging: Tagging) -> str:
        """Put the tags in place of the old ones, or else in new facts after those of the words."""
        words, name = columns[WORD], self.request.new_column
        name = name if name in facts.columns else facts.tag_name
        olds = [facts.columns.get(name, {}), facts.current if name == facts.tag_name else {}]
        written = [(name, olds, tagging.tags)]
        if tagging.choices is not None:
            choices = list(map(as_field, tagging.choices))
            written.append((_TOP, [facts.columns.get(_TOP, {})], choices))
        edits: list[tuple[tuple[int, int], str]] = []
        for name, olds, values in written:
            for position, value in zip(sorted(words), map(cache(_atom), values), strict=True):
                end, fact = words[position].end, f" {quote(name)}({position},{value})."
                found = [(old[position].span, value) for old in olds if position in old]
                edits += found or [((end, end), fact)]
        pieces, last = list[str](), 0
        for (start, end), new in sorted(edits):
            pieces += self._text[last:start], new
            last = end
        return "".join(pieces) + self._text[last:]


def _meaning(argument: str) -> str:
    """Return the text of an atom, a string or a number. Raise ValueError for anything else."""
    if argument[0] == "_" or argument[0].isupper():
        raise ValueError(f"{argument[:40]} is a variable; put it in quotes")
    if argument[0] == '"':
        argument = argument.replace("''", "''''")
    if not is_storable(text := unquote(argument) if argument[0] in "'\"" else argument):
        raise ValueError("a value holds a NUL or a lone surrogate")
    return text


def _atom(text: str) -> str:
    return text if re.fullmatch("0|[1-9][0-9]*", text) else quote(text)
