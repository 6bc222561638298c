"""The scorer against Universal Dependencies' own, on random cuttings of one text."""

import io

from hypothesis import given
from hypothesis import strategies as st
from udtools import udeval

from mutbl.apps.treebank.output import Annotated, as_conllu
from mutbl.apps.treebank.scores import raw_scores
from mutbl.apps.treebank.sentences import Sentence, Token

NAMES = {"tokens": "Tokens", "sentences": "Sentences", "words": "Words", "upos": "UPOS"}
NAMES |= {"xpos": "XPOS", "feats": "UFeats", "lemma": "Lemmas"}
VALUES = {
    "upos": ["X", "NOUN"],
    "xpos": ["_", "n"],
    "feats": ["_", "Typo=Yes", "Case=Nom", "Case=Nom|Typo=Yes", "Case=Nom|Poss=Yes"],
    "lemma": ["_", "a", "b"],
}


def cutting(text, random):
    sentences, start = [], 0
    while start < len(text):
        form = text[start : start + random.randint(1, 3)]
        parts = random.choices(["a", "b", "A", "ab"], k=random.choice([0, 0, 2, 3]))
        if not sentences or random.random() < 0.3:
            sentences.append(Sentence([], False))
        spaced = " ".join(form) if not parts and random.random() < 0.2 else form
        sentences[-1].tokens.append(Token(spaced, start, True, tuple(parts)))
        start += len(form)
    size = sum(len(token.words) for each in sentences for token in each.tokens)
    return Annotated(sentences, {name: random.choices(v, k=size) for name, v in VALUES.items()})


def by_udeval(*conllus):
    """It wants a number for each head."""
    files = []
    for text in conllus:
        rows = [line.split("\t") for line in text.split("\n")]
        rows = [[*row[:6], "0", *row[7:]] if row[0].isdigit() else row for row in rows]
        file = io.StringIO("\n".join(map("\t".join, rows)))
        files.append(udeval.load_conllu(file, "", {"multiple_roots_okay": True}))
    scores = udeval.evaluate(*files)
    return {
        ours: (scores[n].precision, scores[n].recall, scores[n].f1) for ours, n in NAMES.items()
    }


@given(st.text("abA", min_size=1, max_size=30), st.randoms(use_true_random=True), st.integers())
def test_every_score_is_that_of_udeval(text, random, seed):
    random.seed(seed)
    sides = cutting(text, random), cutting(text, random)
    expected = by_udeval(
        *(next(as_conllu([side], {n: n for n in VALUES}, False)) for side in sides)
    )
    assert {name: row[:3] for name, row in raw_scores(*sides).items()} == expected
