"""What each earlier version of the model file can hold. These lists never change.

The newest version holds everything. Before anything is added to it, it must get such lists too.
"""

from collections.abc import Collection

from mutbl.language.conditions import rich_form
from mutbl.language.terms import compared_features, conditions_of, features_of
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stage import Stage
from mutbl.sections import VERSION

# Format 1 has them in this order, and later formats begin with them.
SETTINGS_1 = ["task", "format", "columns", "target", "tags", "initial", "initial tags", "seed"]
SETTINGS_1 += ["lexicon", "unknown tags", "restrict", "pairs in text", "order", "edges"]
SETTINGS_1 += ["prolog features"]
TABLES_1 = ["lexicon", "phrases", "clues", "word pairs"]
_FORMATS_1 = {"columns", "conllu", "slash", "text", "dialogue", "table"}
_ANNOTATORS_1 = {"column", "lexicon", "constant", "random", "tagger"}

_SETTINGS_2 = {*SETTINGS_1, "ascii draws", "given", "context", "numeric", "missing", "folds"}
_SETTINGS_2 |= {"spans", "all tags", "sentence marks"}
_TABLES_2 = {*TABLES_1, "trigrams", "weights", "outcomes", "fillers"}
_TABLES_2 |= {"lemmas", "gaps", "tokens", "ends", "splits"}
_TABLES_2 |= {f"automaton {name}" for name in ("head", "tags", "questions", "letters")}
_TABLES_2 |= {f"automaton {name}" for name in ("left", "right", "output", "choices")}
_FORMATS_2 = _FORMATS_1 | {"cg3", "jsonl", "vertical", "parallel"}
_ANNOTATORS_2 = _ANNOTATORS_1 | {"markov", "edits", "boundaries", "splits"}
_FEATURES_2 = {f"{affix}{size}" for affix in ("suffix", "prefix") for size in ("", 1, 2, 3, 4)}
_FEATURES_2 |= {"lower", "shape", "capital", "char", "seen_after", "seen_before", "phrase"}
_FEATURES_2 |= {"known", "likeliest", "second", "may_be", "close", "tags", "allowed"}
_FEATURES_2 |= {"delete_suffix", "delete_prefix", "add_suffix", "add_prefix"}
_FEATURES_2 |= {"word", "ngram", "text", "first", "first2", "last", "length", "change"}


def oldest_version(stage: Stage, settings: Collection[str], tables: Collection[str]) -> int:
    """Return the first format that can hold a stage with these settings and tables."""

    def fits(*allowed: Collection[str]) -> bool:
        used = settings, tables, [stage.layout.format], [initial]
        return all({*own} <= {*each} for own, each in zip(used, allowed, strict=True))

    if not isinstance(stage, RuleStage):
        return VERSION
    initial, rules = stage.initial.name, [*stage.unknown_word_rules, *stage.rules]
    if not fits(_SETTINGS_2, _TABLES_2, _FORMATS_2, _ANNOTATORS_2):
        return VERSION
    if stage.features.sets or any(map(rich_form, conditions_of(rules))):
        return VERSION
    others = {*features_of(rules)}.difference(_FEATURES_2, stage.features.offered)
    if any(map(stage.features.derived, others)):
        return VERSION
    has_new_rules = compared_features(rules) or stage.has_sets
    return 1 if fits(SETTINGS_1, TABLES_1, _FORMATS_1, _ANNOTATORS_1) and not has_new_rules else 2
