"""The stream format of VISL CG-3: a line "<word>", and an indented line for each reading."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, compress, pairwise
from typing import NamedTuple

from mutbl.corpus.data import WORD
from mutbl.corpus.layout import CG3, USUAL_COLUMNS
from mutbl.corpus.tag_sets import join_tags, split_tags
from mutbl.errors import excerpt
from mutbl.io.reader import Part, Reader, Request, Schema
from mutbl.io.top_tags import Tagging, as_field

FLUSH = "<STREAMCMD:FLUSH>"

_COHORT = re.compile(r'"<(.*?)>"(?!\S)')
_READING = re.compile(r'([ \t]+)("(?:\\.|[^\\])*?"|".*?")(?!\S)')
# Dependencies, relations and traces of rules, which CG-3 prints after the tags.
_MARKS = re.compile(
    r"(?<!\S)(?:#\d+(?:->|→)\d*|ID:\d+|R:\S+:\d+"
    r"|(?:SELECT|REMOVE|IFF|MAP|ADD|SUBSTITUTE|REPLACE|APPEND|COPY|SET[A-Z]+)(?:\(\S*\))?:\d\S*)(?!\S)"
)
_ENDS = ("", FLUSH, "</s>")
_NO_TAGS = "_"  # the tag of a reading that has only a lemma
_LONG_SENTENCE = 500  # where vislcg3 cuts a window
_DISAMBIGUATED = 0.9  # the share of the words with one reading, at which they are the truth


class _Reading(NamedTuple):
    """`start` is its indent and its lemma. Its `lines` include those of its sub-readings."""

    tag: str
    start: str
    marks: list[str]
    lines: list[int]


class _Cohort(NamedTuple):
    word: str
    line: int
    is_first: bool  # of a sentence
    readings: list[_Reading]

    @property
    def tags(self) -> set[str]:
        return {reading.tag for reading in self.readings}


class CohortReader(Reader):
    """The readings are the column init, unless nearly every word has one and none is to be tagged.

    Then they are the true tags. A reading's tag is all that follows its lemma, but for marks.
    """

    flaw = "with several readings or none"

    def __init__(self, request: Request, sample: str) -> None:
        self.request = request
        if request.columns or request.new_column in USUAL_COLUMNS[CG3]:
            raise request.error(
                "a stream of CG-3 has no columns to name with --columns or --target"
            )
        cohorts = list(self._cohorts(sample.split("\n")))
        is_plain = sum(len(c.tags) == 1 for c in cohorts) >= _DISAMBIGUATED * len(cohorts)
        if not any(cohort.readings for cohort in cohorts):
            self.schema = Schema((WORD,), None, 1)
        elif request.tagging or not (is_plain or request.layout or request.target):
            self.schema = Schema(USUAL_COLUMNS[CG3], None, 2)
        else:
            self.schema = Schema((WORD, request.new_column), request.new_column, 1)

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        """Tell whether a reading follows a word, or else most lines are just words."""
        if any(_COHORT.match(one) and _READING.match(two) for one, two in pairwise(lines)):
            return True
        return 2 * sum(bool(_COHORT.fullmatch(line)) for line in lines) > len(lines)

    def batch_end(self, text: str, size: int) -> int | None:
        for number, cohort in enumerate(self._cohorts(lines := text.split("\n"))):
            if cohort.is_first and number >= size:
                return sum(map(len, lines[: cohort.line])) + cohort.line
        return None

    def parse(self, text: str, first_line: int) -> Part:
        lines = text.split("\n")
        cohorts = list(self._cohorts(lines))
        self._check(lines, cohorts, first_line)
        are_kept = [len(cohort.tags) == 1 or not self.schema.target for cohort in cohorts]
        sentences = accumulate(cohort.is_first for cohort in cohorts)
        lengths = list(Counter(compress(sentences, are_kept)).values())
        left_out = [
            first_line + c.line for c, kept in zip(cohorts, are_kept, strict=True) if not kept
        ]
        cohorts = list(compress(cohorts, are_kept))
        if first_line == 1 and max(lengths, default=0) > _LONG_SENTENCE:
            self.request.warn(
                f"a sentence has {max(lengths):,} words; end each with {FLUSH}, </s> or an empty "
                "line, or give --sentence-end"
            )
        tags = [min(c.tags) if self.schema.target else join_tags(c.tags) for c in cohorts]
        columns = [[cohort.word for cohort in cohorts], tags][: len(self.schema.names)]
        return Part(columns, lengths, partial(self._render, lines, cohorts), left_out=left_out)

    def can_write(self, tag: str) -> bool:
        return tag == " ".join(tag.split())

    def _cohorts(self, lines: Sequence[str]) -> Iterator[_Cohort]:
        """Yield each cohort at its first line. Its readings are added as they are met."""
        request, cohort, has_ended, indent = self.request, None, True, 0
        for number, line in enumerate(lines):
            if request.skip and line.startswith(request.skip):
                continue
            if cohort and (found := _READING.match(line)):
                if cohort.readings and len(found[1]) > indent:
                    cohort.readings[-1].lines.append(number)
                else:
                    rest, indent = line[found.end() :], len(found[1])
                    tag = " ".join(_MARKS.sub("", rest).split()) or _NO_TAGS
                    cohort.readings.append(_Reading(tag, found[0], _MARKS.findall(rest), [number]))
            elif found := _COHORT.match(line):
                yield (cohort := _Cohort(found[1], number, has_ended, []))
                has_ended = cohort.word == request.sentence_end
            elif line.strip() in _ENDS or request.is_end_line(line):
                has_ended = True

    def _check(self, lines: Sequence[str], cohorts: Sequence[_Cohort], first_line: int) -> None:
        known = {
            n for c in cohorts for each in ([c.line], *(r.lines for r in c.readings)) for n in each
        }
        for number, line in enumerate(lines):
            is_odd = number not in known and line.lstrip().startswith('"')
            if is_odd and not line.startswith(self.request.skip):
                self.request.warn(
                    f"{excerpt(line)} is neither a word nor its reading, and is taken for text",
                    first_line + number,
                )
                break
        for cohort in cohorts:
            if cohort.readings and len(self.schema.names) == 1:
                message = "this word has readings, but the first words had none"
                raise self.request.error(message, first_line + cohort.line)

    def _render(self, lines: Sequence[str], cohorts: Sequence[_Cohort], tagging: Tagging) -> str:
        """Drop the readings whose tags are gone. A new one takes the first's lemma and marks."""
        notes = [f"# Top={as_field(each)}" for each in tagging.choices or ()]  # text to CG-3
        written = [[line] for line in lines]
        for number, (cohort, text) in enumerate(zip(cohorts, tagging.tags, strict=True)):
            left, readings = self._tags_in(text), cohort.readings
            gone = [reading for reading in readings if reading.tag not in left]
            for line in (line for reading in gone for line in reading.lines):
                written[line] = []
            start = (gone or readings)[0].start if readings else f"\t{lemma_of(cohort.word)}"
            marks = (gone or readings)[0].marks if readings else []
            after = written[readings[-1].lines[-1] if readings else cohort.line]
            after += [" ".join([start, tag, *marks]) for tag in left if tag not in cohort.tags]
            after += notes[number : number + 1]
        return "\n".join(line for each in written for line in each)

    def _tags_in(self, text: str) -> tuple[str, ...]:
        """A model with one tag a token gives it as it is, and NN|SIN is then no set."""
        tags, known = split_tags(text), self.request.tags
        return (text,) if text in known and not all(tag in known for tag in tags) else tags


def lemma_of(word: str) -> str:
    """Return a word as a lemma, which must not look like a cohort, nor seem to end at a space."""
    return '"' + re.sub(r'(\\|"(?=.*\s)|^<(?=.*>$))', r"\\\1", word) + '"'
