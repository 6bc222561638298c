"""The lexicon: the tags of known words, and a guess for the others."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple, Protocol, Self

from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.lexicon.dictionary import Dictionary
from mutbl.lexicon.probabilities import Choices, Probabilities, choices
from mutbl.lexicon.vocabulary import Tags, Vocabulary
from mutbl.registry import service
from mutbl.sections import Contents, Written, are_texts, cells_of, row_line

LEARNT = "learnt"  # as a way to guess unknown words: by logistic regression
ENDINGS = "endings"  # and by tables of affixes, as --no-weights does
PHRASE = "phrase"  # the feature that needs a gazetteer
REMEMBERED = 50_000  # words
EDITED = 0.05  # the share of a lexicon that may differ from what its text gives


class Guesser(Protocol):
    """Guesses the tags of a word that the lexicon lacks."""

    def guess(self, word: str, known: Vocabulary) -> Tags: ...

    def origin(self, word: str) -> str: ...

    def joined(self, other: Self) -> Self: ...

    def lines(self) -> Iterator[str]: ...


class Gazetteer(Protocol):
    """Gives each token its tag in the known phrase that covers it."""

    def column(self, words: Sequence[str], lengths: Iterable[int]) -> list[str]: ...

    def joined(self, other: Self) -> Self: ...

    def lines(self) -> Iterator[str]: ...


class LexiconSettings(NamedTuple):
    """How a lexicon of one column is made. `unknown_words` is the option of that name.

    Logistic regression may read a token's `context`, which then names the further columns that it
    reads. If the lexicon is `chained`, a token's likeliest tags come from a trigram model too.
    """

    column: str
    unknown_words: str = "commonest"
    with_phrases: bool = False
    context: tuple[str, ...] | None = None
    chained: bool = False


@dataclass(frozen=True)
class Lexicon:
    """The tags of each value of `column`, the likeliest first.

    The `guesser` guesses for any other value. Without one, `fallback` has the tag for a value that
    starts with a capital, and the tag for the rest. The `dictionary` has the tags that a user's
    word list allows. They are kept apart from the entries, which come from running text.
    """

    has_probabilities: ClassVar[bool] = False

    column: str
    entries: Mapping[str, Tags]
    fallback: tuple[str, str]
    guesser: Guesser | None = None
    gazetteer: Gazetteer | None = None
    dictionary: Dictionary = field(default_factory=dict)

    @classmethod
    def load(cls, file: Contents, inputs: Sequence[str], chained: bool) -> "Lexicon":
        column = file.setting("lexicon", lambda name: name is None or (name and name in inputs))
        tags = file.setting("unknown tags", lambda t: are_texts(t) and (len(t) == 2 or not column))
        guesser = service("naive Bayes").read(file.section("clues")) if file.has("clues") else None
        gazetteer = (
            service("gazetteer").read(file.section("phrases")) if file.has("phrases") else None
        )
        form = "a word and its tags, on one line for each word"
        texts, listed = (file.section(name).keyed(form) for name in ("lexicon", "dictionary"))
        if column is None:
            return NO_LEXICON
        if not texts:
            raise file.lack(
                "lexicon", "the settings name a lexicon, but [lexicon] is missing or empty"
            )
        return cls(column, {}, tuple(tags), guesser, gazetteer, _tags_in(listed))._with_entries(
            texts
        )

    def _with_entries(self, texts: Mapping[str, str]) -> "Lexicon":
        """Return the lexicon with the entry of each word, which is given as it stands in a file."""
        return replace(self, entries=_tags_in(texts))

    def save(self) -> Written:
        return {
            "lexicon": self.column or None,
            "unknown tags": self.fallback if self.column else [],
            "[lexicon]": self._entry_lines(),
            "[dictionary]": (row_line(w, *tags) for w, tags in sorted(self.dictionary.items())),
            "[phrases]": self.gazetteer.lines() if self.gazetteer else (),
            "[clues]": self.guesser.lines() if self.guesser else (),
        }

    def _entry_lines(self) -> Iterator[str]:
        return (row_line(word, *tags) for word, tags in sorted(self.entries.items()))

    @property
    def settings(self) -> LexiconSettings:
        """Those that it was made with, as far as they show."""
        way = "clues" if self.guesser else "rules" if len(set(self.fallback)) > 1 else "commonest"
        return LexiconSettings(self.column, way, self.gazetteer is not None)

    @property
    def columns(self) -> list[str]:
        """The columns that it reads."""
        return [self.column]

    @property
    def weighs_context(self) -> bool:
        """Whether a token's choices depend on more than its word."""
        return False

    @property
    def guesses_slowly(self) -> bool:
        """Whether jobs should share the guessing, and features should read its result just once."""
        return self.weighs_context

    @property
    def tags(self) -> set[str]:
        """Those that it lists for some word."""
        return set().union(*{*self.entries.values(), *self.dictionary.values()})

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """The words of the text and of the dictionary. Of a word in both, the text knows more."""
        return Vocabulary({**self.dictionary, **self.entries} if self.dictionary else self.entries)

    @property
    def listed(self) -> Callable[[str, Tags], Tags]:
        """The function from a word, and a default, to its tags in the text and the dictionary."""
        return self._listed if self.dictionary else self.entries.get

    def _listed(self, word: str, default: Tags) -> Tags:
        tags = *self.entries.get(word, ()), *self.dictionary.get(word, ())
        return tuple(dict.fromkeys(tags)) or default

    def guess(self, corpus: Corpus) -> "Guess":
        return Guess(self, corpus)

    @cached_property
    def choices(self) -> Callable[[str], Choices]:
        """The function from a word to the tags that it may have, whatever its context."""
        return lru_cache(REMEMBERED)(self._choices)

    def _choices(self, word: str) -> Choices:
        tags = self.listed(word, ()) or self.guessed_tags(word)
        if word in self.dictionary and word not in self.entries:
            guessed = [tag for tag in self.guessed_tags(word) if tag in tags]
            tags = tuple(dict.fromkeys([*guessed, *tags]))
        return choices(tags, tags)

    def guessed_tags(self, word: str) -> Tags:
        if self.guesser:
            return self.guesser.guess(word, self.vocabulary)
        return (self.fallback[0 if word[:1].isupper() else 1],)

    def origin(self, word: str) -> str:
        """Say in words where the first of a word's choices comes from."""
        if word in self.entries:
            return f"the lexicon's likeliest tag for {word!r}"
        if word in self.dictionary:
            return f"the likeliest of the dictionary's tags for {word!r}"
        if self.guesser:
            return f"not in the lexicon; {self.guesser.origin(word)}"
        if self.fallback[0] == self.fallback[1]:
            return "not in the lexicon; the tag for anything unknown"
        having = "with" if word[:1].isupper() else "without"
        return f"not in the lexicon; the tag for an unknown word {having} a capital"

    def edited(self, entries: Mapping[str, Tags]) -> "Lexicon":
        """Return the lexicon with these entries in place of its own."""
        return replace(self, entries={**self.entries, **entries})

    def edits_beside(self, other: "Lexicon") -> dict[str, Tags]:
        """Return the entries that cannot have come from the text of the other lexicon."""
        entries = self.entries.items()
        return {word: tags for word, tags in entries if {*tags} - {*other.entries.get(word, ())}}

    def is_within(self, other: "Lexicon") -> bool:
        """Tell whether the other lexicon's text seems to include the text of this one."""
        return len(self.edits_beside(other)) <= EDITED * len(self.entries)

    def joined(self, other: "Lexicon") -> "Lexicon":
        """Add the lexicon of another text. There are no counts, so a word's new tags come last."""
        entries = {
            word: tuple(dict.fromkeys((*self.entries.get(word, ()), *tags)))
            for word, tags in other.entries.items()
        }
        guesser, gazetteer = self.guesser, self.gazetteer
        if guesser and other.guesser:
            guesser = guesser.joined(other.guesser)
        if gazetteer and other.gazetteer:
            gazetteer = gazetteer.joined(other.gazetteer)
        entries = {**self.entries, **entries}
        return replace(self, entries=entries, guesser=guesser, gazetteer=gazetteer)

    def __getstate__(self) -> dict[str, Any]:
        """A copy or a pickle leaves behind what has been worked out for words."""
        return {each.name: getattr(self, each.name) for each in fields(self)}


NO_LEXICON = Lexicon("", {}, ("", ""))


def _tags_in(texts: Mapping[str, str]) -> dict[str, Tags]:
    """Return the tags in the text of each word's entry. Equal entries are read only once."""
    tags = {text: tuple(dict.fromkeys(cells_of(text))) for text in set(texts.values())}
    return {word: tags[text] for word, text in texts.items()}


class Guess:
    """What a lexicon makes of the tokens of one text. Each list has an item for every token."""

    def __init__(self, lexicon: Lexicon, corpus: Corpus) -> None:
        self.lexicon, self.corpus, self.words = lexicon, corpus, corpus.columns[lexicon.column]

    def choices(self) -> list[Choices]:
        return list(map(self.lexicon.choices, self.words))

    def probabilities(self) -> list[Probabilities]:
        """Only a lexicon that `has_probabilities` can give them."""
        raise NotImplementedError

    def origins(self) -> list[str]:
        """Say for each token why the first of its choices is that."""
        return list(map(self.lexicon.origin, self.words))
