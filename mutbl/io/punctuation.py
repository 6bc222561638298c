"""The punctuation that ends a sentence, in any script."""

import re
import unicodedata
from collections.abc import Container, Sequence

SPACELESS_MARKS = "。！？"
MARKS = ".!?…।॥؟۔։።" + SPACELESS_MARKS
_STUCK = re.compile(r"""^[^.]*\w[)"”»]*[.,!?।؟]+[)"”»]*$|\w[。、，！？]""")


def closes(token: str) -> bool:
    """Tell whether a token may close a quotation or a bracket."""
    return token[0] in "\"'" or unicodedata.category(token[0]) in ("Pe", "Pf")


def looks_untokenised(words: Sequence[str], known: Container[str]) -> bool:
    """Tell whether more punctuation sticks to unknown words than stands alone."""
    stuck = sum(word not in known and _STUCK.search(word[-50:]) is not None for word in words)
    return stuck > sum(not word.strip(MARKS + ",、") for word in words)
