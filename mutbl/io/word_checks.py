"""Check the words and the sentences of a corpus for signs that it was misread."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from os.path import commonprefix
from shlex import quote
from typing import NamedTuple

from mutbl.corpus.data import TAG, WORD, Corpus, sentence_bounds
from mutbl.corpus.layout import CG3, PROLOG, has_words
from mutbl.errors import excerpt

SAMPLE = 2000  # tokens
LONG_SENTENCE = 1500
IN_COLUMNS = ("columns", "vertical")  # the formats that leave the meaning of a column open
_NUMBER = re.compile(r"[-+]?[0-9]+([-.,:_][0-9]+)*")
_DIGIT = re.compile("[0-9]")
_MARK = re.compile(r"<\w+>|\[CLS\]|BOS")  # of the start of a sentence
_LOST = re.compile("[?\ufffd]+")  # what a program writes for letters that its encoding lacks
_ENDS = ("EOS", "<EOS>", "<eos>", "</s>", ".", "。", "।")
_NAMES = "give each token as a dict, with the word under wd and the tag under tag"


class Doubt(NamedTuple):
    """What looks wrong, what settles it in a file and in Python data, and a tag that shows it."""

    sign: str
    option: str
    advice: str = _NAMES
    tag: str = ""


def is_text(corpus: Corpus) -> bool:
    return WORD in corpus.columns and has_words(corpus.format) and any(corpus.lengths)


def share(values: Sequence[str], test: Callable[[str], object]) -> float:
    sample = values[:200]
    return sum(map(bool, map(test, sample))) / len(sample)


def is_one_a_sentence(values: Sequence[str], lengths: Sequence[int]) -> bool:
    """Tell whether the value is the same all through each sentence, as an author's name is."""
    long = [(start, end) for start, end in sentence_bounds(lengths[:100]) if end > start + 3]
    return len(long) > 2 and all(len(set(values[start:end])) == 1 for start, end in long)


def word_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the signs that something else was taken for the words."""
    words = corpus.columns.get(WORD, ())
    if corpus.format == "text":
        yield from _of_plain_text(words, corpus.lengths)
    if not is_text(corpus) or len(words) < 4 or len(corpus.columns) == 1:
        return
    shown = ", ".join(map(excerpt, words[:3]))
    if share(words, _NUMBER.fullmatch) > 0.9 or _are_ids(corpus):
        yield Doubt(f"the words look like numbers ({shown})", _other_words(corpus))
    elif len(corpus.columns) > 2 and is_one_a_sentence(words, corpus.lengths):
        yield Doubt(f"each sentence has one word all through ({shown})", _other_words(corpus))
    elif share(words, lambda word: word.count(" ") > 1) > 0.5:
        option = (
            "if each row is a case to classify, give --task classify, "
            "or else write a word and its tag on each line"
        )
        yield Doubt(f"the words look like sentences ({excerpt(words[0])})", option, "split them")
    elif share(words, _LOST.fullmatch) > 0.5:
        option = "save the text again from its source, as UTF-8"
        yield Doubt(f"the words have lost their letters ({shown})", option, option)
    elif _are_tags(corpus):
        yield Doubt(f"the words look like tags ({shown})", _other_words(corpus))


def _are_ids(corpus: Corpus) -> bool:
    """Tell whether the words are like s1_4, which names a token, and other columns may be words."""
    words = corpus.columns[WORD][:200]
    is_wide = corpus.format in IN_COLUMNS and len(corpus.columns) > 2
    return is_wide and len(set(words)) > 20 and share(words, _DIGIT.search) > 0.95


def _are_tags(corpus: Corpus) -> bool:
    """Tell whether the words are few, and another column than the target has many more."""
    if corpus.format not in IN_COLUMNS or (kinds := len(set(corpus.columns[WORD][:SAMPLE]))) > 60:
        return False
    others = (values for name, values in corpus.columns.items() if name != corpus.target)
    return any(_count_words(values) > max(3 * kinds, 30) for values in others)


def _count_words(values: Sequence[str]) -> int:
    return sum(map(str.isalpha, set(values[:SAMPLE])))


def _of_plain_text(words: Sequence[str], lengths: Sequence[int]) -> Iterator[Doubt]:
    """A file is taken for plain text if it is like nothing else."""
    if min(words.count("EOS"), lengths.count(1)) > 1:
        option = "if other lines hold a token each, give --format columns --sentence-end EOS"
        yield Doubt("some lines say only EOS", option, option)
    firsts = [words[start] for start, end in sentence_bounds(lengths[:200]) if start < end]
    if len(firsts) >= 10 and share(firsts, re.compile(r'[\w"][,;][\w"]').search) > 0.9:
        option = "if they are the rows of a table, give --format table"
        yield Doubt(f"the lines start like {excerpt(firsts[0])}", option, option)
    if len(closing := [word for word in firsts if re.fullmatch(r"</\w+>", word)]) > 1:
        option = "no tags are read from such markup, and --skip '<' passes over it"
        yield Doubt(f"lines such as {excerpt(closing[0])} are taken for sentences", option, option)


def _other_words(corpus: Corpus) -> str:
    """Suggest the names under which the likeliest column is the word."""
    columns = list(corpus.columns.values())
    kinds = list(map(_count_words, columns))
    place = kinds.index(max(kinds))
    if place == 0 or (place == len(columns) - 1 and corpus.target):
        return "name the columns with --columns, or give --task classify if this is a table"
    names = [TAG if name == corpus.target else "_" for name in corpus.columns]
    names[place] = WORD
    return f"name the columns, as in --columns {','.join(names)}"


def length_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the sign that the ends of the sentences were missed. Facts need have none."""
    if not is_text(corpus) or corpus.format == PROLOG:
        return
    longest, words = max(corpus.lengths), corpus.columns[WORD][:SAMPLE]
    end = next((end for end in _ENDS if end in words), "WORD")
    is_unended = len(corpus.columns) > 3 and any(map(str.isalnum, words[-1]))
    has_rows = len(words) >= (15 if is_unended else 100)
    is_wide = corpus.format == "columns" and len(corpus.columns) > 2 and has_rows
    is_flat = len(corpus) == 1 or 2 * corpus.lengths.count(1) > len(corpus)
    if is_wide and is_flat and end == "WORD":
        option = "give --task classify if each row is a case, or else --sentence-end WORD"
        yield Doubt("the rows do not form sentences", option, option)
    elif longest >= LONG_SENTENCE or (len(corpus) == 1 and words.count("EOS") > 1):
        option = f"put an empty line after each sentence, or give --sentence-end {quote(end)}"
        advice = "give a list for each sentence, or a column called sentence"
        yield Doubt(f"one sentence has {longest:,} tokens", option, advice)
    if corpus.format == CG3 and longest == 1 and len(corpus) > 20:
        option = "take out the empty lines, and give --sentence-end"
        yield Doubt("each sentence has one word", option, option)


