"""A model's pickle: the text of its file, and what that cannot hold.

Pickles of version 1.0.0 name inner classes that are gone. Importing this module, as loading any
model's pickle does, puts stand-ins under those names.
"""

import sys
from collections import namedtuple
from collections.abc import Iterable, Sequence
from dataclasses import replace
from types import ModuleType, SimpleNamespace
from typing import Any

from mutbl.features.available import Features
from mutbl.features.pairs import WordPairs
from mutbl.features.user import PrologFeatures
from mutbl.initial.annotator import ANNOTATORS
from mutbl.initial.tagger import Tagger, with_tagger
from mutbl.lexicon.lexicon import NO_LEXICON, Lexicon
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stage import Stage
from mutbl.model.storage import model_text, parse_model
from mutbl.registry import service

_GONE = {
    "mutbl.engine.user_features": ["PrologFeatures"],
    "mutbl.model.guesser": ["Guesser"],
    "mutbl.model.initial": ["Initial"],
    "mutbl.model.lexicon": ["Lexicon"],
    "mutbl.model.neighbours": ["Neighbours"],
    "mutbl.model.phrases": ["Phrases"],
    "mutbl.model.pipeline": ["Pipeline"],
    "mutbl.model.vocabulary": ["Vocabulary"],
}
_Clue = namedtuple("_Clue", ["kind", "name", "value"])
for _module, _classes in _GONE.items():
    sys.modules[_module] = ModuleType(_module)
    vars(sys.modules[_module]).update(dict.fromkeys(_classes, SimpleNamespace), Clue=_Clue)


def state_of(stages: Sequence[Stage]) -> dict[str, Any]:
    """Only a lone stage can start from another tagger, and all share any Prolog code."""
    ruled = [each for each in stages if isinstance(each, RuleStage)]
    code = next(filter(None, (each.features.user_code for each in ruled)), None)
    return {
        "text": model_text(*stages),
        "tagger": getattr(ruled[0].initial, "tagger", None) if ruled else None,
        "prolog": code and (code.source, code.program, sorted(code.names)),
        "prolog features": [each.features.user_names for each in ruled],
    }


def stages_from(state: dict[str, Any]) -> list[Stage]:
    if "_pipeline" in state:
        return [_from_parts(state["_pipeline"])]
    given, stages = state["prolog"], parse_model(state["text"], "the pickle")
    code = given and PrologFeatures(given[0], given[1], frozenset(given[2]))
    return completed(stages, code, state["tagger"], "the pickle", state["prolog features"])


def completed(
    stages: Sequence[Stage],
    code: PrologFeatures | None,
    tagger: Tagger | None,
    source: str,
    user_names: Iterable[tuple[str, ...]] = (),
) -> list[Stage]:
    """Return stages that were read, with what their file could not hold."""

    def whole(stage: RuleStage) -> RuleStage:
        own = next(names, stage.features.user_names)
        features = replace(stage.features, user_names=own)
        initial = with_tagger(stage.initial, tagger, source)
        return replace(stage, initial=initial, features=features).with_user_code(code)

    names = iter(user_names)
    return [whole(stage) if isinstance(stage, RuleStage) else stage for stage in stages]


def _from_parts(old: Any) -> Stage:
    lexicon, code, pairs = old.lexicon, old.user_code, old.neighbours
    if lexicon:
        guesser = lexicon.guesser and service("naive Bayes")(lexicon.guesser.counts)
        phrases = service("gazetteer")(lexicon.phrases.tags) if lexicon.phrases.tags else None
        lexicon = Lexicon(lexicon.column, lexicon.entries, lexicon.fallback, guesser, phrases)
    features = Features(
        old.layout,
        old.tags,
        lexicon or NO_LEXICON,
        WordPairs(pairs.pairs, pairs.in_text),
        old.user_features,
        code and PrologFeatures(code.source, code.program, code.names),
    )
    initial = ANNOTATORS[old.initial.kind](old.initial.tags, old.initial.seed)
    initial = with_tagger(initial, old.initial.tagger, "the pickle")
    rest = old.order, old.edges, old.restrict, old.rules, old.unknown_word_rules
    return RuleStage(old.task, initial, features, *rest)
