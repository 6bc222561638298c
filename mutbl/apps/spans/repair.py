"""The repair of BIO tags, in the scheme of the training text.

Rules change one token at a time, so they can leave a tag I-X with no span open before it. Such a
tag starts a span when it is scored. The repair keeps those spans, and gives them well-formed tags.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Self

from mutbl.applying.matcher import Change
from mutbl.corpus import Layout
from mutbl.corpus.spans import find_spans
from mutbl.model.extensions import REPAIR, Extension
from mutbl.sections import Contents, Written, are_texts

# A token's role in its span. The first two come again for a span that touches one of its type.
ONLY, FIRST, ONLY_TOUCHING, FIRST_TOUCHING, MIDDLE, LAST = ROLES = range(6)


@dataclass(frozen=True)
class BioRepair(Extension):
    """The tag of each role, with {} for the type of the span."""

    repairs = True

    forms: tuple[str, ...]

    @classmethod
    def of(cls, tags: Sequence[str], lengths: Sequence[int]) -> Self | None:
        """Return the commonest form of each role, or None if no tag marks a span."""
        seen = [Counter[str]() for _ in ROLES]
        for token, role, kind in _roles(tags, lengths):
            tag = tags[token]
            seen[role][tag[:2] + "{}" if tag[2:] == kind else "{}" + tag[-2:]] += 1
        if not any(seen):
            return None
        known = [max(sorted(forms), key=forms.__getitem__, default="") for forms in seen]
        start = known[FIRST] or known[ONLY] or known[FIRST_TOUCHING]
        inside = known[MIDDLE] or _marked(known[LAST] or start, "I")
        only = known[ONLY] or (start if inside == (known[LAST] or inside) else _marked(start, "S"))
        apart = known[FIRST_TOUCHING] or (_marked(start, "B") if start == inside else start)
        usual = only, start, apart if only == start else only, apart, inside, inside
        return cls(tuple(form or other for form, other in zip(known, usual, strict=True)))

    def save(self) -> Written:
        return {"spans": self.forms}

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        return cls(tuple(file.setting("spans", lambda f: are_texts(f) and len(f) == len(ROLES))))

    def repair(self, tags: list[str], lengths: Sequence[int], changes: list[Change] | None) -> None:
        for token, role, kind in list(_roles(tags, lengths)):
            form = self.forms[role]
            tag = form.replace("{}", kind) if kind else form.strip("{}-_")
            if tag != tags[token]:
                if changes is not None:
                    changes.append(Change(REPAIR, token, tags[token], tag, ()))
                tags[token] = tag


def _roles(tags: Sequence[str], lengths: Sequence[int]) -> Iterator[tuple[int, int, str]]:
    """Yield each token in a span, with its role and the span's type."""
    sentence_starts, before = set(accumulate(lengths)), None
    for kind, start, end in find_spans(tags, lengths):
        touches = before == (kind, start) and start not in sentence_starts
        yield start, (ONLY if end - start == 1 else FIRST) + ONLY_TOUCHING * touches, kind
        for token in range(start + 1, end):
            yield token, LAST if token == end - 1 else MIDDLE, kind
        before = kind, end


def _marked(form: str, mark: str) -> str:
    """Return a form with another mark."""
    return form[:-1] + mark if form.startswith("{}") else mark + form[1:]
