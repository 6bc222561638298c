"""A whole annotator from a treebank: raw text to tokens, sentences, words, tags and lemmas.

`training` learns the stages one after another, and `raw_text` takes a text through them.
"""

ENTRIES = {
    "tasks": {"treebank": "tasks:TREEBANK"},
    "inner tasks": {
        "tokens": "tasks:TOKENISING",
        "multiwords": "tasks:SPLITTING",
        "morphology": "tasks:MORPHOLOGY",
        "lemma": "tasks:LEMMA",
    },
    "annotators": {
        "edits": "lemmatiser:Edits",
        "boundaries": "tokeniser.boundaries:Boundaries",
        "splits": "splitter:UsualSplits",
    },
    "stages": {
        "edits": "lemmatiser:Lemmatiser",
        "boundaries": "tokeniser.stage:Tokeniser",
        "splits": "splitter:Splitter",
    },
    "orders of stages": {"treebank": "order:CUTS"},
    "extensions": {
        "sentence marks": "marks:SentenceMarks",
        "abbreviations": "tokeniser.abbreviations:Abbreviations",
    },
    "preparers": {"treebank": "tasks:prepared"},
    "services": {
        "treebank": "training:learn_treebank",
        "treebank stages": "training:learn_stages",
        "raw text": "raw_text:RawText",
        "given tags": "given_tags:completed",
    },
}
