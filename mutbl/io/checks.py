"""Check a corpus for signs that it was misread, whatever it was read from."""

import re
import warnings
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from shlex import quote

from mutbl.corpus.data import INIT, TAG, WORD, Corpus
from mutbl.corpus.layout import CONLLU, TABLE
from mutbl.corpus.names import is_idle
from mutbl.corpus.spans import are_spans, odd_tags, split_tag
from mutbl.errors import InputError, MutblWarning, excerpt
from mutbl.io.names import LABEL_NAMES, WORD_NAMES
from mutbl.io.word_checks import (
    IN_COLUMNS,
    SAMPLE,
    Doubt,
    is_one_a_sentence,
    is_text,
    length_doubts,
    share,
    word_doubts,
)

_FRACTION = re.compile(r"-?[0-9]*[.,][0-9]*[1-9][0-9]*")
_INNER_TAG = re.compile(r"./(\w+)[|+].")  # as in ice/N|cream/N
_NUMBERED_SPAN = re.compile(r".+\[[0-9]+\]")  # as WebAnno writes it
_MOST_NUMBERED = 50  # classes
_STACKED_SPANS = re.compile(r"(O|[BIES]-[\w-]+)([|^+,;](O|[BIES]-[\w-]+))+")
_CLASS_NAMES = ("class", "label", "target", "outcome")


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
    """Yield the sign that a table's column became the target by the chance of its name or place."""
    last = next(reversed(list(corpus.columns)), TAG)
    if corpus.format == TABLE and corpus.target == TAG != last:
        sign = f"the target is the column {TAG}, because of its name, and not the last column"
        yield Doubt(
            sign,
            f"choose with --target {quote(last)} or --target {TAG}",
            f"choose with target={last!r} or target={TAG!r}",
        )
    elif corpus.format == TABLE and corpus.target == last and last.lower() not in _CLASS_NAMES:
        for name in [name for name in corpus.columns if name.lower() in _CLASS_NAMES][:1]:
            yield Doubt(
                f"the target is the last column, {last}, and not the column {name}",
                f"choose with --target {name} or --target {quote(last)}",
                f"choose with target={name!r} or target={last!r}",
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
    if is_text(corpus):
        yield from _of_tags(corpus, tags, counts)
    others = corpus.columns if corpus.format == TABLE else [INIT]
    for name in others:
        if name != corpus.target and len(tags) >= 50 and corpus.columns.get(name) == tags:
            sign = f"the column {name} repeats the target, and so gives the answers away"
            yield Doubt(sign, "call it _ in --columns", "leave it out")


def _of_target(corpus: Corpus, target: str, counts: Counter[str]) -> Iterator[Doubt]:
    tags, has_text = corpus.columns[target], is_text(corpus)
    others = [name for name in corpus.columns if name not in (WORD, target)]
    others = [name for name in others if not is_idle(name)]
    option = f"choose the column with --target ({', '.join([*others[:12], target])})"
    if not others:
        option = f"name the columns with --columns, or confirm it with --target {target}"
    shown = ", ".join(map(excerpt, list(counts)[:3]))
    if len(counts) == 1:
        if len(tags) > 4:
            yield Doubt(f"the target, {target}, has only the value {shown}", option)
    elif has_text and _are_words(tags[:SAMPLE], corpus.columns[WORD][:SAMPLE]):
        yield Doubt(f"the target, {target}, looks like words ({shown})", option)
    elif has_text and others and is_one_a_sentence(tags, corpus.lengths):
        yield Doubt(f"the target, {target}, never changes within a sentence ({shown})", option)
    elif has_text and (rival := _rival(corpus, target, others)):
        sign = f"the column {rival} has more tags that mark spans than the target, {target}"
        yield Doubt(f"{sign} ({shown})", option)
    elif corpus.format in IN_COLUMNS and (twin := _twin(corpus, target, others)):
        yield Doubt(
            f"the column {twin} often has the same tag as the target, {target}",
            f"if one holds a tool's guesses, call it {INIT} and the other {TAG} in --columns",
        )
    elif has_text and target == TAG and _span_types(corpus.columns.get("pos", ())):
        yield Doubt("the column pos has tags that mark spans, but is not the target", option)
    elif len(counts) >= max(0.7 * len(tags), 20):
        yield Doubt(f"the target, {target}, has another value on most rows ({shown})", option)
    elif corpus.format in IN_COLUMNS and others and _are_places(counts, corpus.lengths):
        yield Doubt(f"the target, {target}, looks like the numbers of words ({shown})", option)
    elif not has_text and _are_measurements(list(counts)):
        yield Doubt(
            f"the target, {target}, looks like a measurement, not a class ({shown})", option
        )
    elif not has_text and 3 * list(Counter(tags).values()).count(1) > max(len(counts), 100):
        sign = f"the target, {target}, has {len(counts):,} values, many on one row only ({shown})"
        yield Doubt(sign, option)


def _are_places(tags: Collection[str], lengths: Sequence[int]) -> bool:
    """Tell whether the tags could be heads: whole numbers, up to about a sentence's length."""
    numbers = [int(tag) for tag in tags if tag.isdecimal() and len(tag) < 5]
    return len(numbers) >= max(len(tags) - 1, 8) and max(numbers) <= max(lengths) < 3 * len(tags)


def _are_measurements(tags: Sequence[str]) -> bool:
    """Classes may be numbered, but then are not many, have no fractions and leave few gaps."""
    whole = [int(tag) for tag in tags if re.fullmatch("-?[0-9]{1,15}", tag)]
    if len(whole) < 0.9 * len(tags):
        return len(tags) >= 10 and share(tags, _FRACTION.fullmatch) > 0.5
    are_sparse = len(tags) >= 20 and max(whole) - min(whole) > 1.2 * len(tags)
    return are_sparse or len(tags) > _MOST_NUMBERED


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


def _twin(corpus: Corpus, target: str, others: Sequence[str]) -> str | None:
    """Find a column that often agrees with the target, even apart from the commonest tag."""
    tags = corpus.columns[target][:SAMPLE]
    [(usual, _)] = Counter(tags).most_common(1)
    places = [place for place, tag in enumerate(tags) if tag != usual]
    for name in others if len(places) >= 20 and INIT not in others else ():
        if sum(corpus.columns[name][at] == tags[at] for at in places) > len(places) / 3:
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
    is_named = tags[0].lower() in LABEL_NAMES and (words[0].lower() in WORD_NAMES or len(tags) > 50)
    is_alone = len(tags) > 200 and tags[0].isalpha() and list(counts.values()).count(1) == 1
    if (is_named or is_alone) and tags.count(tags[0]) == 1 < len(counts):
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
    [(usual, _)] = counts.most_common(1)
    if not are_spans(counts) and odd_tags(counts) == [usual] and are_spans(counts.keys() - {usual}):
        advice = f"write O in place of {excerpt(usual)} if it stands for the outside"
        yield Doubt("the tags mark no spans, as none is O", advice, advice, usual)
    if len(numbered := list(filter(_NUMBERED_SPAN.fullmatch, counts))) > 5:
        advice = "write B-X on the first word of a span and I-X on the others, without the number"
        sign = f"each span has a tag of its own, such as {excerpt(numbered[0])}"
        yield Doubt(sign, advice, advice, numbered[0])
    if len(stacked := list(filter(_STACKED_SPANS.fullmatch, counts))) > 2:
        advice = "give each token one tag if they should mark spans"
        sign = f"tags such as {excerpt(stacked[0])} hold several"
        yield Doubt(sign, advice, advice, stacked[0])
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
