from hypothesis import given
from hypothesis import strategies as st

from mutbl.corpus import Corpus
from mutbl.corpus.folds import cross_val_predict, folds_of, inside, outside

CORPUS = Corpus({"wd": list("abcdefg")}, [2, 3, 2])


def test_a_fold_cuts_the_sentences_at_its_ends():
    assert [len(fold) for fold in folds_of(7, 3)] == [2, 2, 3]
    assert inside(CORPUS, range(1, 4)) == Corpus({"wd": list("bcd")}, [1, 2])
    assert outside(CORPUS, range(3, 4)) == Corpus({"wd": list("abcefg")}, [2, 1, 1, 2])


@given(st.integers(2, 9), st.integers(1, 2))
def test_every_token_is_predicted_once_by_what_has_not_seen_it(count, jobs):
    def predict(fold):
        seen, words = outside(CORPUS, fold).columns["wd"], inside(CORPUS, fold).columns["wd"]
        return {"wd": words, "seen": [word in seen for word in words]}

    found = cross_val_predict(predict, folds_of(7, count), jobs)
    assert found == {"wd": list("abcdefg"), "seen": [False] * 7}
