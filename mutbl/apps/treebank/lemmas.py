"""The lemmas of known words, and a guess for the others by the edits of words that end alike.

The longest shared ending counts most. Each takes a share of the weight that is left, the greater
the more words have it. A saved model holds the counts, and depends on every number here.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import sqrt

from mutbl.apps.treebank.edits import edit_of, edited, ending_of
from mutbl.caching import cached_property
from mutbl.corpus.unicode import composed
from mutbl.lexicon.vocabulary import ranked
from mutbl.sections import Section, row_line

Form = tuple[str, ...]  # a word, and any tags that it is given: its class first, then finer ones

NO_CLASS = "*"  # in a row of the dictionary whose tag is of another kind than the given ones

_LONGEST_ENDING, _LONGEST_EDIT = 7, 20
_DOUBT = 3  # the weight, in words, that each edit of an ending leaves to shorter endings
_NEGLIGIBLE = 0.003
_KNOWN_LEMMA = 60  # how much likelier a lemma is for being known in this class
_ANY_CLASS = 0.3
_OWN = 2  # the weight, in words, of a sighting of the word itself
_EXACT = 10.0  # and the further weight of one with the very same tags
_LISTED = 0.5  # the weight of a lemma that only the dictionary has, which is less than a sighting
_SMOOTHING = 2
_LIKELY = 0.02  # of the best scores


@dataclass(frozen=True)
class Lemmas:
    """How often each form had each lemma, and the rows of a `dictionary`: word, class and lemma."""

    counts: Mapping[Form, Mapping[str, int]]
    dictionary: Sequence[tuple[str, ...]] = ()

    @classmethod
    def of(cls, forms: Sequence[Form], lemmas: Sequence[str]) -> "Lemmas":
        counts: defaultdict[Form, dict[str, int]] = defaultdict(dict)
        for (form, lemma), count in Counter(zip(forms, map(composed, lemmas), strict=True)).items():
            if not is_missing(form[0], lemma):
                counts[form][lemma] = count
        return cls(dict(counts))

    @classmethod
    def read(cls, section: Section, given: Sequence[str]) -> "Lemmas":
        def is_valid(row: list[str]) -> bool:
            has_count = row[-1].isdecimal() and len(row[-1]) < 13 and int(row[-1]) > 0
            return len(row) == len(given) + 3 and has_count

        counts: defaultdict[Form, dict[str, int]] = defaultdict(dict)
        fields = ", ".join(["a word", *(f"its {name}" for name in given), "its lemma and a count"])
        for *form, lemma, count in section.rows(is_valid, fields):
            counts[tuple(form)][lemma] = int(count)
        return cls(dict(counts))

    def lines(self) -> Iterator[str]:
        for form, seen in sorted(self.counts.items()):
            yield from (row_line(*form, lemma, str(seen[lemma])) for lemma in ranked(seen))

    @cached_property
    def words(self) -> set[str]:
        return {form[0] for form in (*self.counts, *self.dictionary)}

    @cached_property
    def values(self) -> set[str]:
        return {row[2] for row in self.dictionary}.union(*self.counts.values())

    def knows(self, form: Form) -> bool:
        return form[:2] in self._by_class

    def likely(self, form: Form) -> tuple[str, ...]:
        """Return the lemmas that a form may have, the likeliest first."""
        if self.knows(form):
            exact, seen = self.counts.get(form, {}), self._by_class[form[:2]]
            scores = {lemma: n + _EXACT * exact.get(lemma, 0) for lemma, n in seen.items()}
        else:
            scores = self._guess(form)
        return tuple(
            dict.fromkeys([*ranked(scores)[:4], *sorted(self._by_class.get(form[:1], ()))])
        )

    def _guess(self, form: Form) -> dict[str, float]:
        """The class may be wrong, so words of any class have a say."""
        word, fitting = form[0], self._fitting(form[0])
        shares, scores = defaultdict[str, float](float), defaultdict[str, float](float)
        for like, weight in {form[:1]: _ANY_CLASS, form[:2]: 1.0}.items():
            for edit, share in self._shares(like, fitting):
                shares[edit] += weight * share
        for edit, share in shares.items():
            scores[fitting[edit]] += share * self._suits(edit, form[2:])
        for lemma in scores:
            scores[lemma] *= self._favour(lemma, form[1:2])
        least = _LIKELY * max(scores.values(), default=0)
        return {lemma: value for lemma, value in scores.items() if value >= least} or {word: 1}

    def _fitting(self, word: str) -> dict[str, str]:
        """Return the lemma by each known edit that fits a word."""
        lower = word.lower()[-_LONGEST_EDIT:]
        endings = (lower[start:] for start in range(len(lower) + 1))
        edits = (edit for ending in endings for edit in self._edits.get(ending, ()))
        own = {
            edit_of(word, lemma): lemma for seen in self._cased((word,)) for lemma in sorted(seen)
        }
        made = ((edit, edited(word, edit)) for edit in edits)
        return {edit: lemma for edit, lemma in made if lemma and not is_missing(word, lemma)} | own

    def _cased(self, form: Form) -> Iterator[Mapping[str, float]]:
        """Yield the lemmas of the word itself, as it is and in other cases."""
        for word in dict.fromkeys([form[0], form[0].lower(), form[0].capitalize()]):
            yield self._by_class.get((word, *form[1:]), {})

    def _shares(self, form: Form, fitting: dict[str, str]) -> Iterator[tuple[str, float]]:
        """Yield the share of each fitting edit in the weight of each level."""
        word, left = form[0], 1.0
        own = ({edit_of(word, k): _OWN * n for k, n in seen.items()} for seen in self._cased(form))
        for level in filter(None, [*own, *map(self._by_ending.get, _endings(form))]):
            edits = [edit for edit in fitting if edit in level]
            total = sum(map(level.__getitem__, edits)) + _DOUBT * len(edits)
            yield from ((edit, left * level[edit] / total) for edit in edits)
            left *= _DOUBT * len(edits) / total if edits else 1
            if left < _NEGLIGIBLE:
                return

    def _favour(self, lemma: str, word_class: Form) -> float:
        if (lemma, *word_class) in self._known:
            return _KNOWN_LEMMA
        return sqrt(_KNOWN_LEMMA) if (lemma,) in self._known else 1

    def _suits(self, edit: str, finer: Form) -> float:
        """Return how well the finer tags go with an edit."""
        seen = self._by_finer
        if not finer or (None, finer) not in seen:
            return 1
        usual = seen[None, finer] / seen[None, None]
        return sqrt((seen[edit, finer] + _SMOOTHING * usual) / (seen[edit, None] + _SMOOTHING))

    @cached_property
    def _by_class(self) -> dict[Form, dict[str, float]]:
        """The lemmas of each word, and of each word with its class."""
        merged: defaultdict[Form, dict[str, float]] = defaultdict(dict)
        for form, lemmas in self.counts.items():
            for seen in (merged[key] for key in {form[:1], form[:2]}):
                for lemma, count in lemmas.items():
                    seen[lemma] = seen.get(lemma, 0) + count
        for word, word_class, lemma in self.dictionary:
            for key in [(word,)] if word_class == NO_CLASS else [(word,), (word, word_class)]:
                merged[key].setdefault(lemma, _LISTED)
        return dict(merged)

    @cached_property
    def _known(self) -> set[Form]:
        return {(lemma, *form[1:]) for form, seen in self._by_class.items() for lemma in seen}

    @cached_property
    def _edits(self) -> dict[str, list[str]]:
        """By their endings, and in a fixed order, so that sums of scores come out the same."""
        edits = defaultdict(list)
        for edit in sorted(self._by_ending.get((), ())):
            edits[ending_of(edit)].append(edit)
        return dict(edits)

    @cached_property
    def _by_ending(self) -> dict[Form, dict[str, int]]:
        levels: defaultdict[Form, dict[str, int]] = defaultdict(dict)
        for form, lemmas in self._by_class.items():
            edits = [edit_of(form[0], lemma) for lemma in lemmas]
            for key in _endings(form):
                seen = levels[key]
                for edit in edits:
                    seen[edit] = seen.get(edit, 0) + 1
        return dict(levels)

    @cached_property
    def _by_finer(self) -> Counter[tuple[str | None, Form | None]]:
        """The forms with an edit and with finer tags. None stands for any."""
        rows = [(edit_of(f[0], lemma), f[2:]) for f, seen in self.counts.items() for lemma in seen]
        return Counter(
            key for edit, finer in rows
            for key in ((edit, finer), (edit, None), (None, finer), (None, None))
        )  # fmt: skip


def is_missing(word: str, lemma: str) -> bool:
    return lemma == "_" and word != "_"


def _endings(form: Form) -> list[Form]:
    word = form[0]
    case = "upper" if word.isupper() else "capital" if word[:1].isupper() else "lower"
    tail, word_class = word.lower()[-_LONGEST_ENDING:], form[1:2]
    return [*((case, tail[start:], *word_class) for start in range(len(tail) + 1)), word_class]
