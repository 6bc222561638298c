"""--no-weights: a first guess by the word alone, and a model that can be read and edited."""

import pickle
import subprocess
import sys

import pytest

import mutbl
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.folds import outside
from mutbl.lexicon.lexicon import LexiconSettings
from mutbl.lexicon.maker import maker_for
from mutbl.lexicon.probabilities import choices, graded
from tests.conftest import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")


@pytest.fixture(scope="module")
def model(english):
    return mutbl.learn(english, weights=False)


def guesser(text):
    sentences = [[tuple(pair.split("/"))] for pair in text.split()]
    model = mutbl.learn(sentences, weights=False, max_rules=0)
    return lambda word: model.tag([word])[0][1]


def test_it_guesses_by_the_ending_the_beginning_and_the_kind():
    guess = guesser("tako/N mako/N pako/N tiru/V miru/V piru/V zuba/A zule/A zumi/A Ba/P Ko/P 7/D")
    assert list(map(guess, ["sako", "siru", "zuxx", "Sa", "12"])) == ["N", "V", "A", "P", "D"]


def test_it_guesses_by_a_known_word_with_the_same_stem():
    stems = {"N": ["balt", "cern", "dorf", "fint"], "V": ["galp", "hurk", "jomb", "kasp"]}
    pairs = (f"{stem}{end}/{tag}" for tag in stems for stem in stems[tag] for end in "ao")
    guess = guesser(" ".join([*pairs, "mirxa/N", "mulxa/V"]))
    assert (guess("mirxo"), guess("mulxo")) == ("N", "V")


def test_a_fold_counts_only_the_words_outside_it(english):
    corpus, settings, fold = as_corpus(english), LexiconSettings("wd", "endings"), range(500, 1500)
    held, fresh = (
        maker_for(corpus, settings, {}).lexicon(fold),
        maker_for(outside(corpus, fold), settings, {}).lexicon(),
    )
    assert (held.entries, held.counts) == (fresh.entries, fresh.counts)
    ours, theirs = (
        {row: seen for row, seen in each.affixes.counts.items() if row[0] != "stems"}
        for each in (held, fresh)
    )
    assert ours == theirs


def test_the_rules_carry_the_accuracy(model):
    scores = model.evaluate(mutbl.read_corpus(EXAMPLES / "test.txt"))
    assert scores.accuracy > max(0.93, scores.baseline_accuracy + 0.05)
    assert len(model.rules) < 40


def test_the_first_guess_sees_no_neighbour(model, english):
    bare, words = model.with_rules([]), [*english[:9].columns["wd"], "Zork"]
    assert bare.tag(words) == [pair for word in words for pair in bare.tag([word])]


def test_any_number_of_jobs_gives_the_same_file(model, english, tmp_path):
    model.save(tmp_path / "1")
    mutbl.learn(english, weights=False, jobs=3).save(tmp_path / "3")
    text = (tmp_path / "1").read_text()
    assert text == (tmp_path / "3").read_text()
    assert text.startswith("mutbl model 3\n")
    assert "[weights]" not in text
    assert mutbl.load(tmp_path / "1") == model == pickle.loads(pickle.dumps(model))


def test_choices_can_be_sent_from_one_job_to_another():
    """A fork that cannot send its result is silently replaced by the parent."""
    for each in (graded({"a": 3, "b": 1, "c": 0.1}), choices(("a", "b"), ("a",))):
        assert pickle.loads(pickle.dumps(each)) is each


def test_its_tables_can_be_edited(model, tmp_path):
    model.with_rules([]).save(path := tmp_path / "m")
    assert mutbl.load(path).tag(["blorq"]) != [("blorq", "UH")]
    text = path.read_text()
    path.write_text(text.replace("[endings]\n", "[endings]\nx -orq UH 20\n"))
    [story] = mutbl.load(path).explain(["blorq"])
    assert (story.tag, "its ending -orq" in str(story)) == ("UH", True)
    path.write_text(text.replace("[endings]\n", "[endings]\nx -orq UH\n"))
    line = text.split("\n").index("[endings]") + 2
    with pytest.raises(mutbl.InputError, match=f"m:{line}: expected a kind of word, an ending"):
        mutbl.load(path)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("section", "row", "slip"),
    [
        ("lexicon", "blorq VBDD", "'VBDD' is not among the model's tags; did you mean 'VBD'"),
        ("lexicon", "blorq VBD 3", "'3' is not among the model's tags; counts go at the end"),
        ("endings", "x -orq vbd 40", "vbd is not among the model's tags; did you mean 'VBD'"),
    ],
)
def test_a_misspelt_tag_in_a_table_gets_a_warning(model, tmp_path, section, row, slip):
    model.save(path := tmp_path / "m")
    text, heading = path.read_text(), f"[{section}]"
    path.write_text(text.replace("[lexicon]", "[lexicon]\nblorq QUITE-NEW"))
    assert mutbl.load(path).tag(["blorq"]) == [("blorq", "QUITE-NEW")]
    path.write_text(text.replace(heading, f"{heading}\n{row}"))
    line = text.splitlines().index(heading) + 2
    with pytest.warns(mutbl.MutblWarning, match=f"m:{line}: {slip}"):
        mutbl.load(path)


@pytest.mark.parametrize("row", ["x orq UH 20", "y -orq UH 20", "x -Orq UH 20", "x -abcdefg UH 2"])
def test_a_row_that_no_word_can_have_is_refused(model, tmp_path, row):
    model.save(path := tmp_path / "m")
    path.write_text(path.read_text().replace("[endings]\n", f"[endings]\n{row}\n"))
    with pytest.raises(mutbl.InputError, match=r"m:\d+: no word can have"):
        mutbl.load(path)


def test_it_learns_from_odd_words_and_from_no_rare_ones():
    odd = [[("", "E"), ("İ", "X"), ("-", "P"), ("a b", "S"), ("--", "P")]]
    for sentences in (odd, odd * 30):
        model = mutbl.learn(sentences, weights=False)
        assert model.tag([word for word, _ in odd[0]]) == odd[0]
        assert pickle.loads(pickle.dumps(model)).tag(["new", "i̇"]) == model.tag(["new", "i̇"])


def test_it_learns_on_without_weights(english):
    first = mutbl.learn(english[:100], weights=False)
    more = mutbl.learn(english[100:], start_from=first, lexicon=english[100:])
    assert {rule.template for rule in more.rules} == {"refine"}
    assert len(more.rules) > len(first.rules)
    assert more.accuracy(english) > first.accuracy(english)


@pytest.mark.parametrize(
    "options", [{"unknown_words": "learnt"}, {"initial": "markov"}, {"start_from": "tagger"}]
)
def test_options_that_need_weights_are_refused(english, tagger, options):
    options = {name: tagger if value == "tagger" else value for name, value in options.items()}
    with pytest.raises(mutbl.InputError, match="--no-weights"):
        mutbl.learn(english, weights=False, **options)


@pytest.mark.needs("treebank")
def test_a_treebank_has_no_weights_and_needs_no_numpy(cli, tmp_path):
    train = EXAMPLES / "treebank-train.conllu"
    cli("learn", train, "--task", "treebank", "--no-weights", "-o", "m")
    text = (tmp_path / "m").read_text()
    assert "[upos: endings]" in text
    assert " weights]" not in text
    assert " ends]" not in text
    program = (
        "import sys, mutbl; [words] = mutbl.load('m').annotate('The cans rusted.');"
        "print(words[1]['lemma'], 'numpy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert done.stdout == b"can False\n", done.stderr
