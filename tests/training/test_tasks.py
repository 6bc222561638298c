"""Brill's pipeline, and the guesses for unknown words."""

import pytest

import mutbl


def tags_of(model, text):
    return " ".join(tag for _, tag in model.tag(text.split()))


STEMS = ["bak", "cod", "dim", "fon", "gur", "hes", "jat", "kiw", "lop", "mux"]
ALIKE = ["tev", "wib", "yoc", "zaf", "quh", "rys", "sep", "nug", "vad", "pil"]


@pytest.mark.parametrize(
    ("sentence", "known", "feature"),
    [
        ("{}ly/X", "", "suffix"),
        ("re{}/X", "", "prefix"),
        ("{}ly/X {alike}ly/N", "{}/N", "delete_suffix"),
        ("re{}/X re{alike}/N", "{}/N", "delete_prefix"),
        ("{}/X {alike}/N", "{}ly/N", "add_suffix"),
        ("{}/X {alike}/N", "re{}/N", "add_prefix"),
        ("mr/N {}/X {alike}/N", "", "seen_after"),
        ("{alike}/N {}/X ltd/N", "", "seen_before"),
        ("{}-{alike}/X", "", "char"),
    ],
)
def test_each_kind_of_unknown_word_rule_is_learnt(sentence, known, feature):
    def tokens(text):
        pairs = zip(STEMS, ALIKE, strict=True)
        return [[tuple(t.split("/")) for t in text.format(s, alike=a).split()] for s, a in pairs]

    others = [[(str(number), "N")] for number in range(99)]
    lexicon = [*others, *tokens(known), [("mr", "N"), ("ltd", "N")]]
    corpus = [*tokens(sentence), *([(f"{number}.", "N")] for number in range(20))]
    model = mutbl.learn(corpus, task="brill", lexicon=lexicon)
    [rule] = model.unknown_word_rules
    assert (rule.conditions[0].test.feature, rule.target, rule.pos) == (feature, "X", 10)
    assert (model.rules, model.accuracy(corpus)) == ([], 1)


def test_untagged_text_says_what_a_word_is_seen_after(tmp_path):
    corpus = [[("mr", "N"), (s, "X"), (a, "N")] for s, a in zip(STEMS, ALIKE, strict=True)]
    options = {"task": "brill", "lexicon": [[("mr", "N")]], "untagged": [["mr", "oz", "ek"]]}
    mutbl.learn(corpus, **options).save(tmp_path / "m")
    assert tags_of(mutbl.load(tmp_path / "m"), "ek oz") == "N X"


def test_clues_guess_an_unknown_word(tagger):
    assert tags_of(tagger.with_rules([]), "blorfly blorfed blorfs Blorf") == "RB VBD NNS NNP"
