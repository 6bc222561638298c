"""Reading a model from the four files of Brill's own tagger."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from mutbl.corpus import Layout
from mutbl.corpus.data import TAG, WORD
from mutbl.errors import error_at
from mutbl.features.available import Features
from mutbl.features.pairs import WordPairs
from mutbl.files import StrPath, read_text
from mutbl.initial.likeliest import Likeliest
from mutbl.language.terms import Rule
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.vocabulary import LONGEST_AFFIX, Tags
from mutbl.model.model import Model
from mutbl.model.rule_stage import RuleStage
from mutbl.tools.notations.brill import AFFIX_TESTS, contextual_rule, lexical_rule

_PROPER_NOUN, _COMMON_NOUN = "NNP", "NN"


def import_brill(folder: StrPath) -> Model:
    """Read the LEXICON, LEXICALRULEFILE, CONTEXTUALRULEFILE and BIGRAMS of Brill's tagger."""
    folder = Path(folder)
    entries: dict[str, Tags] = {}
    for _, (word, *tags) in _rows(folder / "LEXICON", "a word and its tags"):
        entries[word] = tuple(dict.fromkeys([*entries.get(word, ()), *tags]))
    pairs = _rows(folder / "BIGRAMS", "two words") if (folder / "BIGRAMS").exists() else ()
    rules = tuple(_rules(folder / "CONTEXTUALRULEFILE", contextual_rule))
    unknown_word_rules = tuple(_rules(folder / "LEXICALRULEFILE", lexical_rule))
    features = Features(
        Layout("slash", (WORD, TAG), TAG),
        tuple(sorted({tag for tags in entries.values() for tag in tags})),
        Lexicon(WORD, entries, (_PROPER_NOUN, _COMMON_NOUN)),
        WordPairs(tuple(sorted({(row[0], row[1]) for _, row in pairs})), in_text=False),
    )
    settings = "left-to-right", True, True  # the order, the edges and the restriction
    return Model(RuleStage("brill", Likeliest(), features, *settings, rules, unknown_word_rules))


def _rows(path: Path, wanted: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(read_text(path).split("\n"), 1):
        fields = [field for field in line.replace("\t", " ").split(" ") if field]
        if len(fields) == 1:
            raise error_at(str(path), number, f"expected {wanted}")
        if fields:
            yield number, fields


def _rules(path: Path, parse: Callable[[Sequence[str]], Rule | None]) -> Iterator[Rule]:
    for number, fields in _rows(path, "a rule"):
        rule = parse(fields)
        if rule is None:
            raise error_at(str(path), number, f"not a rule of Brill's: {' '.join(fields)[:80]}")
        test = rule.conditions[0].test
        if test.feature in AFFIX_TESTS.values() and len(str(test.value)) > LONGEST_AFFIX:
            raise error_at(str(path), number, f"an affix has at most {LONGEST_AFFIX} characters")
        if rule.source != rule.target:  # such a rule changes nothing, and our language has none
            yield rule
