r"""Edits, which make a lemma of a word. `*ies/*y` makes "city" of "Cities".

Before the slash stands what the word must look like, and after it what it becomes. The star is
the part that they share; `went/go` has none. The word is first put into lower case, unless the
edit starts with `keep ` or `capital `. A backslash makes the next character plain.
"""

import re
from collections.abc import Callable
from functools import lru_cache

_CASES: dict[str, Callable[[str], str]] = {"": str.lower, "keep ": str, "capital ": str.capitalize}
_TEXT = r"((?:[^\\*/ ]|\\.)*)"
_EDIT = re.compile(rf"(keep |capital |){_TEXT}(?:\*{_TEXT}/{_TEXT}\*|/){_TEXT}", re.DOTALL)


@lru_cache(maxsize=50_000)
def edit_of(word: str, lemma: str) -> str:
    """Return the edit that leaves most of the word as it is."""
    if word == lemma and word:
        return "*/*" if word == word.lower() else "keep */*"
    cases = _CASES if lemma != lemma.lower() else [""]
    shared = {case: _shared(_CASES[case](word), lemma) for case in cases}
    case = max(shared, key=lambda case: shared[case][2])
    form, (in_form, in_lemma, size) = _CASES[case](word), shared[case]
    if size < 2 and not (size and in_form == in_lemma == 0):
        return f"{_escaped(word.lower())}/{_escaped(lemma)}"
    sides = (form, in_form), (lemma, in_lemma)
    return case + "/".join(f"{_escaped(s[:at])}*{_escaped(s[at + size :])}" for s, at in sides)


def edited(word: str, edit: str) -> str | None:
    """Return the lemma, or None if the edit does not fit the word."""
    if (parsed := _parsed(edit)) is None:
        return None
    case, front, back, new_front, new_back = parsed
    form = _CASES[case](word)
    if back is None:
        return new_back if form == front else None
    if len(form) > len(front) + len(back) and form.startswith(front) and form.endswith(back):
        return f"{new_front}{form[len(front) : len(form) - len(back)]}{new_back}"
    return None


def ending_of(edit: str) -> str:
    """Return what a word must end with, in lower case, for the edit to fit."""
    _, front, back, _, _ = _parsed(edit) or ("", "", "", "", "")
    return (front if back is None else back).lower()


def _shared(form: str, lemma: str) -> tuple[int, int, int]:
    """Return where the longest common stretch starts in each, and its length."""
    if form.startswith(lemma):
        return 0, 0, len(lemma)
    from difflib import SequenceMatcher  # late, since only learning needs it

    return SequenceMatcher(None, form, lemma, autojunk=False).find_longest_match()


def _escaped(text: str) -> str:
    return re.sub(r"[\\*/ ]", r"\\\g<0>", text)


@lru_cache(maxsize=20_000)
def _parsed(edit: str) -> tuple[str, str, str | None, str | None, str] | None:
    if not (found := _EDIT.fullmatch(edit)):
        return None
    case, front, back, new_front, new_back = (
        part and re.sub(r"(?s)\\(.)", r"\1", part) for part in found.groups()
    )
    return case, front, back, new_front, new_back
