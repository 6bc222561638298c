"""The tables of a two-pass automaton, and their sections of the model file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import contains
from typing import NamedTuple, Self

from mutbl.errors import InputError, error_at
from mutbl.sections import Contents, Section, Written, row_line
from mutbl.tools.transducer.numbering import Indices

_SIDES = ("left", "right")
_TABLES = ("letters", *_SIDES, "output", "choices")
SECTIONS = tuple(f"automaton {name}" for name in ("head", "tags", "questions", *_TABLES))

_HEAD = re.compile(r"\w+ \w+ [1-9][0-9]{0,5} [1-9][0-9]{0,5}")
_REMEDY = "; delete the [automaton ...] sections and their names in `tables`, and compile again"


def digest_of(lines: Iterable[str]) -> str:
    from hashlib import sha256  # late, since few models need it

    return sha256("\n".join(lines).encode()).hexdigest()[:16]


class Decision(NamedTuple):
    """A test, and what comes next if the token passes it and if it fails.

    That is an earlier question, or a letter. Letter n is written as ~n, which is negative.
    """

    test: str
    passed: int
    failed: int


@dataclass(frozen=True, repr=False)
class Automaton:
    """A bimachine, and the `digest` of the rules and settings that it was made from.

    The tags are numbered from 1, and 0 is any other. The root of a token's tag starts the
    questions that find its letter. A letter names its row in `left`, `right` and `output`.
    The first two give the next state for each state, and each pass starts in state 0. `output`
    gives for each left state a row of `choices`, and that gives for each right state the tag.
    """

    digest: str
    tags: tuple[str, ...]
    roots: Indices
    questions: tuple[Decision, ...]
    letters: tuple[Indices, ...]
    left: tuple[Indices, ...]
    right: tuple[Indices, ...]
    output: tuple[Indices, ...]
    choices: tuple[Indices, ...]

    @property
    def states(self) -> tuple[int, int]:
        """How many the pass from the left has, and the pass from the right."""
        return len(self.left[0]), len(self.right[0])

    @property
    def cells(self) -> int:
        tables = self.questions, *(getattr(self, name) for name in _TABLES)
        return sum(len(row) for table in tables for row in table)

    def written(self) -> Written:
        tags = zip(self.roots, [(), *zip(self.tags)], strict=True)
        sections = {
            "[automaton tags]": [row_line(str(root), *tag) for root, tag in tags],
            "[automaton questions]": [row_line(*map(str, each)) for each in self.questions],
        }
        for name in _TABLES:
            sections[f"[automaton {name}]"] = [" ".join(map(str, r)) for r in getattr(self, name)]
        head = self.digest, _checksum(self.digest, sections.values()), *map(str, self.states)
        return {"[automaton head]": [row_line(*head)], **sections}

    @classmethod
    def read(cls, file: Contents) -> Self | None:
        """Return the automaton that is `written` in a model file, if there is one."""
        sections = {name.split()[1]: file.section(name) for name in SECTIONS}
        filled = [section for section in sections.values() if section.text.strip()]
        if not filled:
            return None
        for name, section in sections.items():
            if name != "questions" and section not in filled:
                raise _error(filled[0], f"[automaton {name}] is missing or empty")
        head, form = sections.pop("head"), f"two digests and two counts of states{_REMEDY}"
        [digest, checksum, *sizes], *more = head.rows(lambda r: _HEAD.fullmatch(" ".join(r)), form)
        left, right = (
            _table(sections[name], int(n)) for name, n in zip(_SIDES, sizes, strict=True)
        )
        tags = len(list(sections["tags"].lines()))
        choices = _table(sections["choices"], len(right[0]), tags)
        output = _table(sections["output"], len(left[0]), len(choices))
        form = "the numbers of a left, a right and an output row"
        letters = _rows(
            sections["letters"], [_numbers(len(t)) for t in (left, right, output)], form
        )
        questions, roots, names = _questions(sections["questions"], sections["tags"], len(letters))
        lines = ([line for _, line in section.lines()] for section in sections.values())
        if more or checksum != _checksum(digest, lines):
            raise _error(head, "the automaton's tables are not as they were written")
        return cls(digest, names, roots, questions, letters, left, right, output, choices)


def _checksum(digest: str, sections: Iterable[Iterable[str]]) -> str:
    """An editor may turn tabs into spaces, and that is no damage."""
    return digest_of([digest, *(" ".join(" ".join(lines).split()) for lines in sections)])


def _error(section: Section, message: str) -> InputError:
    return error_at(section.source, section.line, message + _REMEDY)


def _numbers(stop: int, start: int = 0) -> set[str]:
    return set(map(str, range(start, stop)))


def _table(section: Section, width: int, limit: int | None = None) -> tuple[Indices, ...]:
    """Read rows of numbers below `limit`. Without one, they are states: one for each column."""
    limit = limit or width
    return _rows(section, [_numbers(limit)] * width, f"{width} numbers below {limit}")


def _rows(section: Section, valid: Sequence[set[str]], form: str) -> tuple[Indices, ...]:
    """Read rows of numbers, given those that are valid in each column."""
    rows = section.rows(
        lambda row: len(row) == len(valid) and all(map(contains, valid, row)), form + _REMEDY
    )
    return tuple(tuple(map(int, row)) for row in rows)


def _questions(
    section: Section, of_tags: Section, letters: int
) -> tuple[tuple[Decision, ...], Indices, tuple[str, ...]]:
    """Read the questions, the roots and the tags. A question leads only to earlier ones."""
    known, questions = _numbers(0, -letters), list[Decision]()
    form = f"a test, and twice a letter or an earlier question{_REMEDY}"
    for test, *nexts in section.rows(lambda row: len(row) == 3 and known >= {*row[1:]}, form):
        known.add(str(len(questions)))
        questions.append(Decision(test, *map(int, nexts)))
    roots, tags = list[int](), list[str]()
    form = f"a letter or a question, and then (but on the first line) a tag{_REMEDY}"
    for root, *tag in of_tags.rows(lambda r: len(r) == 1 + bool(roots) and r[0] in known, form):
        roots.append(int(root))
        tags += tag
    return tuple(questions), tuple(roots), tuple(tags)
