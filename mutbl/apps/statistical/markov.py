"""First tags from a trigram tagger: each token's likeliest tag, given its whole sentence."""

from mutbl.initial.likeliest import Likeliest


class Markov(Likeliest):
    name, usage, chained = "markov", "markov[:COLUMN]", True
