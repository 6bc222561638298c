"""Check a corpus for signs that it was misread, whatever it was read from."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from shlex import quote
from typing import NamedTuple

from mutbl.corpus.data import INIT, TAG, WORD, Corpus, sentence_bounds
from mutbl.corpus.layout import CG3, CONLLU, PROLOG, TABLE, has_words
from mutbl.corpus.names import is_idle
from mutbl.corpus.spans import are_spans, odd_tags, split_tag
from mutbl.errors import InputError, MutblWarning, excerpt
from mutbl.io.names import LABEL_NAMES, WORD_NAMES

SAMPLE = 2000  # tokens
LONG_SENTENCE = 1500
_NUMBER = re.compile(r"[-+]?[0-9]+([-.,:_][0-9]+)*")
_FRACTION = re.compile(r"-?[0-9]*[.,][0-9]*[1-9][0-9]*")
_INNER_TAG = re.compile(r"./(\w+)[|+].")  # as in ice/N|cream/N
_NAMES = "give each token as a dict, with the word under wd and the tag under tag"


class Doubt(NamedTuple):
    """What looks wrong, what settles it in a file and in Python data, and a tag that shows it."""

    sign: str
    option: str
    advice: str = _NAMES
    tag: str = ""


def check_corpus(corpus: Corpus, is_target_sure: bool = False) -> None:
    """Warn of each doubt about Python data to learn from, and refuse it if it has no tags."""
    if corpus.target is None and any(corpus.lengths):
        is_flat = len(set(corpus.lengths)) == 1 < corpus.lengths[0] < 5
        flat = "; if these are the tokens of one sentence, put them in a list" * is_flat
        raise InputError(
            f"{corpus.source} has no tags to learn from: give a list of sentences, each a list "
            f"of (word, tag) pairs{flat}"
        )
    of_names = () if is_target_sure else name_doubts(corpus)
    for doubt in (*word_doubts(corpus), *length_doubts(corpus), *of_names, *tag_doubts(corpus)):
        message = f"{corpus.source}: {doubt.sign}; {doubt.advice}"
        warnings.warn(message, MutblWarning, stacklevel=3)


def name_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the sign that a table's column became the target by the chance of its name."""
    last = next(reversed(list(corpus.columns)), TAG)
    if corpus.format == TABLE and corpus.target == TAG != last:
        sign = f"the target is the column {TAG}, because of its name, and not the last column"
        yield Doubt(
            sign,
            f"choose with --target {quote(last)} or --target {TAG}",
            f"choose with target={last!r} or target={TAG!r}",
        )


def tag_doubts(corpus: Corpus, is_target_sure: bool = False) -> Iterator[Doubt]:
    """Yield what looks wrong with the tags. A sure target is one that the user or a model chose."""
    if corpus.target is None or not any(corpus.lengths):
        return
    tags = corpus.columns[corpus.target]
    counts = Counter(tags[:SAMPLE])  # and once each, those that come later
    counts.update(sorted(set(tags).difference(counts)))
    if not is_target_sure:
        yield from _of_target(corpus, corpus.target, counts)
    if _has_words(corpus):
        yield from _of_tags(corpus, tags, counts)
    others = corpus.columns if corpus.format == TABLE else [INIT]
    for name in others:
        if name != corpus.target and len(tags) >= 50 and corpus.columns.get(name) == tags:
            sign = f"the column {name} repeats the target, and so gives the answers away"
            yield Doubt(sign, "call it _ in --columns", "leave it out")


def _has_words(corpus: Corpus) -> bool:
    return WORD in corpus.columns and has_words(corpus.format) and any(corpus.lengths)


def _share(values: Sequence[str], test: Callable[[str], object]) -> float:
    sample = values[:200]
    return sum(map(bool, map(test, sample))) / len(sample)


def _is_one_a_sentence(values: Sequence[str], lengths: Sequence[int]) -> bool:
    """Tell whether the value is the same all through each sentence, as an author's name is."""
    long = [(start, end) for start, end in sentence_bounds(lengths[:100]) if end > start + 3]
    return len(long) > 2 and all(len(set(values[start:end])) == 1 for start, end in long)


