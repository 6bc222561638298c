"""The names of columns that say nothing of a token."""

import re

ID, SENTENCE = "id", "sentence"
SENTENCE_NAME = re.compile(r"(?i)sentence|s(ent(ence)?)?[ _.-]?(#|id|idx|index|no|nr|num|number)")


def is_numbering(name: str) -> bool:
    """Tell whether a column of that name only numbers the tokens or the sentences."""
    return name in (ID, "token_id", "word_id") or SENTENCE_NAME.fullmatch(name) is not None


def is_idle(name: str) -> bool:
    """Tell whether a column says nothing of a token: it is a numbering, or was passed over."""
    return is_numbering(name) or re.fullmatch("_[0-9]+", name) is not None
