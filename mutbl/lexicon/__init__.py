"""What a training text says of words, and a guess for the words that it lacks."""

ENTRIES = {
    # The values of --unknown-words, and what makes a lexicon that guesses in that way.
    "lexicon makers": {
        "rules": "maker:LexiconMaker",
        "commonest": "maker:LexiconMaker",
    },
    "lexicons": {"endings": "endings:EndingsLexicon"},
    "services": {"endings maker": "endings_maker:EndingsMaker"},
}
