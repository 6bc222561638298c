"""The parser's rules: their text, their English, and what they do."""

import pickle
import random
import re
from dataclasses import replace

import pytest
from hypothesis import given

import mutbl
from mutbl.apps.parser.columns import MOST_WORDS
from mutbl.corpus import Corpus
from mutbl.engine.prolog import SOURCES
from mutbl.model.storage import model_text, parse_model
from tests.apps.parser import naive
from tests.apps.parser.strategies import (
    HEADS,
    LABELS,
    TAGS,
    corpus_of,
    head_rules,
    label_rules,
    randoms,
)
from tests.engine.swipl import swipl


def ruled(stage, text):
    return stage.with_rules(stage.read_rules(text))


def with_heads(corpus, heads):
    return replace(corpus, columns={**corpus.columns, "head": heads})


def tagged(text):
    words, tags = zip(*(token.split("/") for token in text.split()), strict=True)
    return Corpus({"wd": words, "upos": tags}, [len(words)])


@given(randoms)
def test_any_rules_give_one_tree_and_it_is_that_of_the_oracle(random):
    corpus = corpus_of(random)
    heads, labels = ruled(HEADS, head_rules(random)), ruled(LABELS, label_rules(random))
    corpus = with_heads(corpus, heads.tag(corpus))
    first = replace(corpus, columns={**corpus.columns, "deprel": LABELS.tag(corpus)})
    found = iter(labels.tag(corpus))
    for sentence in naive.sentences_of(first):
        tree = [0, *(int(token["head"]) for token in sentence[1:])]
        [root] = naive.children(tree, 0)
        assert len(naive.phrase(tree, root)) == len(tree) - 1
        assert tree == naive.parsed(heads.rules, sentence)
        for rule in labels.rules:
            sentence = naive.relabelled(rule, sentence, tree)
        own = [next(found) for _ in tree[1:]]
        assert own == [token["deprel"] for token in sentence[1:]]
        assert [word for word, label in enumerate(own, 1) if label == "root"] == [root]


@given(randoms)
def test_rules_come_back_from_their_file_and_their_history_leads_to_their_result(random):
    stages = [ruled(HEADS, head_rules(random)), ruled(LABELS, label_rules(random))]
    assert parse_model(model_text(*stages), "m") == stages == pickle.loads(pickle.dumps(stages))
    corpus = corpus_of(random, sentences=2)
    corpus = with_heads(corpus, stages[0].tag(corpus))
    for stage in stages:
        values, changes = stage.history(corpus)
        for change in changes:
            assert values[change.token] == change.old != change.new
            values[change.token] = change.new
        assert values == stage.tag(corpus)
        assert all(re.fullmatch(r"[A-Z][^{}@\\]*\.", text) for text in stage.lines("english"))


def test_rules_are_prolog_terms(tmp_path):
    seeded = random.Random(0)
    rules = ruled(HEADS, head_rules(seeded, 200)).rules + ruled(LABELS, label_rules(seeded)).rules
    (tmp_path / "rules").write_text("".join(f"{rule}\n" for rule in rules))
    goal = f"read_file_to_terms('{tmp_path / 'rules'}', Terms, []), length(Terms, N), print(N), nl"
    assert swipl([SOURCES / "operators.pl"], f"op(775, fy, \\+), {goal}") == ["205"]


@pytest.mark.parametrize(
    ("rules", "heads"),
    [
        ("", "0 1 1 1 1"),
        ("attach:'DET'>right('NOUN').", "2 0 2 5 2"),
        ("attach:'DET'>right('NOUN',2).", "5 5 5 5 0"),
        ("attach:'DET'>right('NOUN'). attach:'NOUN'>left('DET').", "0 1 1 1 4"),
        ("attach:_>right(_). attach:'VERB'>root.", "2 3 0 5 3"),
        ("attach:'DET'>self+1. attach:'VERB'>open_right(_).", "2 5 4 5 0"),
        ("attach:'DET'>self+1. attach:'VERB'>phrase_right(_).", "2 5 5 5 0"),
    ],
)
def test_some_rules_by_hand(rules, heads):
    sentence = tagged("the/DET dog/NOUN saw/VERB a/DET cat/NOUN")
    assert ruled(HEADS, rules).tag(sentence) == heads.split()


