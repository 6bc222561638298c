"""Applying rules to text, without Prolog.

It works on sets of positions, as prolog/matching.pl does. A rule is a few shifts and ands, whether
the text is one sentence or a thousand.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from mutbl.applying.bitsets import anywhere, nearest
from mutbl.applying.compiled_rules import CompiledRule, CompiledRules
from mutbl.applying.sieve import Sieve
from mutbl.applying.tagged_text import Change as Change
from mutbl.applying.tagged_text import TaggedText
from mutbl.caching import cached_property
from mutbl.corpus.data import Cell, Columns, each_value
from mutbl.corpus.live import LiveColumn, live_among
from mutbl.errors import InputError
from mutbl.language.terms import REPLACE, Rule, features_of, tag_set

# The sieve starts again after each change, so it pays only for a short sentence or many rules.
_SHORT, _RULES_A_TOKEN = 60, 5


class Matcher(CompiledRules):
    """A list of rules, ready to be applied. It keeps nothing of one text for the next."""

    def apply(
        self,
        columns: Columns,
        tags: Sequence[str],
        lengths: Sequence[int],
        changes: list[Change] | None = None,
    ) -> list[str]:
        """Return each token's one tag after the rules. Add what they did to `changes`, if given."""
        if self._for_sets:
            raise InputError(f"a token has one tag here, so this cannot apply: {self._for_sets[0]}")
        return cast("list[str]", self._run(columns, tags, lengths, changes))

    def apply_to_sets(
        self,
        columns: Columns,
        tags: Sequence[Cell],
        lengths: Sequence[int],
        changes: list[Change] | None = None,
    ) -> list[Cell]:
        """The same where a token may hold a tuple of tags. Those that stay keep their order."""
        plain = {cell: tag_set(each_value(cell)) for cell in set(tags)}
        return self._run(columns, list(map(plain.__getitem__, tags)), lengths, changes)

    def apply_alone(
        self,
        tokens: Sequence[int],
        cells: Columns,
        tags: list[str],
        changes: list[Change] | None = None,
    ) -> None:
        """Change the tags of some tokens, each as a sentence of its own. `cells` are theirs."""
        log: list[Change] | None = None if changes is None else []
        new = self.apply(cells, [tags[token] for token in tokens], [1] * len(tokens), log)
        for token, tag in zip(tokens, new, strict=True):
            tags[token] = tag
        if changes is not None and log:
            changes += [change._replace(token=tokens[change.token]) for change in log]

    def _run(
        self,
        columns: Columns,
        tags: Sequence[Cell],
        lengths: Sequence[int],
        changes: list[Change] | None,
    ) -> list[Cell]:
        patterns, fixed = 0, list[int]()
        if live := live_among(columns):
            columns = {**columns, **dict.fromkeys(live, [()] * len(tags))}
        elif len(lengths) == 1 and len(tags) <= max(_SHORT, len(self.rules) / _RULES_A_TOKEN):
            sieve, tags = self._sieve, list(tags)
            fixed = sieve.fixed_masks(columns, len(tags))
            patterns = sieve.apply(fixed, tags) if changes is None else sieve.survivors(fixed, tags)
            if not patterns:
                return tags
        text = TaggedText(self, columns, tags, lengths, changes)
        sets = text.sets
        rules = self._renewing(live, text, lengths) if live else self.rules
        for rule in self._sifted(patterns, fixed, text) if patterns else rules:
            if sets[rule.guard] and (where := sets[rule.source]):
                for slot, offsets, stop in rule.checks:
                    if stop == slot:
                        where &= anywhere(sets[slot], offsets)
                    else:
                        where &= nearest(sets[slot], sets[stop], offsets)
                    if not where:
                        break
                else:
                    for check in rule.further:
                        where = where and text.narrowed(where, check)
                    if where := where & ~sets[rule.spared]:
                        text.change(rule, where)
        return text.result()

    def _renewing(
        self, live: Mapping[str, LiveColumn], text: TaggedText, lengths: Sequence[int]
    ) -> Iterator[CompiledRule]:
        """Yield each rule once the live columns that it reads agree with the tags."""
        clocks: dict[str, int] = {}
        for rule in self.rules:
            for name in (self._sources[each].column for each in features_of([rule.original])):
                if name in live and text.sets[rule.source] and clocks.get(name) != text.clock:
                    text.set_column(name, live[name].at(text.result()), lengths)
                    clocks[name] = text.clock
            yield rule

    def _sifted(self, patterns: int, fixed: list[int], text: TaggedText) -> Iterator[CompiledRule]:
        """Yield in order the rules that pass the sieve. A change may let later ones pass."""
        clock, last = text.clock, None
        while patterns:
            first = patterns & -patterns
            if (rule := self._sieve.rules[first.bit_length() - 1]) is not last:
                yield (last := rule)
            if clock != text.clock:
                clock, patterns = text.clock, self._sieve.survivors(fixed, text.result())
            patterns &= -first << 1

    @cached_property
    def _sieve(self) -> Sieve:
        return Sieve(self)

    @cached_property
    def _for_sets(self) -> list[Rule]:
        return [rule.original for rule in self.rules if rule.original.action != REPLACE]
