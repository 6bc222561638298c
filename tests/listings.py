"""Random lists of rules, random text for them, and what the applier makes of the two."""

import random

from hypothesis import strategies as st

from mutbl.applying.matcher import Matcher
from mutbl.corpus import Corpus, Layout
from mutbl.features.available import Features
from mutbl.language.parser import parse_rules
from mutbl.language.quoting import quote
from mutbl.lexicon.lexicon import Lexicon
from mutbl.model.listing import Listing

ORDERS = ["delayed", "left-to-right", "right-to-left"]
TAGS, WORDS = ["a", "b", "ab"], ["a", "xa", "XA", "xy", "[]"]
VALUES = {"wd": ["a", "xa", "[]"], "pos": ["a", "b"], "lower": ["xa"], "char": ["x", "a"]}
LEXICON = Lexicon("wd", {"a": ("a",), "xa": ("b", "a"), "xy": ("ab", "b")}, ("a", "b"))
FEATURES = Features(Layout("columns", ("wd", "pos", "tag"), "tag"), tuple(TAGS), LEXICON)

# Each is a tag and a word.
ODD = ["0", "?", "%", "#", ";", "{", "}", "(", ")", "[", "$", ",", ".", ":", "|", "-LRB-", "''"]
ODD += [
    '"',
    "``",
    "a\\b",
    "/",
    "S/NP",
    "@X",
    "<x>",
    "N Sg",
    "N",
    "Sg",
    "_",
    "!",
    "OR",
    ".#.",
    "Any",
]
ODD += ["Åh", "e\u0301", "e", "中", "😀", "a>b"]

# Words, and tests of their spelling with whether any word passes.
SPELT = [
    "Ask",
    "asK",
    "as",
    "s",
    "İs",
    "is",
    "Å.",
    "\u212b.",
    "a/s",
    "a s",
    "flask",
    "ß",
    "ẞ",
    "(s",
]
SPELLINGS = dict.fromkeys(
    ["lower:ask", "lower:'å.'", "lower:'ß'", "suffix2:sk", "suffix3:as"], True
)
SPELLINGS |= dict.fromkeys(
    ["prefix1:i", "prefix2:'a/'", "suffix:k", "prefix:'A'", "char:' '"], True
)
SPELLINGS |= dict.fromkeys(["lower:'Ask'", "suffix1:sk", "suffix:flask", "char:as"], False)


def listing_of(rules, **settings):
    return Listing(parse_rules(rules), FEATURES, str, **settings)


NEGATED = listing_of(r"tag:a>b <- \+ tag:b@[1].")


@st.composite
def listings(draw, values=VALUES, tags=TAGS, heads=("A>B", "A>B", "_>B"), where=True, most=4):
    """Rules over `tags`, and over the features in `values` if the draw says so."""
    dice = random.Random(draw(st.integers(0, 10**6)))
    values = {"tag": tags} | (values if draw(st.booleans()) else {})
    names = [*values, *["tag"] * (len(values) // 2)]

    def test():
        name = dice.choice(names)
        return f"{name}:{'[]' if dice.random() < 0.12 else quote(dice.choice(values[name]))}"

    def condition():
        offsets = dice.choices([-3, -2, -2, -1, -1, -1, 0, 0, 1, 1, 1, 2, 2], k=dice.choice(_SIZES))
        text = f"{test()}@{offsets}"
        if "A>1" in heads and text.startswith("tag") and dice.random() < 0.5:
            return f"unique({text})"
        return f"{text} where {test()}" if where and dice.random() < 0.15 else text

    def rule():
        old, new = map(quote, dice.sample(tags, 2))
        head = ">".join({"A": old, "B": new}.get(x, x) for x in dice.choice(heads).split(">"))
        body = " & ".join(condition() for _ in range(dice.choice([0, 1, 1, 1, 1, 1, 2, 2, 2])))
        return f"tag:{head} <- {body}." if body else f"tag:{head}."

    rules = "\n".join(rule() for _ in range(draw(st.integers(1, most))))
    return listing_of(rules, order=draw(st.sampled_from(ORDERS)), edges=draw(st.booleans()))


_SIZES = [1, 1, 1, 2, 3]


def random_text(tags=TAGS, words=WORDS, sentences=60):
    """A corpus whose `init` has the tags, and now and then one that no rule names."""
    dice = random.Random(0)
    lengths = [dice.randint(1, 8) for _ in range(sentences)]
    values = {"wd": words, "pos": "abc", "init": [*tags, *tags, *tags, "aab"]}
    return Corpus({name: dice.choices(v, k=sum(lengths)) for name, v in values.items()}, lengths)


def applier_of(listing):
    features = listing.features.with_tags(rule.target for rule in listing.rules)
    return Matcher(listing.applied, features.source, listing.order, listing.edges)


def tags_by(applier, text):
    return applier.apply(text.columns, text.columns["init"], text.lengths)
