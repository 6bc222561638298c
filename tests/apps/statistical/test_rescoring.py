"""The batches on numpy give the very same numbers as a plain scorer of one token at a time."""

from dataclasses import replace
from math import exp
from random import Random

import pytest

from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.logistic import BIAS, Weights
from mutbl.apps.statistical.neighbour_features import neighbour_features
from mutbl.apps.statistical.trigrams import TrigramModel
from mutbl.apps.statistical.word_features import word_features
from mutbl.caching import BatchCache, Memo
from mutbl.lexicon.probabilities import choices, choices_of, normalised, ordered_sum
from mutbl.sections import Section, counts_line

WORDS = ["", "a b", "a", "A", "ab", "Abe", "abed", "b=c", "3.5", "-", "x\ny", "ñu", "{0}", "beds"]
TAGS = ["A", "B", "C D", "E", "F", "G", "H", "I", "J", "K=", "L"]


def score(table, features, tag):
    return sum(table.get(feature, {}).get(tag, 0) for feature in features)


def softmax(table, features):
    scores = {tag: score(table, [BIAS, *features], tag) for tag in table[BIAS]}
    return normalised({t: exp((s - max(scores.values())) / 10) for t, s in scores.items()})


def plain_guess(lexicon, table, word, neighbours):
    """Return a token's probabilities and its choices."""
    masses = dict(lexicon.counted(word))
    if lexicon.times(word) < 250:
        for tag, share in softmax(table, word_features(word, lexicon.vocabulary)).items():
            masses[tag] = masses.get(tag, 0) + 1.5 * share
    shares = normalised(masses)
    found = choices_of(shares)
    if len(shares) > 1 and lexicon.is_uncommon(word):
        gains = {tag: score(table, neighbours, tag) for tag in shares}
        masses = {t: shares[t] * exp((gains[t] - max(gains.values())) / 10) for t in shares}
        ranking = sorted(masses, key=lambda tag: (masses[tag], tag), reverse=True)
        total, best = ordered_sum(map(masses.get, ranking)), masses[ranking[0]]
        likely = tuple(tag for tag in ranking if masses[tag] > 0.02 * total)
        found = choices(likely, tuple(tag for tag in likely if masses[tag] >= 0.25 * best))
        shares = normalised(masses)
    if len(lexicon.entries.get(word, ())) == 1 and lexicon.times(word) >= 20:
        found = choices(lexicon.entries[word], lexicon.entries[word])
    return list(shares.items()), found


def random_lexicon(dice):
    known = {w: dice.sample(TAGS, dice.choice([1, 1, 2, 3])) for w in dice.sample(WORDS, 9)}
    times = [1, 1, 1, 4, 20, 60, 300, 900]
    counts = {w: sorted(dice.choices(times, k=len(t)), reverse=True) for w, t in known.items()}
    return StatisticalLexicon(
        "wd",
        {word: tuple(tags) for word, tags in known.items()},
        ("A", "A"),
        counts=counts,
        trigram_model=TrigramModel({("A", "A", "A"): 50_000}),
    )


def random_table(dice, features):
    """Return some weights of some tags. Small ones make many ties."""
    tags, most = dice.sample(TAGS, dice.randint(1, len(TAGS))), dice.choice([0, 1, 9, 999])
    table = {
        feature: {dice.choice(tags): dice.randint(-most, most) for _ in range(3)}
        for feature in sorted(features)
        if dice.random() < 0.5
    }
    return table | {BIAS: {tag: dice.randint(-most, most) for tag in tags}}


@pytest.mark.parametrize("seed", range(60))
def test_the_batches_agree_with_the_plain_scorer(seed, monkeypatch):
    if seed % 3 == 1:  # as with thousands of tags
        monkeypatch.setattr("mutbl.apps.statistical.neighbour_features._MOST_KEYS", 0)
    dice = Random(seed)
    lexicon, lengths = random_lexicon(dice), dice.choices(range(9), k=20 if seed else 400)
    words = dice.choices(WORDS, k=sum(lengths))
    cases = list(neighbour_features(lexicon, words, lengths, [True] * len(words)))
    spellings = [word_features(word, lexicon.vocabulary) for word in WORDS]
    table = random_table(dice, set().union(*spellings, *dict(cases).values()))
    lines = [counts_line(feature, counts=row) for feature, row in table.items()]
    weights = Weights.read(Section("test", 1, "\n".join(lines)))

    expected = [plain_guess(lexicon, table, words[token], features) for token, features in cases]
    rescorer = replace(lexicon, weights=weights).rescorer
    shares = [list(each.items()) for each in rescorer.probabilities(words, lengths)]
    assert list(zip(shares, rescorer.choices(words, lengths), strict=True)) == expected

    found = [list(each.items()) for _, each in weights.probabilities([*cases, (0, [])])]
    assert found == [list(softmax(table, features).items()) for _, features in [*cases, (0, [])]]
    assert Weights.read(Section("test", 1, "\n".join(weights.lines()))) == weights


def test_a_batch_cache_asks_once_for_each_key_until_it_is_full():
    asked = []
    cache = BatchCache(lambda keys: asked.extend(keys) or map(str.upper, keys), most=2)
    assert [cache(keys) for keys in ("aba", "bc", "a")] == [list("ABA"), list("BC"), ["A"]]
    assert asked == list("abca")


def test_a_memo_asks_once_for_each_key_until_it_is_full():
    asked = []
    memo = Memo(lambda key: asked.append(key) or key.upper(), most=2)
    assert [memo[key] for key in "ababca"] == list("ABABCA")
    assert asked == list("abca")
