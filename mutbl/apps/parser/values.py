"""The values that a rule asks for: one, any of a set, or any at all."""

import json
from typing import Final

from mutbl.language.quoting import quote

Values = tuple[str | None, ...] | None  # among them, None is the edge
ANY: Final = None


def values_text(values: Values) -> str:
    if values is ANY:
        return "_"
    texts = ["[]" if value is None else quote(value) for value in values]
    return texts[0] if len(texts) == 1 else "{" + ",".join(texts) + "}"


def in_words(values: Values, quoted: bool = False) -> str:
    """Return the values in English, with an escape for each character that would not show."""
    texts = [
        "nothing" if value is None else json.dumps(value, ensure_ascii=False) if quoted else value
        for value in values or ["word"]
    ]
    text = " or ".join(filter(None, [", ".join(texts[:-1]), texts[-1]]))
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def with_article(text: str) -> str:
    return f"{'an' if text.startswith(tuple('AEIOUXaeiou')) else 'a'} {text}"
