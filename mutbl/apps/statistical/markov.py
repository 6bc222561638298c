"""First tags from a trigram tagger: each token's likeliest tag, given its whole sentence."""

from mutbl.features.text import Text
from mutbl.initial.likeliest import Likeliest


class Markov(Likeliest):
    name, usage, chained = "markov", "markov[:COLUMN]", True

    def origins(self, text: Text) -> list[str]:
        origins = super().origins(text)
        for token, (alone, tag) in enumerate(zip(text.odds, self.tag(text), strict=True)):
            if (own := next(iter(alone))) != tag:
                origins[token] = (
                    f"the likeliest among the tags around it; {own} is {origins[token]}"
                )
        return origins
