"""`learn` and its options, on inputs small enough to work out by hand."""

import pickle

import pytest

import mutbl
from mutbl import InputError, MutblWarning
from tests.conftest import EXAMPLES, needing

BEFORE = "tag:A>B <- tag:C@[-1]."


def with_init(tags, truth):
    pairs = zip(tags.split(), truth.split(), strict=True)
    return [[{"wd": "w", "init": first, "tag": right} for first, right in pairs]]


def tags_of(model, tokens):
    return " ".join(tag for _, tag in model.tag(tokens))


@pytest.mark.parametrize(
    ("order", "result"),
    [
        ("delayed", "a b b b b b"),
        ("left-to-right", "a b a b a b"),
        ("right-to-left", "a b b b b b"),
        ("stored", "a b a b a b"),
    ],
)
def test_orders_of_application(order, result):
    corpus = with_init("a a a a a a", "a a a a a a")
    model = mutbl.learn(corpus, templates=BEFORE, order=order).with_rules("tag:a>b <- tag:a@[-1].")
    assert tags_of(model, corpus[0]) == result


def test_a_cycle_stops_and_keeps_the_rules_with_the_fewest_errors():
    corpus = with_init("a b b a a b a", "b a a a b b b")
    heard = []
    with pytest.warns(MutblWarning, match="would cycle for ever"):
        model = mutbl.learn(
            corpus,
            templates="tag:A>B <- tag:C@[-1,-2,-3].",
            algorithm="lite",
            on_rule=lambda _, rule: heard.append(rule),
        )
    scores = [model.with_rules(heard[:size]).accuracy(corpus) for size in range(len(heard) + 1)]
    assert model.rules == heard[: scores.index(max(scores))]


def test_the_first_rules_make_sense(english):
    model = mutbl.learn(english, algorithm="lite", max_rules=3)
    assert [str(rule) for rule in model.rules] == [
        "tag:'NN'>'VB' <- tag:'MD'@[-1,-2].",
        "tag:'NN'>'VB' <- tag:'TO'@[-1].",
        "tag:'VB'>'NN' <- tag:'DT'@[-1,-2].",
    ]


@pytest.mark.parametrize("unknown_words", ["clues", "commonest", "rules"])
def test_the_rules_remove_two_fifths_of_a_lexicons_errors(english, unknown_words):
    model = mutbl.learn(english, unknown_words=unknown_words)
    result = model.evaluate(mutbl.read_corpus(EXAMPLES / "test.txt"))
    assert 1 - result.accuracy < 0.6 * (1 - result.baseline_accuracy)
    assert result.accuracy > result.baseline_accuracy + 0.05


def test_the_default_tagger_beats_its_baseline(tagger):
    result = tagger.evaluate(mutbl.read_corpus(EXAMPLES / "test.txt"))
    # This first guess sees the context too, so it leaves the rules fewer errors that they can mend.
    assert 1 - result.accuracy < 0.85 * (1 - result.baseline_accuracy)
    assert result.baseline_accuracy > 0.95
    assert result.accuracy > 0.96
    assert (result.known_tokens, result.unknown_tokens) == (844, 38)


def test_a_model_stands_in_for_an_nltk_tagger(english, tagger):
    nltk = pytest.importorskip("nltk")
    gold = list(english[:20])
    words = [[word for word, _ in sentence] for sentence in gold]
    assert tagger.tag_sents([*words, []]) == [*map(tagger.tag, words), []]
    assert nltk.tag.api.TaggerI.accuracy(tagger, gold) == tagger.accuracy(gold)
    assert mutbl.learn(list(english)).rules == tagger.rules


def test_a_long_text_is_tagged_as_its_sentences_are(english, tagger):
    words = [[word for word, _ in sentence] for sentence in english]
    assert tagger.tag_sents(words * 4) == [tagger.tag(sentence) for sentence in words] * 4


def test_a_model_pickles_after_use(tagger):
    tagged = tagger.tag(["The", "blorfing", "can"])
    assert pickle.loads(pickle.dumps(tagger)).tag(["The", "blorfing", "can"]) == tagged


