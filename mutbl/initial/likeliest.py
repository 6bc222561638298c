"""First tags from the lexicon: a word's likeliest tag, or a guess if it is unknown."""

from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator


class Likeliest(Annotator):
    """It is the lexicon that remembers the training text, and that has folds of its own."""

    name, usage, looks_up, remembers = "lexicon", "lexicon[:COLUMN]", True, False

    def predict(self, text: Text) -> list[str]:
        return [choices.likely[0] for choices in text.choices]

    def predict_sets(self, text: Text) -> list[tuple[str, ...]]:
        """A known word has its listed tags, and any other those that the guess finds possible."""
        pairs = zip(text.entries, text.choices, strict=True)
        return [tuple(sorted(listed or choices.likely)) for listed, choices in pairs]

    def origins(self, text: Text) -> list[str]:
        return text.guess.origins()