def word_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the signs that something else was taken for the words."""
    words = corpus.columns.get(WORD, ())
    if corpus.format == "text":
        yield from _of_plain_text(words, corpus.lengths)
    if not _has_words(corpus) or len(words) < 4 or len(corpus.columns) == 1:
        return
    shown = ", ".join(map(excerpt, words[:3]))
    if _share(words, _NUMBER.fullmatch) > 0.9:
        yield Doubt(f"the words look like numbers ({shown})", _other_words(corpus))
    elif len(corpus.columns) > 2 and _is_one_a_sentence(words, corpus.lengths):
        yield Doubt(f"each sentence has one word all through ({shown})", _other_words(corpus))
    elif _share(words, lambda word: word.count(" ") > 1) > 0.5:
        table = "if each row is a case to classify, give --task classify"
        yield Doubt(f"the words look like sentences ({excerpt(words[0])})", table, "split them")


def _of_plain_text(words: Sequence[str], lengths: Sequence[int]) -> Iterator[Doubt]:
    """A file is taken for plain text if it is like nothing else."""
    if min(words.count("EOS"), lengths.count(1)) > 1:
        option = "if other lines hold a token each, give --format columns --sentence-end EOS"
        yield Doubt("some lines say only EOS", option, option)
    firsts = [words[start] for start, end in sentence_bounds(lengths[:200]) if start < end]
    if len(firsts) >= 10 and _share(firsts, re.compile(r'[\w"][,;][\w"]').search) > 0.9:
        option = "if they are the rows of a table, give --format table"
        yield Doubt(f"the lines start like {excerpt(firsts[0])}", option, option)
    if len(closing := [word for word in firsts if re.fullmatch(r"</\w+>", word)]) > 1:
        option = "no tags are read from such markup, and --skip '<' passes over it"
        yield Doubt(f"lines such as {excerpt(closing[0])} are taken for sentences", option, option)


def _other_words(corpus: Corpus) -> str:
    """Suggest the names under which the likeliest column is the word."""
    columns = list(corpus.columns.values())
    kinds = [len({v for v in values[:SAMPLE] if v.isalpha()}) for values in columns]
    place = kinds.index(max(kinds))
    if place == 0 or (place == len(columns) - 1 and corpus.target):
        return "name the columns with --columns, or give --task classify if this is a table"
    names = [TAG if name == corpus.target else "_" for name in corpus.columns]
    names[place] = WORD
    return f"name the columns, as in --columns {','.join(names)}"


def length_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the sign that the ends of the sentences were missed. Facts need have none."""
    if not _has_words(corpus) or corpus.format == PROLOG:
        return
    longest, words = max(corpus.lengths), corpus.columns[WORD][:SAMPLE]
    end = next((end for end in ("EOS", ".", "。", "।") if end in words), "WORD")
    is_unended = len(corpus.columns) > 3 and any(map(str.isalnum, words[-1]))
    has_rows = len(words) >= (15 if is_unended else 100)
    is_wide = corpus.format == "columns" and len(corpus.columns) > 2 and has_rows
    is_flat = len(corpus) == 1 or 2 * corpus.lengths.count(1) > len(corpus)
    if is_wide and is_flat and end == "WORD":
        option = "give --task classify if each row is a case, or else --sentence-end WORD"
        yield Doubt("the rows do not form sentences", option, option)
    elif longest >= LONG_SENTENCE or (len(corpus) == 1 and words.count("EOS") > 1):
        option = f"put an empty line after each sentence, or give --sentence-end {end}"
        advice = "give a list for each sentence, or a column called sentence"
        yield Doubt(f"one sentence has {longest:,} tokens", option, advice)
    if corpus.format == CG3 and longest == 1 and len(corpus) > 20:
        option = "take out the empty lines, and give --sentence-end"
        yield Doubt("each sentence has one word", option, option)