@pytest.mark.parametrize("method", ["tag", "tag_sents", "explain"])
def test_a_plain_string_is_refused(tagger, method):
    with pytest.raises(InputError, match="list of"):
        getattr(tagger, method)("The can rusts")


def test_a_test_corpus_of_another_tag_set_gets_a_warning(tagger):
    with pytest.warns(MutblWarning, match="100% of the true tags, such as 'DET'"):
        assert tagger.accuracy([[("the", "DET"), ("can", "NOUN")]]) == 0


def test_constant_and_random_initial_states(english):
    def first_tags(**options):
        model = mutbl.learn(english, max_rules=0, templates=BEFORE, **options)
        return tags_of(model, ["word"] * 30)

    assert set(first_tags(initial="constant").split()) == {"NN"}
    assert set(first_tags(initial="constant:X").split()) == {"X"}
    assert first_tags(initial="random") == first_tags(initial="random")
    assert first_tags(initial="random") != first_tags(initial="random", seed=1)


class Verbs:
    def tag(self, words):
        return [(word, "VB") for word in words]


def test_rules_correct_another_tagger(english, tmp_path):
    model = mutbl.learn(english, initial=Verbs(), templates="tag:A>B <- wd:C@[0].")
    assert tags_of(model, ["the", "blorf"]) == "DT VB"
    model.save(tmp_path / "m")
    assert tags_of(mutbl.load(tmp_path / "m", initial=Verbs()), ["the", "blorf"]) == "DT VB"
    assert tags_of(mutbl.load(tmp_path / "m"), [{"wd": "blorf", "init": "JJ"}]) == "JJ"
    with pytest.raises(InputError, match="corrects another tagger"):
        mutbl.load(tmp_path / "m").tag(["the"])


def test_folds_show_the_learner_unknown_words():
    corpus = [[("the", "D"), ("the", "D"), (f"noun{n}", "N")] for n in range(20)]
    options = {"templates": "tag:A>B <- known:C@[0].", "unknown_words": "commonest"}
    assert mutbl.learn(corpus, folds=1, **options).rules == []
    [rule] = mutbl.learn(corpus, **options).rules
    assert (str(rule), rule.pos) == ("tag:'D'>'N' <- known:no@[0].", 20)


def test_a_lexicon_from_other_text(english):
    model = mutbl.learn(english, lexicon=[*english, [("blorf", "UH")]], max_rules=0)
    assert tags_of(model, ["blorf"]) == "UH"


def test_the_restriction_holds_in_learning_and_in_tagging():
    corpus = [[("to", "T"), ("run", "V")]] * 3 + [[("run", "N")], [("cat", "N")]] * 4
    corpus += [[("to", "T"), ("cat", "N")]] * 2
    options = {"templates": BEFORE, "folds": 1, "unknown_words": "commonest"}
    assert mutbl.learn(corpus, **options).rules == []
    model = mutbl.learn(corpus, restrict=True, **options)
    assert [(str(r), r.pos, r.neg) for r in model.rules] == [("tag:'N'>'V' <- tag:'T'@[-1].", 3, 0)]
    assert [tags_of(model, ["to", word]) for word in ("run", "cat", "new")] == ["T V", "T N", "T V"]


