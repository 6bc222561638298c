"""Raw text, annotated by a model that has no stages of a treebank."""

import mutbl
from tests.conftest import EXAMPLES


def test_raw_text_keeps_sets_and_features_in_their_fields():
    grammar = mutbl.learn([[("can", "md"), ("can", "nn")]] * 2, task="cg")
    assert "\tcan\t_\t_\tmd|nn\t" in str(grammar.annotate("can"))
    numbers = mutbl.read_corpus(EXAMPLES / "treebank-test.conllu", target="feats:Number")
    rows = str(mutbl.learn(numbers, unknown_words="clues").annotate("the dog")).splitlines()[3:5]
    assert [row.split("\t")[5::4] for row in rows] == [["_", "_"], ["Number=Sing", "_"]]


def test_raw_text_is_annotated_alike_by_any_number_of_jobs(cli, tagger, tmp_path):
    tagger.save(tmp_path / "m")
    text = "".join(f"The can {n} rusts. " for n in range(8000))
    one, two = (cli("tag", tmp_path / "m", "--raw", "--jobs", n, stdin=text) for n in "12")
    assert (two.stdout, two.stderr) == (one.stdout, "")
    assert one.stdout.count("\trusts\t") == 8000
