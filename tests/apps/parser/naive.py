"""What the parser's rules mean, worked out from a bare list of heads with no thought of speed.

A sentence is a list of dicts with a None before it, and `heads` is numbered in the same way.
"""

from mutbl.apps.parser.conditions import Has, Measure, Same
from mutbl.apps.parser.places import Between, Children, Found, Linked, Named, Shifted


def sentences_of(corpus):
    return [[None, *(dict(zip(corpus.columns, row, strict=True)) for row in s)] for s in corpus]


def children(heads, head):
    return [word for word in range(1, len(heads)) if heads[word] == head]


def phrase(heads, word):
    return {word}.union(*(phrase(heads, child) for child in children(heads, word)))


def main(heads):
    return min(children(heads, 0), key=lambda word: (-len(phrase(heads, word)), word))


def on_side(words, word, side):
    """Those of the words that are to one side of this one, the nearest first."""
    return sorted((w for w in words if (w - word) * side > 0), key=lambda w: abs(w - word))


def edge(heads, word, side):
    outer = on_side(children(heads, word), word, side) if word else []
    return edge(heads, outer[-1], side) if outer else word


def walk(heads, name, word):
    if name == "above":
        return [heads[word], *walk(heads, name, heads[word])] if heads[word] else []
    side, words = -1 if name.endswith(("left", "before")) else 1, range(1, len(heads))
    if name in ("left", "right"):
        return on_side(words, word, side)
    if name in ("before", "after"):
        return on_side(words, edge(heads, word, side), side)
    if name.startswith("below"):
        return on_side(children(heads, word), word, side)
    chain = on_side(words, edge(heads, word, side), side)[:1]
    while chain and heads[chain[-1]] in on_side(words, chain[-1], side):
        chain.append(heads[chain[-1]])
    rest = walk(heads, name, chain[-1]) if chain else []
    return (chain if name.startswith("open") else chain[-1:]) + rest


def words_at(place, sentence, heads, word, new):
    """The words of a group, or the one at a place, which may be 0."""
    if isinstance(place, Named):
        return [{"self": word, "new": new, "root": 0, "main": main(heads)}[place.name]]
    if isinstance(place, Between):
        return [w for w in range(1, len(heads)) if new and (word < w < new or new < w < word)]
    if isinstance(place, Found):
        passed = walk(heads, place.walk, word)
        found = [w for w in passed if place.tags is None or sentence[w]["upos"] in place.tags]
        return found[place.nth - 1 : place.nth] or [0]
    [inner] = words_at(place.place, sentence, heads, word, new)
    if isinstance(place, Shifted):
        return [inner + place.offset if inner and 0 < inner + place.offset < len(heads) else 0]
    if isinstance(place, Linked):
        first, last = edge(heads, inner, -1), edge(heads, inner, 1)
        return [{"head": heads[inner], "first": first, "last": last}[place.link]]
    assert isinstance(place, Children)
    below = [child for child in children(heads, inner) if inner and child != word]
    sides = {"left_child": on_side(below, inner, -1), "right_child": on_side(below, inner, 1)}
    return sides.get(place.family, below)


def values(feature, token):
    if token is None or feature in token:
        return {token and token[feature]}
    if feature.startswith("feats."):
        pairs = dict(pair.split("=") for pair in token["feats"].split("|") if "=" in pair)
        return set(pairs.get(feature[6:], "_").split(","))
    return {token["wd"].lower()[-int(feature[6:]) if feature != "lower" else 0 :]}


def passes(test, sentence, heads, word, other):
    if isinstance(test, Has):
        return bool(values(test.feature, sentence[other]) & set(test.values))
    if not other:
        return False
    if isinstance(test, Same):
        own = values(test.feature, sentence[word]) - {"_"}
        return bool(own & values(test.feature, sentence[other]))
    if isinstance(test, Measure):
        number = len(phrase(heads, other)) if test.name == "size" else abs(word - other)
        return number < test.bound if test.is_under else number >= test.bound
    low, high = sorted((word, other))
    arcs = [sorted(arc) for arc in enumerate(heads) if all(arc)]
    return {
        "left": other < word,
        "right": other > word,
        "below": other in phrase(heads, word) - {word},
        "crossing": any(a < low < b < high or low < a < high < b for a, b in arcs),
    }[test.name]


def holds(condition, sentence, heads, word, new):
    others = words_at(condition.place, sentence, heads, word, new)
    found = any(passes(condition.test, sentence, heads, word, other) for other in others)
    return found != condition.is_negated


def arcs_of(rule, sentence, heads):
    """Each word at which a rule for heads applies, with its new head."""
    return [
        (word, new)
        for word in range(1, len(heads))
        if rule.source is None or sentence[word]["upos"] in rule.source
        for new in words_at(rule.target, sentence, heads, word, None)
        if (new or str(rule.target) == "root") and new not in (word, heads[word])
        if all(holds(each, sentence, heads, word, new) for each in rule.conditions)
    ]


def attached(heads, *arcs):
    heads = list(heads)
    for word, new in arcs:
        if new in phrase(heads, word):
            heads[new] = heads[word]
        heads[word] = new
    return heads


def parsed(rules, sentence):
    heads = [0] * len(sentence)
    for rule in rules:
        heads = attached(heads, *arcs_of(rule, sentence, heads))
    root = main(heads)
    return [0, *(0 if word == root else heads[word] or root for word in range(1, len(heads)))]


def relabelled(rule, sentence, heads):
    """The sentence after a rule for labels."""

    def applies(word):
        return (rule.source is None or sentence[word]["deprel"] in rule.source) and all(
            holds(each, sentence, heads, word, heads[word]) for each in rule.conditions
        )

    return [
        {**token, "deprel": rule.target} if heads[word] and applies(word) else token
        for word, token in enumerate(sentence)
    ]


def counts(before, after, truth):
    """How many values are made right, and how many wrong."""
    rows = list(zip(before, after, truth, strict=True))
    return sum(old != new == t for old, new, t in rows), sum(
        t == old != new for old, new, t in rows
    )
