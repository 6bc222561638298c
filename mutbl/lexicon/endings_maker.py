"""Making the lexicons of --no-weights. A fold's tables are the whole text's, less its own words."""

from collections import defaultdict
from collections.abc import Mapping

from mutbl.caching import cached_property
from mutbl.lexicon.affixes import Affixes, Row, Stems, rows_of
from mutbl.lexicon.counts import descending
from mutbl.lexicon.endings import EndingsLexicon
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.maker import ByWord, LexiconMaker, updated
from mutbl.lexicon.vocabulary import RARE, Tags


class EndingsMaker(LexiconMaker):
    def _lexicon(self, without: range, left: ByWord) -> Lexicon:
        return EndingsLexicon(
            **super()._lexicon(without, left).__getstate__(),
            counts=updated(self._counts, left, descending),
            affixes=self._affixes(left),
        )

    def _affixes(self, left: ByWord) -> Affixes:
        """Return the tables for when some words have only the counts that are `left`."""
        changed: dict[Row, dict[str, int]] = {}
        for word, counts in left.items():
            old, new = _rare_tags(self._all[word]), _rare_tags(counts)
            steps = [(tag, -1) for tag in old if tag not in new]
            steps += [(tag, 1) for tag in new if tag not in old]
            for row in self._rows[word] if steps else ():
                if (seen := changed.get(row)) is None:
                    seen = changed[row] = dict(self._table.get(row, ()))
                for tag, step in steps:
                    seen[tag] = seen.get(tag, 0) + step
        table = dict(self._table)
        for row, seen in changed.items():
            if any(seen.values()):
                table[row] = {tag: count for tag, count in seen.items() if count}
            else:
                table.pop(row, None)
        return Affixes(table)

    @cached_property
    def _rows(self) -> Mapping[str, list[Row]]:
        stems = Stems({**self.dictionary, **self._entries})
        return {word: rows_of(word, stems) for word in (*self._all, *self._examples)}

    @cached_property
    def _table(self) -> Mapping[Row, Mapping[str, int]]:
        table = defaultdict[Row, dict[str, int]](dict)
        rare = {word: _rare_tags(counts) for word, counts in self._all.items()}
        for word, tags in {**rare, **self._examples}.items():
            for tag in tags:
                for seen in map(table.__getitem__, self._rows[word]):
                    seen[tag] = seen.get(tag, 0) + 1
        return table


def _rare_tags(counts: Mapping[str, int]) -> Tags:
    return tuple(counts) if sum(counts.values()) <= RARE else ()
