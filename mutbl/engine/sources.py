"""Our Prolog sources as parts of a program in one file, and rules as terms of that program."""

import re

from mutbl.engine.prolog import SOURCES
from mutbl.language.quoting import quote

# Prolog takes these words for operators even where an atom is meant, unless they have quotes.
_OPERATORS = re.compile(
    "as|discontiguous|div|divmod|dynamic|initialization|is|meta_predicate|mod|module_transparent"
    "|multifile|public|rdiv|rem|table|tdiv|thread_initialization|thread_local|tnot|volatile"
    "|until|where|xor"
)


def definitions(file: str) -> str:
    """Return a module's libraries, clauses and comments, without what makes it a module."""
    header, _, text = (SOURCES / file).read_text(encoding="utf-8").partition("*/\n")
    libraries = "".join(re.findall(r":- use_module\(library.*\n", header))
    return (libraries + text.replace(":- thread_local ", ":- dynamic ")).lstrip("\n")


def operator_directives() -> str:
    """Return the operators of the rule language, each as a directive."""
    text = (SOURCES / "operators.pl").read_text(encoding="utf-8")
    return "".join(f":- {each}.\n" for each in re.findall(r"op\([0-9]+, \w+, \S+\)", text))


def operand(text: str) -> str:
    """Return `text` as an atom that can stand beside an operator."""
    return f"'{text}'" if _OPERATORS.fullmatch(text) else quote(text)
