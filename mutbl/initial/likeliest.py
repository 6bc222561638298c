"""First tags from the lexicon: a word's likeliest tag, or a guess if it is unknown."""

from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator


class Likeliest(Annotator):
    name, usage, looks_up = "lexicon", "lexicon[:COLUMN]", True

    def tag(self, text: Text) -> list[str]:
        lexicon = text.features.lexicon
        if lexicon.chain:
            return [choices.likely[0] for choices in text.choices]
        known = lexicon.entries.get
        return [(known(word) or lexicon.choices(word).likely)[0] for word in text.keys]

    def tag_sets(self, text: Text) -> list[tuple[str, ...]]:
        """A known word has its listed tags, and any other those that the guess finds possible."""
        known = text.features.lexicon.entries.get
        pairs = zip(text.keys, text.choices, strict=True)
        return [tuple(sorted(known(word) or choices.likely)) for word, choices in pairs]

    def unknown(self, text: Text) -> list[int]:
        return [n for n, word in enumerate(text.keys) if word not in text.features.lexicon.entries]

    def origins(self, text: Text) -> list[str]:
        return text.features.weigher.origins(text.corpus)
