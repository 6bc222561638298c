"""The initial annotators, which give each token its first tag."""

ENTRIES = {
    "annotators": {
        "column": "column:FromColumn",
        "lexicon": "likeliest:Likeliest",
        "constant": "constant:Constant",
        "random": "random_tags:RandomTags",
        "tagger": "tagger:FromTagger",
    }
}