@pytest.mark.parametrize(
    ("rule", "english"),
    [
        (
            r"attach:'DET'>right('NOUN') <- \+ upos:'VERB'@between.",
            "Attach a DET to the first NOUN on its right, if no VERB stands between.",
        ),
        (
            r"attach:{'ADJ','NUM'}>head(head) <- upos:[]@head(new) & \+ same(feats.Case)@head.",
            "Attach an ADJ or NUM to the head of its head, if the new head is unattached and its "
            "head does not agree with it in Case.",
        ),
        (
            "attach:_>root <- lower:'a\\xa0\\b'@first(self)-1.",
            'Detach a word from its head, if the word before the start of its phrase is "a\\xa0b".',
        ),
        (
            r"attach:_>main <- \+ crossing@new & distance<4@new & \+ size<2@self.",
            "Attach a word to the main word, if the new head is not cut off from it by an arc and "
            "the new head is within 3 words of it and it has dependents.",
        ),
        (
            r"deprel:obj>iobj <- deprel:obj@right_child(head) & distance<2@head.",
            "Change obj to iobj, if its head has another right dependent that is labelled obj and "
            "its head is next to it.",
        ),
    ],
)
def test_english(rule, english):
    stage = ruled(HEADS if rule.startswith("attach") else LABELS, rule)
    assert (stage.lines("mutbl"), stage.lines("english")) == ([rule], [english])


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("attach:^DET>root.", "write the value DET as 'DET'"),
        ("attach:^'DET>root.", "never closed"),
        ("attach:^'\\q'>root.", "no escape"),
        ("attach:^'\\x0\\'>root.", "NUL"),
        ("attach:_>^new.", "expected a place"),
        ("attach:_>^between.", "expected a place"),
        ("attach:_>left(_,^4).", "from 1 to 3"),
        ("attach:_>main <- ^deprel:obj@self.", "cannot test that"),
        ("attach:_>main <- ^xpos:a@self.", "cannot test that"),
        ("attach:_>main <- ^head:'1'@self.", "cannot test that"),
        ("attach:_>main <- left@^[-1].", "expected a place"),
        ("attach:_>main <- left@new^, right@head.", 'expected "&" or "."'),
        ("attach:_>main^", 'expected "<-" or "."'),
        ("attach:_>main. ^/* and", "never closed"),
        ("attach:_>" + "head(" * 11 + "^self", "nested at most 10"),
        ("^tag:a>b.", 'expected "attach"'),
        ("deprel:_>^root.", "cannot give this label"),
        ("deprel:_>^'root:x'.", "cannot give this label"),
        ("deprel:_>^'a b'.", "cannot give this label"),
        ("deprel:_>obj <- left@^new.", "expected a place"),
    ],
)
def test_a_bad_rule_is_refused_with_its_line_and_a_caret(marked, message):
    stage, text = LABELS if marked.startswith("deprel") else HEADS, marked.replace("^", "")
    with pytest.raises(mutbl.InputError) as refusal:
        stage.read_rules(f"% fine\n\n{text}", "f")
    first, line, caret = str(refusal.value).split("\n")
    assert first.startswith("f:3: ")
    assert message in first
    assert (line[4:], len(caret) - 5) == (text, marked.index("^"))


def test_comments_and_counts_are_kept():
    lines = ["% above", "/* two", "lines */", "attach:_>main.  % +3 -1  % why", "attach:'%'>root."]
    lines += ["attach:_>head-1.  /* a */  % b", "% last"]
    text = model_text(HEADS, LABELS).replace("[head: rules]", "\n".join(["[head: rules]", *lines]))
    text = text.replace("\n", "\n% top\n", 1)
    heads, labels = parse_model(text, "m")
    assert [(rule.pos, rule.neg) for rule in heads.rules] == [(3, 1), (None, None), (None, None)]
    assert model_text(heads, labels) == text


@pytest.mark.parametrize("row", ["VERB * * root", "NOUN * * nsubj", "VERB near NOUN acl", "VERB *"])
def test_a_bad_row_of_labels_is_refused(row):
    text = model_text(HEADS, LABELS).replace("\n\n[end]", f"\n{row}\n[end]")
    with pytest.raises(mutbl.InputError, match=f"m:{text.count(chr(10)) - 1}: expected a tag"):
        parse_model(text, "m")


def test_a_misspelt_tag_or_label_gets_a_warning():
    with pytest.warns(mutbl.MutblWarning, match="f:1: no word has the upos 'NOUM'"):
        replace(HEADS, tags=TAGS).read_rules("attach:'VERB'>left('NOUM').  % +4 -1", "f")
    with pytest.warns(mutbl.MutblWarning, match="f:2: no word has the deprel 'ojb'"):
        LABELS.read_rules("deprel:obj>iobj.\ndeprel:iobj>obl <- deprel:ojb@head.", "f")


def test_accents_match_however_they_are_composed():
    for in_rule, in_text in ("\xe9", "e\u0301"), ("e\u0301", "\xe9"):
        stage = ruled(HEADS, f"attach:_>right(_) <- wd:'{in_rule}'@self.")
        assert stage.tag(tagged(f"{in_text}/X b/X")) == ["2", "0"]


def test_a_long_sentence_is_parsed_up_to_the_limit():
    stage = ruled(HEADS, "attach:_>left(_). attach:_>above(_,2) <- \\+ crossing@new.")
    corpus = tagged("a/NOUN " * 1000)
    assert LABELS.tag(with_heads(corpus, stage.tag(corpus))).count("root") == 1
    with pytest.raises(mutbl.InputError, match=r"has 2,001 words, .* at most 2,000"):
        stage.tag(tagged("a/NOUN " * (MOST_WORDS + 1)))
