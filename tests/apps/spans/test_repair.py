import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.apps.spans.repair import BioRepair
from mutbl.corpus.spans import find_spans

# The same spans in each scheme: X X X, X, Y Y, a gap, Y.
SCHEMES = [
    "B-X I-X I-X B-X B-Y I-Y O B-Y",
    "I-X I-X I-X B-X I-Y I-Y O I-Y",
    "B-X I-X E-X S-X B-Y E-Y O S-Y",
    "B_X I_X L_X U_X B_Y L_Y O U_Y",
    "X-B X-I X-I X-B Y-B Y-I O Y-B",
    "B M E S B E O S",
]


def spelt(scheme, tags):
    tags = list(tags)
    BioRepair.of(scheme.split(), [8]).repair(tags, [len(tags)], None)
    return tags


@pytest.mark.parametrize("scheme", SCHEMES)
@given(st.data())
def test_spelling_keeps_the_spans_and_leaves_good_tags_alone(scheme, data):
    tags = data.draw(st.lists(st.sampled_from(scheme.split()), max_size=8))
    mended, size = spelt(scheme, tags), [len(tags)]
    assert list(find_spans(mended, size)) == list(find_spans(tags, size))
    assert spelt(scheme, mended) == mended
    assert spelt(scheme, scheme.split()) == scheme.split()


@given(st.lists(st.sampled_from(["B-X", "I-X", "I-Y", "O"])))
def test_no_inside_tag_continues_nothing(tags):
    mended = spelt(SCHEMES[0], tags)
    pairs = zip(["O", *mended], mended, strict=False)
    assert all(before[2:] == tag[2:] for before, tag in pairs if tag[0] == "I")


def test_a_chunker_mends_what_its_rules_break_and_explains_it(tmp_path):
    corpus = [[("a", "DT", "B-NP"), ("dog", "NN", "I-NP"), ("ran", "VB", "O")]] * 3
    mutbl.learn(corpus).save(tmp_path / "m")
    model = mutbl.load(tmp_path / "m")
    [story] = model.explain([("dog", "NN")])
    assert (story.first_tag, story.tag, model.tag([("dog", "NN")])[0][1]) == ("I-NP", *["B-NP"] * 2)
    assert str(story.steps[0]).startswith("after the rules")
    assert "No errors are left" in mutbl.html_report(model, [[("dog", "NN", "B-NP")]])
