"""A `RuleStage`'s part of the model file: how it is written, read and checked."""

from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from mutbl.corpus import Layout
from mutbl.corpus.data import TAG
from mutbl.errors import warn
from mutbl.features.available import Features
from mutbl.initial.annotator import ANNOTATORS
from mutbl.language.named_sets import sets_in
from mutbl.language.terms import ORDERS, features_of
from mutbl.model.extensions import EXTENSIONS
from mutbl.model.outcomes import Outcomes
from mutbl.model.rule_lines import commented, read_rules
from mutbl.model.slips import slip_in_tag, slips
from mutbl.registry import service
from mutbl.sections import Contents, Written, cells_of, is_bool

if TYPE_CHECKING:
    from mutbl.model.rule_stage import RuleStage

AnyStage = TypeVar("AnyStage", bound="RuleStage")

RULE_SECTIONS = "unknown-word rules", "rules"
_SHOWN_SLIPS = 5


def save(stage: "RuleStage") -> Written:
    written = {name: getattr(stage, name) for name in ("task", "restrict", "order", "edges")}
    written |= stage.features.save([*stage.unknown_word_rules, *stage.rules])
    sets = {**stage.features.sets, **sets_in([*stage.unknown_word_rules, *stage.rules])}
    early = {name: sets[name] for name in sets_in(stage.unknown_word_rules)}
    sections = (stage.unknown_word_rules, early, ()), (stage.rules, sets, early)
    for name, (rules, own, defined) in zip(RULE_SECTIONS, sections, strict=True):
        written[f"[{name}]"] = [
            *commented(rules, stage.comments, own, defined),
            *stage.comments.get(("end", name), ()),
        ]
    written["%"] = {name: lines for (at, name), lines in stage.comments.items() if at == "frame"}
    written["[outcomes]"] = stage.outcomes.lines() if stage.outcomes else ()
    written |= {"folds": stage.folds} if stage.folds else {}
    written |= {"all tags": True} if stage.all_tags else {}
    written |= {"corrects": True} if stage.corrects else {}
    for name in filter(stage.extensions.__contains__, EXTENSIONS):
        written |= stage.extensions[name].save()
    if stage.compiled and stage.compiled.fits(stage.listing()):
        written |= stage.compiled.save()
    return written | {"initial": stage.initial.name} | stage.initial.save()


def load(kind: type[AnyStage], file: Contents, layout: Layout) -> AnyStage:
    file.setting("columns", lambda _: kind.fixed_layout in (None, layout))
    initial = ANNOTATORS[file.setting("initial", ANNOTATORS.__contains__)].load(file)
    features = replace(Features.load(file, layout, initial.chained), offered=initial.offers)
    outcomes = Outcomes.read(file.section("outcomes"))
    parsed = []
    for name in RULE_SECTIONS:
        parsed.append(read_rules(file.section(name), features))
        features = features.with_sets(parsed[-1].sets)
    early, late = parsed
    comments = {("frame", name): lines for name, lines in file.comments.items()}
    comments |= {("end", name): each.last for name, each in zip(RULE_SECTIONS, parsed, strict=True)}
    is_compiled = any(name.startswith("automaton ") for name in file.section_names)
    stage = kind(
        task=file.setting("task", lambda name: isinstance(name, str)),
        initial=initial,
        features=features,
        order=file.setting("order", ORDERS.__contains__),
        edges=file.setting("edges", is_bool),
        restrict=file.setting("restrict", is_bool),
        rules=late.rules,
        unknown_word_rules=early.rules,
        folds=file.setting("folds", lambda count: type(count) is int and count > 0, None),
        all_tags=file.setting("all tags", is_bool, False),
        corrects=file.setting("corrects", is_bool, False),
        extensions={n: EXTENSIONS[n].load(file, layout) for n in EXTENSIONS if file.has(n)},
        outcomes=outcomes if outcomes.counts else None,
        compiled=service("automata")(file) if is_compiled else None,
        comments={**comments, **early.comments, **late.comments},
        lines=(*early.lines, *late.lines),
    )
    if not features.lexicon.column and (initial.looks_up or stage.restrict):
        raise file.error("these settings need a lexicon")
    if initial.chained and not features.lexicon.has_probabilities:
        raise file.error("these settings need [trigrams]")
    file.setting("initial", lambda _: set(initial.reads(features)) <= set(layout.inputs))
    _check_tags(stage, file)
    return stage


def _check_tags(stage: "RuleStage", file: Contents) -> None:
    """Warn of a tag in the lexicon's tables that looks misspelt, unless some rule names it."""
    lexicon, tags = stage.features.lexicon, stage.features.tags
    if not (new := lexicon.tags.difference(tags)):
        return
    for rule in stage.rules:
        new -= {rule.source, rule.target, *(v for each in rule.conditions for v in each.values)}
    found = {tag: slip for tag in sorted(new)[:_SHOWN_SLIPS] if (slip := slip_in_tag(tag, tags))}
    for name in (name[1:-1] for name in lexicon.save() if name[0] == "[" and found):
        for number, line in file.section(name).lines():
            for tag in sorted(found.keys() & cells_of(line)[1:]):
                warn(f"{file.source}:{number}: {found.pop(tag)}")


def check(stage: "RuleStage", source: str) -> None:
    """Refuse rules that read unknown features. Warn of slips, and of a stale automaton."""
    rules = [*stage.unknown_word_rules, *stage.rules]
    stage.features.check(rules)
    if code := stage.features.user_code:
        read = code.names.intersection(features_of(rule for rule in rules if not rule.template))
        for name in sorted(read.difference(stage.features.user_names, stage.layout.inputs)):
            warn(
                f"{source}: {name} is the built-in feature here; to use {name}/2 of {code.source}, "
                "give that another name"
            )
    if any(rule.template is None for rule in rules):
        seen = {n: v for each in stage.extensions.values() for n, v in each.seen.items()}
        seen[TAG] = _first_tags(stage)
        found = list(slips(rules, stage.features, seen, stage.edges, stage.has_sets))
        for index, slip in found[:_SHOWN_SLIPS]:
            place = f":{stage.lines[index]}" if stage.lines else ""
            warn(f"{source}{place}: {slip}\n    {rules[index]}")
        if found[_SHOWN_SLIPS:]:
            warn(f"{source}: {len(found) - _SHOWN_SLIPS} more rules have such slips")
    if stage.compiled and not stage.compiled.fits(stage.listing()):
        warn(
            f"{source}: the rules or their settings have changed since the automaton was "
            "compiled, so it is not used; `mutbl transducer` makes a new one"
        )


def _first_tags(stage: "RuleStage") -> set[str]:
    """Return the tags of the training text, and any that the first guess gave there."""
    lexicon = stage.features.lexicon
    guessed = [first for first, _, _ in stage.outcomes.counts] if stage.outcomes else []
    tags = {*stage.features.tags, *stage.initial.tags, *guessed, *lexicon.fallback}
    return (tags | lexicon.tags) - {""}
