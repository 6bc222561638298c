"""Our Prolog sources as parts of a program in one file, and rules as terms of that program."""

import re
from collections.abc import Mapping
from dataclasses import replace

from mutbl.engine.prolog import SOURCES
from mutbl.language.quoting import quote
from mutbl.language.terms import Rule, Template

# Prolog takes these words for operators even where an atom is meant, unless they have quotes.
_OPERATORS = re.compile(
    "as|discontiguous|div|divmod|dynamic|initialization|is|meta_predicate|mod|module_transparent"
    "|multifile|public|rdiv|rem|table|tdiv|thread_initialization|thread_local|tnot|volatile"
    "|until|where|xor"
)

# The key of an attribute, an atom in quotes, an operator, a bare atom, a variable, or the start of
# a comparison with a negative bound.
_QUOTED = r"'(?:[^'\\]|\\x\w+\\|\\.)*'"
_TOKEN = re.compile(
    rf"\.(?P<key>[A-Za-z_]\w*|{_QUOTED})|{_QUOTED}| where | until |\.\."
    r"|(?P<word>[a-z]\w*)|\w+|<-(?=[0-9])"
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


def statement_term(statement: Rule | Template, names: Mapping[str, str]) -> str:
    """Spell a rule or a template for prolog/operators.pl. Its variables get these `names`."""

    def respelt(token: re.Match[str]) -> str:
        if key := token["key"]:
            return "/" + (key if key[0] == "'" else f"'{key}'")
        if token["word"]:
            return operand(token[0])
        return "< -" if token[0] == "<-" else names.get(token[0], token[0])

    head = str(replace(statement, conditions=())).removesuffix(".")
    parts = map(str, statement.conditions)
    body = " & ".join(f"({part})" if part.startswith("\\+") else part for part in parts)
    return _TOKEN.sub(respelt, f"{head} <- {body}" if body else head)
