"""The tree of conditions is closed: mypy can name each place that a new kind must reach."""

import ast
import pickle
from base64 import b64decode
from typing import get_args

from mutbl.language.conditions import Condition, Var
from mutbl.language.conditions import Test as AnyTest
from mutbl.language.parser import parse_rules
from tests.conftest import ROOT

KINDS = get_args(AnyTest) + get_args(Condition)
NAMES = {kind.__name__ for kind in KINDS} | {"Comparison", "Test", "Condition"}
RULE = "tag:a>b <- unique(tag:c@[-1]) & x>=1@[0] & wd:d@[1..4] where x<2."

# The rule above, as 4ce086b pickled it.
RELEASED = b64decode(
    "gASVggEAAAAAAACMFG11dGJsLmxhbmd1YWdlLnRlcm1zlIwEUnVsZZMpgX0ojAZzb3VyY2WMAWGMBnRhcmdldIwB"
    "YowKY29uZGl0aW9uc2gAjAlDb25kaXRpb26TlCmBXShoAIwGVW5pcXVlk4wDdGFnjAFjhoFK/////4VOaACMBVBs"
    "YWNlk5QojAVydWxlc5RLAUsMjEF0YWc6YT5iIDwtIHVuaXF1ZSh0YWc6Y0BbLTFdKSAmIHg+PTFAWzBdICYgd2Q6"
    "ZEBbMS4uNF0gd2hlcmUgeDwyLpR0gWViaAEpgV0oaACMB0F0TGVhc3STjAF4Rz/wAAAAAAAAhoFLAIVOaAIoaANL"
    "AUshaAR0gWViaAEpgV0oaACMBFRlc3STjAJ3ZIwBZIaBKEsBSwJLA0sEdGgAjAVCZWxvd5OMAXhHQAAAAAAAAACG"
    "gWgCKGgDSwFLLGgEdIFlYoeMCHRlbXBsYXRlTowEYXJncymMA3Bvc06MA25lZ06MBmFjdGlvbowHcmVwbGFjZXVi"
    "Lg=="
)


def names_a_kind(node):
    return any(isinstance(each, ast.Name) and each.id in NAMES for each in ast.walk(node))


def test_no_kind_is_a_subclass_of_another():
    assert [(a, b) for a in KINDS for b in KINDS if a is not b and issubclass(a, b)] == []


def test_only_exhaustive_matches_tell_the_kinds_apart():
    """The transducer and the notations refuse any other kind by name, as their tests show."""
    matches, others = [], []
    for path in (ROOT / "mutbl").rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        if "language.conditions" not in text and path.parent.name != "language":
            continue  # the parser has kinds of its own, with some of the same names
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Match) and any(names_a_kind(c.pattern) for c in node.cases):
                matches.append((path.name, ast.unparse(node.cases[-1].body[0])))
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "isinstance":
                others += [(path.parent.name, path.name, node.lineno)] * names_a_kind(node.args[1])
    assert matches
    assert [each for each in matches if not each[1].startswith("assert_never(")] == []
    assert [each for each in others if each[0] not in ("notations", "transducer")] == []


def test_a_condition_says_what_it_reads_and_maps_its_values():
    nearest = parse_rules(RULE)[0].conditions[-1]
    assert (nearest.features, nearest.values) == (["wd", "x"], ["d", 2])
    assert nearest.offsets == (1, 2, 3, 4)
    assert str(nearest.mapped(lambda _: Var("V"))) == "wd:V@[1..4] where x<V"


def test_old_and_new_pickles_hold_every_kind():
    [rule] = parse_rules(RULE)
    assert pickle.loads(RELEASED) == pickle.loads(pickle.dumps(rule)) == rule
