"""The statistical first guess: logistic regression or naive Bayes, and a trigram model.

Start with `lexicon`, which holds what is learnt, and `guess`, which applies it to a text.
"""

ENTRIES = {
    "annotators": {"markov": "markov:Markov"},
    "lexicon makers": {
        "learnt": "maker:StatisticalMaker",
        "clues": "naive_bayes_maker:NaiveBayesMaker",
    },
    "services": {"naive Bayes": "naive_bayes:NaiveBayes"},
    "lexicons": {
        "trigrams": "lexicon:StatisticalLexicon",
        "weights": "lexicon:StatisticalLexicon",
    },
    "extensions": {"value counts": "value_counts:ValueCounts"},
    "refiners": {"value counts": "value_counts:value_counts"},
    "tasks": {"pos": "tasks:POS", "cg": "tasks:CG"},
}
