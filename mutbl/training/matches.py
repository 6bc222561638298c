"""Where one rule applies to the training text, found without reading all of it.

A plain test of a tag or a column rules out most tokens at once. The `Matcher` then gets only the
stretches around the others, and their features need be worked out nowhere else.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, compress, count, pairwise, repeat
from operator import eq

from mutbl.applying.matcher import Matcher
from mutbl.applying.tagged_text import Outline
from mutbl.corpus.data import TAG, Cell, sentence_bounds
from mutbl.features.feature import Source
from mutbl.language.conditions import At, Equals, is_plain, text_sought
from mutbl.language.terms import Rule, reach_of
from mutbl.training.problems import TrainingSet


def matches(rule: Rule, examples: TrainingSet, tags: Sequence[Cell]) -> list[int]:
    """Return the tokens that a rule applies to on these tags, as the learners count them."""
    stage, lengths = examples.start.stage, examples.start.text.corpus.lengths
    suspects = _suspects(rule, examples, tags)
    if not (tokens := _in_reach(rule, suspects, lengths if stage.edges else [len(tags)])):
        return []
    ends = {0, *(bisect_left(tokens, end) for end in accumulate(lengths))}
    kept = [end - start for start, end in pairwise(sorted(ends))]  # of each sentence
    changes, matcher = Outline(), Matcher([rule], Source, "delayed", stage.edges)
    cells = examples.cells_for(rule, tags, tokens)
    matcher.apply_to_sets(cells, [tags[token] for token in tokens], kept, changes)
    return [tokens[change.token] for change in changes if tokens[change.token] in suspects]


def _in_reach(rule: Rule, tokens: set[int], lengths: Sequence[int]) -> list[int]:
    """Return the tokens that a rule can see from these. An open range sees a whole sentence."""
    if any(each.step for each in rule.conditions):
        sentences = (range(*ends) for ends in sentence_bounds(lengths))
        return [token for each in sentences if not tokens.isdisjoint(each) for token in each]
    reach, size = reach_of([rule]), sum(lengths)
    near = {token + offset for offset in range(-reach, reach + 1) for token in tokens}
    return sorted(token for token in near if 0 <= token < size)


def _suspects(rule: Rule, examples: TrainingSet, tags: Sequence[Cell]) -> set[int]:
    """Return the tokens that pass the plain tests, if the ends of sentences are ignored."""
    text = examples.start.text
    names = filter(text.has, text.features.layout.inputs)
    columns: dict[str, Sequence[Cell]] = {name: text.column(name) for name in names}
    columns.pop(TAG, None)
    if tuple not in map(type, tags):  # or else some token has a set of tags
        columns[TAG] = tags
    found = []
    for each in [At(Equals(TAG, rule.source), (0,)), *rule.conditions]:
        name, value = each.test.feature, text_sought(each.test)
        if is_plain(each) and name in columns and value is not None:
            places = list(compress(count(), map(eq, columns[name], repeat(value))))
            found.append({place - offset for offset in each.offsets for place in places})
    return set.intersection(*found) if found else set(range(len(tags)))
