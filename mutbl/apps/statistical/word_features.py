"""What a word's spelling says of its tag, and the known words that are like it.

A saved model holds the weights of these features, and depends on every definition here.
"""

import unicodedata
from functools import lru_cache
from itertools import groupby

from mutbl.apps.statistical.naive_bayes import kind_of, relatives
from mutbl.lexicon.vocabulary import NINES, Vocabulary, shape

_LONGEST = 30  # characters of a word that give features one by one


def word_features(word: str, known: Vocabulary) -> list[str]:
    """Return the features of a word. Some come twice: for all words, and for its kind alone."""
    kind, plain = kind_of(word), word.lower()
    plain = plain if plain.isalpha() else plain.translate(NINES)
    letters, size = plain[-_LONGEST:], len(plain)
    case, stem, longer, tail = relatives(word, known)
    features = [f"kind={kind}", f"shape={shape(word)}", f"length={min(len(word), 10)}"]
    features += f"other case={case}", f"{kind} other case={case}"
    features += {f"letters={letters[start : start + 3]}": 0 for start in range(len(letters) - 2)}
    if size > 2:
        features += f"ending={plain[-3:]}", f"beginning={plain[:3]}"
    if size > 3:
        features += f"ending={plain[-4:]}", f"beginning={plain[:4]}"
    if size > 4:
        features.append(f"ending={plain[-5:]}")
    if not letters.isascii():
        scripts = [name for name, _ in groupby(map(_script, letters))]
        features.append(f"script={' '.join(scripts[-3:])}")
    for ending in (plain[-2:], plain[-1:])[:size]:
        features += f"ending={ending}", f"{kind} ending={ending}"
    features += (f"beginning={plain[:1]}", f"beginning={plain[:2]}")[:size]
    features += f"stem={stem}", f"{kind} stem={stem}"
    if stem:
        features.append(f"stem's tag={stem.rpartition('+')[0]}")
    features += f"longer form={longer}", f"{kind} longer form={longer}"
    features += f"last part={tail}", f"{kind} last part={tail}"
    features += {f"character={char}": 0 for char in letters}
    return features


@lru_cache(10_000)
def _script(char: str) -> str:
    """Unicode 3.2 is the one version that every Python has."""
    return unicodedata.ucd_3_2_0.name(char, "").partition(" ")[0].lower()
