"""All that a condition can test: the columns of a corpus, and the features derived from them."""

ENTRIES = {
    # Each is a dict from the name of a feature to its `Feature`.
    "features": {
        "words": "words:FEATURES",
        "word pairs": "words:OF_PAIRS",
        "lookups": "lookups:FEATURES",
    }
}
