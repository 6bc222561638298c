"""The stages of a treebank's model, in their order."""

TOKENS, MULTIWORDS = "tokens", "multiwords"  # these cut the text into words
COLUMNS = ("upos", "xpos", "feats", "lemma")
ORDER = (TOKENS, MULTIWORDS, *COLUMNS)
CUTS = {name: name not in COLUMNS for name in ORDER}
