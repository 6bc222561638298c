"""The usual stage: an initial annotator, features and rules, and how they tag a text."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import ClassVar, Self

from mutbl.applying.matcher import Change, Matcher
from mutbl.applying.tagged_text import Outline
from mutbl.caching import cached_property
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import INIT, TAG, WORD, Cell, Columns
from mutbl.corpus.live import live_among
from mutbl.corpus.outputs import output_column
from mutbl.corpus.unicode import Spellings
from mutbl.errors import InputError, warn
from mutbl.features.available import Features
from mutbl.features.lookups import Statement, restricted
from mutbl.features.text import Text
from mutbl.features.user import PrologFeatures
from mutbl.initial.annotator import FIRST, Annotator, gives_probabilities
from mutbl.initial.column import FromColumn
from mutbl.initial.output import FromOutput
from mutbl.language.terms import Rule, keeps_sets, tests_of
from mutbl.lexicon.probabilities import Probabilities
from mutbl.model import rule_file
from mutbl.model.english import in_english
from mutbl.model.explanation import Explanation, stories
from mutbl.model.extensions import REPAIR, Application, Compiled, Extension
from mutbl.model.listing import Listing
from mutbl.model.outcomes import Outcomes, among, likeliest_of, paths_of, set_text, with_first
from mutbl.model.rule_lines import Comments
from mutbl.model.stage import Stage
from mutbl.sections import Contents, Written


@dataclass(frozen=True)
class RuleStage(Stage):
    """Rules correct the annotator's first tags.

    Attributes:
        restrict: A rule gives a known word only a tag that the lexicon lists for it.
        folds: How many its rules were learnt with, if that is known.
        all_tags: A token starts with every tag that it may have. A set is given out as one text.
        corrects: The first tags are another tool's output, and the annotator is a second opinion.
        outcomes: They give the probabilities if the annotator has none.
        comments: Those that a user wrote in its file, to be written there again.
        lines: Where in that file each rule began.
    """

    fixed_layout: ClassVar[Layout | None] = None  # for a kind that has tokens of its own

    task: str
    initial: Annotator
    features: Features
    order: str = "delayed"
    edges: bool = True
    restrict: bool = False
    rules: tuple[Rule, ...] = ()
    unknown_word_rules: tuple[Rule, ...] = ()
    folds: int | None = None
    all_tags: bool = False
    corrects: bool = False
    extensions: Mapping[str, Extension] = field(default_factory=dict)
    outcomes: Outcomes | None = field(default=None, compare=False)
    compiled: Compiled | None = field(default=None, compare=False)
    comments: Comments = field(default_factory=dict, compare=False)
    lines: Sequence[int] = field(default=(), compare=False)

    def tag(self, corpus: Corpus) -> list[str]:
        return self._tag(self.text(corpus))

    def text(self, corpus: Corpus) -> Text:
        """Return a corpus as the stage sees it, with the features that its annotator offers."""
        corpus = self.respelt(corpus)
        for extension in self.extensions.values():
            corpus = extension.prepare(corpus, self.needed)
        text = Text(corpus, self.features)
        first = {FIRST: self.output_tags(corpus)} if self.corrects else {}
        return text.with_columns({**self.initial.features(text), **first})

    def output_tags(self, corpus: Corpus) -> Sequence[str]:
        """Return the other tool's values as the rules know them."""
        if (column := output_column(self.name)) not in corpus.columns:
            raise InputError(
                f"{corpus.source}: the model corrects another tool's {self.name}, and lacks that "
                "tool's output; give it as the text to tag, or beside the truth with --correct"
            )
        return self.as_tags(replace(corpus, target=column))

    def respelt(self, corpus: Corpus) -> Corpus:
        """Return a corpus with its accents composed or not, as those of the stage are."""
        for values in corpus.columns.values():
            if not "".join(values).isascii():
                return self._spellings.respelt(corpus)
        return corpus

    def annotator_for(self, text: Text) -> Annotator:
        """A column called init is the initial state, unless training was told to pass it over."""
        if self.corrects:
            return FromOutput()
        is_new = text.has(INIT) and INIT not in self.layout.columns
        return FromColumn() if is_new and not self.initial.offers else self.initial

    def _tag(
        self, text: Text, early: list[Change] | None = None, late: list[Change] | None = None
    ) -> list[str]:
        """Note what the unknown-word rules do in `early`, and what the rules do in `late`."""
        columns, lengths = text.columns(self.needed, self.edges), text.corpus.lengths
        initial = self.annotator_for(text)
        if self.all_tags:
            return self._tag_sets(columns, initial.predict_sets(text), lengths, late)
        tags = initial.predict(text)
        if self.unknown_word_rules and initial.looks_up:
            tokens, names = text.unknown, self._early_matcher.columns.keys() - {TAG}
            for each in live_among({name: columns[name] for name in names}).values():
                raise each.refusal("an unknown-word rule")
            cells = {name: [columns[name][token] for token in tokens] for name in names}
            self._early_matcher.apply_alone(tokens, cells, tags, early)
        if self.has_sets:
            return self._tag_sets(columns, tags, lengths, late)
        if self.compiled and (live := live_among(columns)):
            warn(f"the feature {min(live)} reads the tags, so the automaton is not used")
            tags = self._matcher.apply(columns, tags, lengths, late)
        elif late is None:
            tags = self._application(columns, tags, lengths)
        else:
            tags = self._matcher.apply(columns, tags, lengths, late)
        for extension in self._repairs:
            extension.repair(tags, lengths, late)
        return tags

    def _tag_sets(
        self,
        columns: Columns,
        first: Sequence[Cell],
        lengths: Sequence[int],
        changes: list[Change] | None,
    ) -> list[str]:
        tags = self._matcher.apply_to_sets(columns, first, lengths, changes)
        if changes:
            changes[:] = (c._replace(old=set_text(c.old), new=set_text(c.new)) for c in changes)
        return list(map(cache(set_text), tags))

    def baseline(self, corpus: Corpus) -> list[str]:
        """Return what `tag` gives before any rule."""
        before = {name: each for name, each in self.extensions.items() if not each.repairs}
        return replace(self, rules=(), unknown_word_rules=(), extensions=before).tag(corpus)

    def history(self, corpus: Corpus) -> tuple[list[str], list[Change], list[Change]]:
        """Return the very first tags, what the unknown-word rules did, and what the rules did."""
        early, late = list[Change](), list[Change]()
        tags = self._tag(self.text(corpus), early, late)
        return _before(early + late, tags), early, late

    def origins(self, corpus: Corpus) -> list[str]:
        """Say for each token where its first tag, or its first set of tags, came from."""
        initial = self.annotator_for(text := self.text(corpus))
        if not (self.all_tags and initial.looks_up):
            return initial.origins(text)
        return [
            f"every tag that the lexicon lists for {word!r}"
            if listed
            else "not in the lexicon; every tag that the guess finds possible"
            for word, listed in zip(text.guess.words, text.entries, strict=True)
        ]

    def explain(self, corpus: Corpus) -> Explanation:
        return Explanation(stories(self, corpus))

    @property
    def has_probabilities(self) -> bool:
        return self.outcomes is not None or gives_probabilities(self.initial, self.features)

    def probabilities(self, corpus: Corpus, most: int | None = None) -> list[Probabilities]:
        """Return for each token the `most` likely tags, or all of them. Its own tag is first."""
        (tags, found), known = self.tags_and_probabilities(corpus), self.features.tags
        if self.has_sets:
            found = [among(known, each) for each in found]
            tags = list(map(likeliest_of, tags, found))
        return [with_first(*pair, known, most) for pair in zip(tags, found, strict=True)]

    def tags_and_probabilities(self, corpus: Corpus) -> tuple[list[str], list[Probabilities]]:
        """Return the tags that the rules give, and a second opinion on each."""
        if not self.has_probabilities:
            raise InputError(
                "this model has no probabilities, as it was imported or learnt by mutbl 1.0; "
                "learn it again, or add them with learn --start-from MODEL --max-rules 0"
            )
        text, changes = self.text(corpus), Outline()
        if self.outcomes is None:
            return self._tag(text), self.initial.predict_proba(text)
        tags = self._tag(text, late=changes)
        by_rules = (change for change in changes if change.rule != REPAIR)
        paths = paths_of(_before(changes, tags), text.entries, by_rules, self.rules)
        found = list(map(cache(self.outcomes.probabilities), paths))
        for extension in self.extensions.values():
            found = extension.refine(text, found)
        return tags, found

    @property
    def layout(self) -> Layout:
        return self.features.layout

    @property
    def values(self) -> Collection[str]:
        """The values that its target had in training."""
        return self.features.tags

    @property
    def known_words(self) -> Collection[str]:
        lexicon = self.features.lexicon
        return lexicon.vocabulary.tags if lexicon.column == WORD else ()

    @property
    def has_bare_spans(self) -> bool:
        """Whether a run of one bare type, such as LOC, counts as a span."""
        return self.task == "ner"

    @cached_property
    def has_sets(self) -> bool:
        """Whether a token may end with several tags, or none."""
        return self.all_tags or keeps_sets(self.rules)

    @cached_property
    def needed(self) -> list[str]:
        """The columns, given or computed, that tagging reads."""
        read = (
            *self.initial.reads(self.features),
            *self._matcher.columns,
            *self._early_matcher.columns,
        )
        return [name for name in dict.fromkeys(read) if name != TAG]

    def as_tags(self, corpus: Corpus) -> Sequence[str]:
        """Return the true tags as the rules know them. For most kinds they are the target."""
        return corpus.columns[corpus.target or ""]

    def examples(self, corpus: Corpus) -> Corpus:
        """Return a tagged corpus as the tokens that this kind of stage tags."""
        for extension in self.extensions.values():
            corpus = extension.examples(corpus, self.values)
        return corpus

    def in_english(self, rule: Rule) -> str:
        return in_english(rule, self.features)

    def listing(self, unknown_words: bool = False) -> Listing:
        if unknown_words:
            return Listing(self.unknown_word_rules, self.features, self.in_english, True)
        settings = self.order, self.edges, self.restrict, self.has_sets, bool(self._repairs)
        return Listing(self.rules, self.features, self.in_english, False, *settings)

    def restricted(self, statements: Sequence[Statement]) -> list[Statement]:
        """Return rules or templates, with the restriction as one more condition if it is on."""
        return list(map(restricted, statements) if self.restrict else statements)

    def extended(self, name: str, extension: Extension | None) -> Self:
        """Return the stage with one more extension, if there is one."""
        return replace(self, extensions={**self.extensions, name: extension}) if extension else self

    def with_user_code(self, code: PrologFeatures | None) -> Self:
        """Return the stage with a user's Prolog, whose features any rule may then read."""
        rules = [*self.unknown_word_rules, *self.rules]
        return replace(self, features=self.features.with_user_code(code, rules))

    def check(self, source: str) -> None:
        """Refuse rules that read unknown features. Warn of slips, and of a stale automaton."""
        rule_file.check(self, source)

    def save(self) -> Written:
        return rule_file.save(self)

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        return rule_file.load(cls, file, layout)

    @cached_property
    def _spellings(self) -> Spellings:
        rules = *self.unknown_word_rules, *self.rules
        terms = (term for test in tests_of(rules) for term in test.terms or [str(test.value)])
        tested = (term for term in terms if isinstance(term, str))
        return Spellings([*self.known_words, *self.features.lexicon.entries, *tested])

    @cached_property
    def _matcher(self) -> Matcher:
        features = self.features.with_tags(rule.target for rule in self.rules)
        return Matcher(self.restricted(self.rules), features.source, self.order, self.edges)

    @cached_property
    def _early_matcher(self) -> Matcher:
        return Matcher(self.unknown_word_rules, self.features.source, "delayed", edges=True)

    @cached_property
    def _application(self) -> Application:
        if self.compiled and self.compiled.fits(self.listing()):
            return self.compiled.application(self.listing())
        return self._matcher.apply

    @cached_property
    def _repairs(self) -> list[Extension]:
        return [each for each in self.extensions.values() if each.repairs]


def _before(changes: Sequence[Change], tags: Sequence[str]) -> list[str]:
    """Return the tags as they stood before the changes."""
    earlier = list(tags)
    for change in reversed(changes):
        earlier[change.token] = str(change.old)
    return earlier