def test_the_same_seed_gives_the_same_file(english, tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        options = {"algorithm": "lazy", "samples": 1, "seed": seed, "max_rules": 20}
        mutbl.learn(english[:80], **options).save(tmp_path / name)
    a, b, c = ((tmp_path / name).read_bytes() for name in "abc")
    assert a == b != c


def test_lazy_takes_a_list_too_long_to_expand():
    conditions = ", ".join(f"wd:V{n}@[{n}]" for n in range(30))
    corpus = with_init("a " * 40, "b " * 40)
    model = mutbl.learn(corpus, templates=f"tag:A>B <- subsets({conditions}).", algorithm="lazy")
    assert [(str(rule), rule.template) for rule in model.rules] == [("tag:a>b.", "t1_0")]


def test_the_trace_shows_where_count0_cut_off():
    corpus = with_init("d v d v d v d v x a x a x a x a", "d n d n d n d n x b x b x a x a")
    lines = []
    mutbl.learn(corpus, templates=BEFORE, algorithm="lite", threshold=1, trace=lines.append)
    assert [" ".join(line.split()) for line in lines] == [
        "round 1: bestof tried 1 candidates",
        "pos 4 neg 0 leads with 4 tag:v>n <- tag:d@[-1].",
        "winner: tag:v>n <- tag:d@[-1].",
        "round 2: bestof tried 1 candidates",
        "pos 2 count0 cut off above 1 tag:a>b <- tag:x@[-1].",
        "no winner: learning ends",
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 0}, "samples must be a whole number, at least 1"),
        ({"threshold": 0}, "threshold must be"),
        ({"min_accuracy": 90}, "between 0 and 1"),
        ({"min_accuracy": float("nan")}, "between 0 and 1"),
        ({"algorithm": "quick"}, "one of fast, lite, lazy"),
        ({"task": "translate"}, "no task 'translate'"),
        ({"initial": "column"}, "no column called init"),
        ({"initial": "lexicon:pos"}, "needs a column pos"),
        ({"templates": "bril26"}, "no such file, and no built-in set"),
        ({"templates": "tag:A>B <- sufix:C@[0]."}, r"did you mean suffix\?.*\n.*\n {15}\^"),
        needing("dialogue", {"templates": "tag:A>B <- ngram:C@[0]."}, "no column utterance"),
        ({"trace": print}, "--algorithm lite"),
    ],
)
def test_bad_options(english, options, message):
    with pytest.raises(InputError, match=message):
        mutbl.learn(english[:30], **options)


@pytest.mark.parametrize(("corpus", "message"), [([], "no tokens"), ([["word"]], "no tags")])
def test_nothing_to_learn_from(corpus, message):
    with pytest.raises(InputError, match=message):
        mutbl.learn(corpus)


@pytest.mark.parametrize("algorithm", ["fast", "lite", "lazy"])
@pytest.mark.parametrize("task", ["pos", "brill"])
def test_one_token_is_enough(task, algorithm):
    model = mutbl.learn([[("a", "X")]], task=task, algorithm=algorithm)
    assert tags_of(model, ["a", "B"]) == "X X"


def test_a_target_called_init_is_not_its_own_initial_state():
    corpus = [[{"wd": "a", "init": "X"}, {"wd": "b", "init": "X"}, {"wd": "c", "init": "Y"}]]
    assert mutbl.learn(corpus, initial="constant", max_rules=0).evaluate(corpus).correct == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"initial": "constant", "unknown_words": "clues"}, "nothing reads a lexicon"),
        ({"untagged": [["a", "b"]]}, "--untagged has no effect"),
        ({"task": "brill", "folds": 1}, "no word is unknown"),
    ],
)
def test_an_option_without_effect_gets_a_warning(english, options, message):
    with pytest.warns(MutblWarning, match=message):
        mutbl.learn(english[:30], templates=BEFORE, max_rules=0, **options)


def test_none_is_the_default_of_any_option(english, tagger):
    assert mutbl.learn(english, seed=None, folds=None, samples=None) == tagger


def test_the_least_accuracy_holds_for_unknown_word_rules_too(english):
    model = mutbl.learn(english, task="brill", min_accuracy=1)
    assert {rule.neg for rule in model.unknown_word_rules} == {0}


def test_a_rule_made_by_hand_is_checked(tagger):
    with pytest.raises(InputError, match="changes nothing"):
        tagger.with_rules([mutbl.Rule("NN", "NN")])


def test_a_tagger_and_an_init_column_exclude_each_other():
    with pytest.raises(InputError, match="needs no initial tagger"):
        mutbl.learn(with_init("a", "b"), initial=Verbs())


@pytest.mark.filterwarnings("error")
def test_a_first_guess_in_another_tag_set_is_still_the_first_guess():
    rows = [{"wd": "a", "init": "DT", "tag": "DET"}, {"wd": "b", "init": "NN", "tag": "NOUN"}]
    model = mutbl.learn([rows] * 3, templates="tag:A>B.")
    assert list(map(str, model.rules)) == ["tag:'DT'>'DET'.", "tag:'NN'>'NOUN'."]
