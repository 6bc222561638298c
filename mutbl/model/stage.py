"""A stage: one target's initial annotator, features and rules, and how they tag a text."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cache

from mutbl.applying.matcher import Change, Matcher
from mutbl.applying.tagged_text import Outline
from mutbl.apps.spans.fillers import filled_in
from mutbl.apps.spans.repair import SPELLING, Spelling
from mutbl.apps.tables.numeric import with_numbers
from mutbl.caching import cached_property
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import TAG, Cell, Columns
from mutbl.errors import InputError
from mutbl.features.available import Features
from mutbl.features.lookups import Statement, restricted
from mutbl.features.text import Text
from mutbl.initial import annotator_for
from mutbl.initial.annotator import Annotator
from mutbl.language.terms import Rule, keeps_sets
from mutbl.lexicon.probabilities import Probabilities
from mutbl.model.listing import Listing
from mutbl.model.probabilities import Outcomes, among, likeliest_of, paths_of, set_text, with_first
from mutbl.tools.transducer.tables import Automaton
from mutbl.tools.transducer.tagger import Tagger, tagger_for


@dataclass(frozen=True)
class Stage:
    """With `restrict`, a rule gives a known word only a tag that the lexicon lists for it.

    `folds` is the number that its rules were learnt with, if that is known. Its probabilities
    come from the lexicon's chain, or else from the `outcomes`. `spelling` mends its spans.

    With `all_tags` a token starts with every tag that it may have. A set of tags is given out as
    one text. An `automaton` stands in for the rules while they are those that it was made from.
    `marks` ended sentences in training, beside the usual ones.
    """

    task: str
    initial: Annotator
    features: Features
    order: str = "delayed"
    edges: bool = True
    restrict: bool = False
    rules: tuple[Rule, ...] = ()
    unknown_word_rules: tuple[Rule, ...] = ()
    folds: int | None = None
    spelling: Spelling | None = None
    all_tags: bool = False
    marks: tuple[str, ...] = ()
    outcomes: Outcomes | None = field(default=None, compare=False)
    automaton: Automaton | None = field(default=None, compare=False)

    @property
    def layout(self) -> Layout:
        return self.features.layout

    @property
    def name(self) -> str:
        return self.layout.target

    @property
    def cuts(self) -> bool:
        """Whether it cuts text into words, rather than tagging them."""
        return self.initial.layout is not None

    @property
    def values(self) -> Collection[str]:
        """The values that its target had in training."""
        return self.initial.values(self.features)

    @property
    def has_bare_spans(self) -> bool:
        """Whether a run of one bare type, such as LOC, counts as a span."""
        return self.task == "ner"

    @cached_property
    def has_sets(self) -> bool:
        """Whether a token may end with several tags, or none."""
        return self.all_tags or keeps_sets(self.rules)

    def listing(self, unknown_words: bool = False) -> Listing:
        if unknown_words:
            return Listing(self.unknown_word_rules, self.features, for_unknown_words=True)
        settings = self.order, self.edges, self.restrict, self.has_sets
        return Listing(self.rules, self.features, False, *settings, self.spelling is not None)

    def restricted(self, statements: Sequence[Statement]) -> list[Statement]:
        """Return rules or templates, with the restriction as one more condition if it is on."""
        return list(map(restricted, statements) if self.restrict else statements)

    def text(self, corpus: Corpus) -> Text:
        """Return a corpus as the stage sees it, with what its annotator offers."""
        if self.features.fillers:
            corpus = filled_in(corpus, self.features.fillers, self.needed)
        for name in self.initial.reads(self.features) if self.initial.offers else ():
            Text(corpus, self.features).column(name)
        return Text(self.initial.seen(with_numbers(corpus, self.features.numeric)), self.features)

    def tag(self, corpus: Corpus) -> list[str]:
        return self.initial.as_values(corpus, self._tag(self.text(corpus)))

    def history(self, corpus: Corpus) -> tuple[list[str], list[Change], list[Change]]:
        """Return the very first tags, what the unknown-word rules did, and what the rules did."""
        early, late = list[Change](), list[Change]()
        tags = self._tag(self.text(corpus), early, late)
        return _before(early + late, tags), early, late

    @property
    def has_probabilities(self) -> bool:
        return self.outcomes is not None or self.features.lexicon.chain is not None

    def probabilities(self, corpus: Corpus, most: int | None = None) -> list[Probabilities]:
        """Return for each token the `most` likely tags, or all of them. Its own tag is first."""
        if not self.has_probabilities:
            raise InputError(
                "this model has no probabilities, as it was imported or learnt by mutbl 1.0; "
                "learn it again, or add them with learn --start-from MODEL --max-rules 0"
            )
        text, changes = self.text(corpus), Outline()
        tags = self._tag(text, late=None if self.outcomes is None else changes)
        if self.outcomes is None:
            odds = text.posteriors
        else:
            by_rules = (change for change in changes if change.rule != SPELLING)
            paths = paths_of(_before(changes, tags), text.entries, by_rules, self.rules)
            odds = list(map(cache(self.outcomes.odds), paths))
        if self.initial.fills:
            values = self.initial.as_values(corpus, tags)
            pairs = zip(values, self.initial.odds_of_values(corpus, odds), strict=True)
            return [with_first(value, each, [*each], most) for value, each in pairs]
        known = self.features.tags
        if self.has_sets:
            odds = [among(known, each) for each in odds]
            tags = list(map(likeliest_of, tags, odds))
        return [with_first(*pair, known, most) for pair in zip(tags, odds, strict=True)]

    def _tag(
        self, text: Text, early: list[Change] | None = None, late: list[Change] | None = None
    ) -> list[str]:
        """Note what the unknown-word rules do in `early`, and what the rules do in `late`."""
        columns = text.columns(self.needed, self.edges)
        initial = annotator_for(text, self.initial)
        if self.all_tags:
            return self._tag_sets(columns, initial.tag_sets(text), text.corpus.lengths, late)
        tags = initial.tag(text)
        if self.unknown_word_rules:
            tokens, names = initial.unknown(text), self._early.columns.keys() - {TAG}
            cells = {name: [columns[name][token] for token in tokens] for name in names}
            self._early.apply_alone(tokens, cells, tags, early)
        if self.has_sets:
            return self._tag_sets(columns, tags, text.corpus.lengths, late)
        if late is None and self._automaton:
            tags = self._automaton.apply(columns, tags, text.corpus.lengths)
        else:
            tags = self._applier.apply(columns, tags, text.corpus.lengths, late)
        if self.spelling:
            self.spelling.apply(tags, text.corpus.lengths, late)
        return tags

    def _tag_sets(
        self,
        columns: Columns,
        first: Sequence[Cell],
        lengths: Sequence[int],
        changes: list[Change] | None,
    ) -> list[str]:
        tags = self._applier.apply_to_sets(columns, first, lengths, changes)
        if changes:
            changes[:] = (c._replace(old=set_text(c.old), new=set_text(c.new)) for c in changes)
        return list(map(cache(set_text), tags))

    @cached_property
    def _automaton(self) -> Tagger | None:
        return tagger_for(self.automaton, self.listing())

    @cached_property
    def needed(self) -> list[str]:
        """The columns, given or computed, that tagging reads."""
        read = [*self.initial.reads(self.features), *self._applier.columns, *self._early.columns]
        return [name for name in dict.fromkeys(read) if name != TAG]

    @cached_property
    def _applier(self) -> Matcher:
        features = self.features.with_tags(rule.target for rule in self.rules)
        return Matcher(self.restricted(self.rules), features.source, self.order, self.edges)

    @cached_property
    def _early(self) -> Matcher:
        return Matcher(self.unknown_word_rules, self.features.source, "delayed", edges=True)


def _before(changes: Sequence[Change], tags: Sequence[str]) -> list[str]:
    """Return the tags as they stood before the changes."""
    earlier = list(tags)
    for change in reversed(changes):
        earlier[change.token] = str(change.old)
    return earlier
