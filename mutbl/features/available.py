"""The features that one stage's rules may read: its columns, the derived ones, and the user's."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from mutbl.caching import cached_property
from mutbl.corpus import Layout
from mutbl.corpus.data import SPEAKER, TAG, UTTERANCE, WORD, each_value
from mutbl.errors import InputError
from mutbl.features.feature import LEXICON, Feature, Knowledge, Source
from mutbl.features.pairs import WordPairs
from mutbl.features.user import PrologFeatures
from mutbl.features.words import OF_PAIRS
from mutbl.language.conditions import Attribute
from mutbl.language.named_sets import Sets
from mutbl.language.terms import Rule, Scope, Template, conditions_of, features_of, tests_of
from mutbl.lexicon.lexicon import Lexicon
from mutbl.registry import Registry
from mutbl.sections import Contents, Written, are_texts, is_bool, row_line

CHOICES = "\0"  # the column of each token's choices, under a name that no other can have

_COLUMN_ENGLISH = {TAG: "is tagged {}", WORD: "is {}", SPEAKER: "is spoken by {}"}

# A user's predicate hides these in a handwritten rule. The other built-in features are older than
# that possibility, and a stored rule must go on reading them.
_GIVING_WAY = "rival", "plausible", "possible"

# The richer kinds of lexicon, by a section of the model file that calls for each.
_LEXICONS = Registry[type[Lexicon]]("lexicons")


@cache
def derived_features() -> dict[str, Feature]:
    """Return every registered feature by its name."""
    groups = Registry[Mapping[str, Feature]]("features").values()
    return {name: feature for group in groups for name, feature in group.items()}


@dataclass(frozen=True)
class Features(Knowledge):
    """Only `user_code` can compute the features in `user_names`.

    The initial annotator computes those that are `offered`, each of which has its English here.
    The `sets` of values are those that the user has named in the model.
    """

    user_names: tuple[str, ...] = ()
    user_code: PrologFeatures | None = field(default=None, compare=False)
    offered: Mapping[str, str | Mapping[str, str]] = field(default_factory=dict, compare=False)
    sets: Sets = field(default_factory=dict, compare=False)

    @classmethod
    def load(cls, file: Contents, layout: Layout, chained: bool) -> "Features":
        rows = file.section("word pairs").rows(lambda row: len(row) == 2, "two words")
        pairs = WordPairs(tuple((a, b) for a, b in rows), file.setting("pairs in text", is_bool))
        tags, names = (tuple(file.setting(name, are_texts)) for name in ("tags", "prolog features"))
        kind = next((_LEXICONS[name] for name in _LEXICONS if file.has(name)), Lexicon)
        return cls(layout, tags, kind.load(file, layout.inputs, chained), pairs, names)

    def save(self, rules: Sequence[Rule]) -> Written:
        return {
            **self.lexicon.save(),
            "tags": self.tags,
            "pairs in text": self.pairs.in_text,
            "prolog features": self.trimmed(rules).user_names,
            "[word pairs]": (row_line(*pair) for pair in self.pairs.pairs),
        }

    def trimmed(self, rules: Sequence[Rule], templates: Sequence[Template] = ()) -> "Features":
        """Drop the user's features and the word pairs that no rule asks about.

        The pairs stay if the templates read them, since more rules may be learnt.
        """
        tests = [test for test in tests_of(rules) if test.feature in OF_PAIRS]
        named = {term for test in tests for term in test.terms}
        pairs = tuple(pair for pair in self.pairs.pairs if not named.isdisjoint(pair))
        if OF_PAIRS.keys() & features_of(templates) or not all(test.terms for test in tests):
            pairs = self.pairs.pairs
        names = tuple(filter(features_of(rules).__contains__, self.user_names))
        return replace(self, pairs=replace(self.pairs, pairs=pairs), user_names=names)

    def with_tags(self, tags: Iterable[str]) -> "Features":
        return replace(self, tags=tuple(sorted({*self.tags, *tags})))

    def with_user_code(self, code: PrologFeatures | None, rules: Sequence[Rule]) -> "Features":
        """Return the features with those of a user's predicates that the rules read."""
        learnt = features_of(rule for rule in rules if rule.template)
        free = {name for name in _GIVING_WAY if self.derived(name) and name not in learnt}
        new = {*features_of(rules)} - ({*self.names} - free)
        names = sorted(new & code.names) if code else []
        return replace(self, user_code=code, user_names=(*self.user_names, *names))

    def with_sets(self, sets: Sets) -> "Features":
        return replace(self, sets={**self.sets, **sets}) if sets else self

    @cached_property
    def word_column(self) -> str:
        """The column that best stands for a token when it is shown."""
        inputs = self.layout.inputs
        return next((name for name in (WORD, UTTERANCE) if name in inputs), inputs[0])

    @property
    def names(self) -> list[str]:
        needs = (*self.layout.inputs, *[LEXICON] * bool(self.lexicon.column))
        derived = (name for name, feature in derived_features().items() if feature.needs in needs)
        return [*derived, *self.layout.inputs, *self.offered, *self.user_names]

    @property
    def scope(self) -> Scope:
        """The names for reading rules. They include the features of a lexicon yet to be made."""
        names = {*self.names, *self.looked_up(derived_features())}
        return Scope(self.layout.target, names, self.sets)

    def derived(self, name: str) -> Feature | None:
        """Return the derived feature of a name, unless a column or the user's feature hides it."""
        if name in self.layout.inputs or name in self.user_names:
            return None
        if isinstance(name, Attribute) and name.column in self.layout.inputs:
            return _attribute(name)
        return derived_features().get(name)

    def looked_up(self, names: Iterable[str]) -> list[str]:
        """Return those of the features that need the lexicon."""
        return [name for name in names if (each := self.derived(name)) and each.needs == LEXICON]

    def source(self, name: str) -> Source:
        """Return where a feature is found. One that needs context is a column of its own."""
        feature = self.derived(name)
        if feature and (of_choices := feature.of_choices):
            if self.lexicon.guesses_slowly:
                return Source(CHOICES, of_choices)
            return Source(self.lexicon.column, lambda word: of_choices(self.lexicon.choices(word)))
        if feature and feature.of_value:
            return Source(self.needs(name), partial(feature.of_value, self), feature.is_word)
        return Source(name, is_word=name == WORD)

    def needs(self, name: str) -> str:
        """Return the column of the corpus that a feature comes from."""
        feature = self.derived(name)
        return (feature.needs or self.lexicon.column) if feature else name

    def english(self, name: str, value: str) -> str | None:
        """Return what a value says of a token, with {} for it, if the feature has a phrase."""
        feature = None if name in self.layout.inputs else derived_features().get(name)
        english = feature.english if feature else self.offered.get(name, _COLUMN_ENGLISH.get(name))
        return english if english is None or isinstance(english, str) else english.get(value)

    def values_near(self, name: str, value: str) -> Collection[str] | None:
        """Return the values that a feature can have, as `Feature.values_near` does, if known."""
        feature = self.derived(name)
        if feature and feature.values_near:
            return each_value(feature.values_near(self, value))
        english = feature.english if feature else self.offered.get(name, "")
        return None if isinstance(english, str) else english

    def check(self, statements: Iterable[Rule | Template]) -> None:
        """Raise an error that points at the first condition that names no feature."""
        names = {TAG, *self.names}
        for condition in conditions_of(statements):
            for name in (name for name in condition.features if name not in names):
                if isinstance(name, Attribute) and name.column in (TAG, *self.layout.inputs):
                    continue
                message = self._no_such_feature(name)
                raise condition.place.error(message) if condition.place else InputError(message)

    def _no_such_feature(self, name: str) -> str:
        from difflib import get_close_matches

        if isinstance(name, Attribute):
            columns = ",".join(self.layout.columns)
            return f"the corpus has no column {name.column} for {name}; its columns are {columns}"
        if name == self.layout.target:
            return f"{name} is the target column, which rules and templates call {TAG}"
        source, close = self.needs(name), get_close_matches(name, self.names, n=1)
        lack = f"feature {name}" + (f" (did you mean {close[0]}?)" if close else "")
        remedy = "" if close or source != name else ". A feature in Prolog needs --prolog"
        if source not in (name, LEXICON):
            lack = f"column {source}, which {name} comes from"
            remedy = f". The word itself is {WORD}" * (name == "word" and WORD in self.names)
        return f"the corpus has no {lack}; its columns are {','.join(self.layout.columns)}" + remedy


def _attribute(name: Attribute) -> Feature:
    return Feature(
        name.column,
        f"has {name.key} {{}}",
        of_value=lambda _, cell: name.values_in(cell),
        values_near=lambda _, value: name.values_in(f"{name.key}={value}"),
    )