def sentence_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the signs of wrong sentences that are sure enough only in a file to learn from."""
    if corpus.format not in (*IN_COLUMNS, "slash") or not corpus.target or not is_text(corpus):
        return
    words, lengths = corpus.columns[WORD], corpus.lengths
    end = next((end for end in _ENDS if words[:SAMPLE].count(end) >= 10), None)
    if lengths.count(1) > 0.9 * len(lengths) and _count_words(words) > 30:
        option = "if they form sentences, take out the empty lines within each"
        if corpus.format == "slash":
            option = "if a line is a token, write a tab in place of the mark before its tag"
        yield Doubt("nearly every sentence has one word", option)
    elif len(lengths) == 1 and end and corpus.format != "slash":
        option = f"put an empty line after each sentence, or give --sentence-end {quote(end)}"
        yield Doubt(f"one sentence has {lengths[0]:,} tokens", option)
    elif _have_openers(corpus, corpus.target):
        firsts = {words[start] for start, _ in sentence_bounds(lengths)}
        mark = commonprefix(list(firsts))  # noqa: RUF071, as these are no paths
        is_sure = not any(word.startswith(mark) for word in set(words) - firsts)
        can_skip = is_sure and corpus.format != "slash"
        cure = f"pass over them with --skip {quote(mark)}" if can_skip else "take them out"
        sign = f"a word such as {excerpt(words[0])} starts nearly every sentence"
        yield Doubt(sign, f"if those are no tokens, {cure}")


def _have_openers(corpus: Corpus, target: str) -> bool:
    """Tell whether various sentences start with an ID, a mark or a word with its own tags."""
    words, tags = corpus.columns[WORD], corpus.columns[target]
    bounds = [(at, end) for at, end in sentence_bounds(corpus.lengths[:100]) if end > at + 1]
    if len({words[start + 1] for start, _ in bounds}) < 10:
        return False
    firsts, seconds = ([words[start + step] for start, _ in bounds] for step in (0, 1))
    if share(firsts, _DIGIT.search) > 0.9 and share(seconds, _DIGIT.search) < 0.5:
        return True
    if share(firsts, _MARK.fullmatch) > 0.9:
        return True
    inner = {tag for start, end in bounds for tag in tags[start + 1 : end]}
    is_apart = inner.isdisjoint(tags[start] for start, _ in bounds)
    return is_apart and max(Counter(firsts).values()) > 0.9 * len(bounds)