def _of_target(corpus: Corpus, target: str, counts: Counter[str]) -> Iterator[Doubt]:
    tags, is_text = corpus.columns[target], _has_words(corpus)
    others = [name for name in corpus.columns if name not in (WORD, target)]
    others = [name for name in others if not is_idle(name)]
    option = f"choose the column with --target ({', '.join([*others[:12], target])})"
    if not others:
        option = f"name the columns with --columns, or confirm it with --target {target}"
    shown = ", ".join(map(excerpt, list(counts)[:3]))
    if len(counts) == 1:
        if len(tags) > 4:
            yield Doubt(f"the target, {target}, has only the value {shown}", option)
    elif is_text and _are_words(tags[:SAMPLE], corpus.columns[WORD][:SAMPLE]):
        yield Doubt(f"the target, {target}, looks like words ({shown})", option)
    elif is_text and others and _is_one_a_sentence(tags, corpus.lengths):
        yield Doubt(f"the target, {target}, never changes within a sentence ({shown})", option)
    elif is_text and (rival := _rival(corpus, target, others)):
        sign = f"the column {rival} has more tags that mark spans than the target, {target}"
        yield Doubt(f"{sign} ({shown})", option)
    elif len(counts) >= max(0.7 * len(tags), 20):
        yield Doubt(f"the target, {target}, has another value on most rows ({shown})", option)
    elif len(counts) >= 20 and not is_text and _share(list(counts), _FRACTION.fullmatch) > 0.5:
        yield Doubt(
            f"the target, {target}, looks like a measurement, not a class ({shown})", option
        )


def _rival(corpus: Corpus, target: str, others: Sequence[str]) -> str | None:
    """Find the names in a file whose last column has their author, or the names inside them."""
    if corpus.format == CONLLU or target in LABEL_NAMES - {TAG}:
        return None
    own = _span_types(corpus.columns[target])
    for name in others:
        types = Counter() if name == INIT else _span_types(corpus.columns[name])
        if types.total() > 3 * own.total() and (not own or own.keys() & types.keys()):
            return name
    return None


def _span_types(values: Sequence[str]) -> Counter[str]:
    """Count the tokens in each type of span."""
    counts, types = Counter(values[:SAMPLE]), Counter[str]()
    for tag in counts if are_spans(counts) else ():
        types[split_tag(tag)[1]] += counts[tag]
    del types[""]
    return types


def _are_words(tags: Sequence[str], words: Sequence[str]) -> bool:
    """Lemmas are spelt like their words, and there are nearly as many of them."""
    pairs = {
        (word, tag) for word, tag in zip(words[:500], tags, strict=False) if word[1:].isalpha()
    }
    alike = sum(word.lower() == tag.lower() for word, tag in pairs)
    kinds, word_kinds = len(set(tags)), len(set(words))
    are_many = kinds >= max(0.7 * word_kinds, 100) or kinds >= max(1.5 * word_kinds, 12)
    return are_many or alike > max(len(pairs) / 3, 2)


def _of_tags(corpus: Corpus, tags: Sequence[str], counts: Counter[str]) -> Iterator[Doubt]:
    words = corpus.columns[WORD]
    is_named = words[0].lower() in WORD_NAMES and tags[0].lower() in LABEL_NAMES
    if is_named and counts[tags[0]] == 1 < len(counts):
        sign = f"the first token ({words[0]!r}, {tags[0]!r}) looks like a header"
        yield Doubt(sign, "pass over it with --skip", "leave it out", tags[0])
    if are_spans(counts) and odd_tags(counts) and are_spans(counts := Counter(tags)):
        odd = odd_tags(counts)
        count, more = sum(map(counts.__getitem__, odd)), " and others" * (len(odd) > 1)
        sign = f"the tag {excerpt(odd[0])}{more} ({count:,} of the tokens) marks no span"
        advice = "it counts as outside any span, so mend it if it is a slip"
        yield Doubt(sign, advice, advice, odd[0])
    small = next((tag for tag in counts if re.match("[bi][-_].", tag)), None)
    if small and not are_spans(counts) and are_spans(map(str.upper, counts.elements())):
        advice = "write B, I and O in capitals if they should"
        yield Doubt(f"tags such as {excerpt(small)} mark no spans", advice, advice, small)
    inner = (_INNER_TAG.search(word) for word in words[:SAMPLE] if "/" in word)
    if joined := [found.string for found in inner if found and found[1] in counts]:
        advice = "compounds are not split, so put a space between their parts"
        yield Doubt(f"the word {excerpt(joined[0])} holds a tag", advice, advice)
    closing = next((tag for tag in counts if re.fullmatch(r"\w+\]\w*", tag)), None)
    if closing:
        last = tags.index(closing)
        first = next((n for n in range(last, -1, -1) if re.match(r"\[.", words[n])), last)
        sign = f"a bracket sticks to the token {excerpt(f'{words[first]}/{tags[first]}')}"
        advice = "compounds in brackets are not read, so take the brackets out"
        yield Doubt(f"{sign}, and to the tag {excerpt(closing)}", advice, advice, closing)
