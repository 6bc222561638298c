"""Random sentences, and the text of random rules for them, in every form of the language."""

from hypothesis import strategies as st

from mutbl.apps.parser.conditions import RELATIONS
from mutbl.apps.parser.labels import LabelTable
from mutbl.apps.parser.places import FAMILIES, LINKS
from mutbl.apps.parser.stages import HeadStage, LabelStage
from mutbl.apps.parser.walks import WALKS
from mutbl.corpus import Corpus, Layout

GIVEN = ("wd", "lemma", "upos", "feats")
TAGS = ("NOUN", "PRON", "VERB")
HEADS = HeadStage(Layout("conllu", (*GIVEN, "head"), "head"))
TABLE = LabelTable({("NOUN", "*", "*"): "obj", ("PRON", "before", "VERB"): "nsubj"})
LABELS = LabelStage(Layout("conllu", (*GIVEN, "head", "deprel"), "deprel"), table=TABLE)

_TAG_SETS = ["_", "_", "'NOUN'", "'VERB'", "{'NOUN','PRON'}"]
_TESTS = [*RELATIONS, "distance<3", "distance>=2", "size<2", "size>=3", "upos:[]", "upos:'NOUN'"]
_TESTS += ["upos:{'VERB',[]}", "wd:'Ab'", "lower:ab", "suffix1:b", "lemma:{a,'%'}", "same(upos)"]
_TESTS += ["feats.Case:'Nom'", "feats.'Number[psor]':'_'", "same(feats.Case)"]
_LABELS = ["obj", "nsubj", "dep"]


def corpus_of(random, sentences=6, longest=9):
    lengths = [random.randint(1, longest) for _ in range(sentences)]
    values = ["Ab", "ab", "b", "c"], ["a", "%", "_"], TAGS
    values += (["_", "Case=Nom", "Case=Acc,Nom", "Case=Acc|Number[psor]=Sing"],)
    columns = {n: random.choices(v, k=sum(lengths)) for n, v in zip(GIVEN, values, strict=True)}
    return Corpus(columns, lengths)


def _place(random, names, depth=2):
    nth = random.choice(["", "", "", ",2", ",3"])
    forms = [random.choice(names), f"{random.choice([*WALKS])}({random.choice(_TAG_SETS)}{nth})"]
    if depth:
        forms.append(f"{random.choice([*LINKS])}({_place(random, names, depth - 1)})")
    return random.choice(forms) + random.choice(["", "", "", "", "-1", "+1", "+2"])


def _body(random, names, tests):
    def condition():
        place = _place(random, names)
        where = random.choice([place, place, "between", f"{random.choice([*FAMILIES])}({place})"])
        return random.choice(["", "\\+ "]) + f"{random.choice(tests)}@{where}"

    conditions = [condition() for _ in range(random.choice([0, 1, 1, 2]))]
    return f" <- {' & '.join(conditions)}." if conditions else "."


def head_rules(random, count=12):
    names = ["self", "head", "main", "root"]
    return "\n".join(
        f"attach:{random.choice(_TAG_SETS)}>{_place(random, names, 1)}"
        + _body(random, [*names, "new", "new"], _TESTS)
        for _ in range(count)
    )


def label_rules(random, count=5):
    return "\n".join(
        f"deprel:{random.choice([*_LABELS, '_', '{obj,dep}'])}>{random.choice(_LABELS)}"
        + _body(random, ["self", "head", "main"], [*_TESTS, *["deprel:{obj,root}"] * 5])
        for _ in range(count)
    )


randoms = st.randoms(use_true_random=True)
