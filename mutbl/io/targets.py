"""Mend what is plainly wrong with the target or the words of a file that has been read."""

import re
from dataclasses import replace

from mutbl.corpus.data import WORD, Corpus, select, sentence_bounds
from mutbl.corpus.layout import has_words
from mutbl.corpus.names import is_numbering
from mutbl.errors import excerpt
from mutbl.io.names import LABEL_NAMES
from mutbl.io.reader import Request
from mutbl.io.schema import USUAL_TARGETS

_NO_WORD = re.compile(r"_+|\[WORD\]")  # in a corpus whose text may not be given out


def refuse_empty_target(corpus: Corpus, request: Request) -> None:
    if corpus.target is not None and all(tag == "_" for tag in corpus.columns[corpus.target]):
        filled = [name for name, values in corpus.columns.items() if set(values) != {"_"}]
        raise request.error(
            f"the target column {corpus.target} has no tags, only '_'; choose another with "
            f"--target (those with values are {', '.join(filled) or 'none'})"
        )


def with_varied_target(corpus: Corpus, request: Request) -> Corpus:
    """Pass over last columns, such as remarks, that have one value and no name for tags."""
    target = corpus.target
    if target is None or target.lower() in {*LABEL_NAMES, USUAL_TARGETS.get(corpus.format)}:
        return corpus
    if len(set(corpus.columns[target])) > 1:
        return corpus
    names = [name for name in corpus.columns if name != WORD and not is_numbering(name)]
    varied = [name for name in names if len(set(corpus.columns[name])) > 1]
    if not varied or (WORD not in corpus.columns and len(varied) == 1):
        return corpus
    request.warn(
        f"the column {target} has only the value {excerpt(corpus.columns[target][0])}, so the "
        f"target is {varied[-1]}; --target chooses another"
    )
    return replace(corpus, target=varied[-1])


def without_withheld(corpus: Corpus, request: Request) -> Corpus:
    """Leave out the sentences that have a placeholder for every word."""
    words = corpus.columns.get(WORD, ())
    blanks = set(filter(_NO_WORD.fullmatch, set(words)))
    if not blanks or not has_words(corpus.format):
        return corpus
    bounds = enumerate(sentence_bounds(corpus.lengths))
    whole = [number for number, (start, end) in bounds if not blanks.issuperset(words[start:end])]
    lost = len(corpus) - len(whole)
    if not whole:
        raise request.error(
            f"the words are missing: each is {excerpt(words[0])}. If a licence withholds them, put "
            "them back as the corpus's own instructions say; if another column has them, call it "
            f"{WORD} in --columns"
        )
    if len(words) - sum(corpus.lengths[number] for number in whole) <= lost:
        return corpus  # a line of underscores is a sentence in some texts
    request.warn(
        f"the words are missing in {lost:,} of the {len(corpus):,} sentences, which are left out"
    )
    return select(corpus, whole)


def without_untagged(corpus: Corpus, request: Request) -> Corpus:
    """Leave out the sentences in which a token has no UPOS. In other columns _ is a value."""
    if corpus.target not in ("upos", "xpos") or "_" not in (tags := corpus.columns[corpus.target]):
        return corpus
    lack = f"{tags.count('_'):,} of the {len(tags):,} tokens have no {corpus.target.upper()}"
    if corpus.target == "xpos":
        request.warn(f"{lack}, so _ counts as a tag")
        return corpus
    bounds = enumerate(sentence_bounds(corpus.lengths))
    whole = [number for number, (start, end) in bounds if "_" not in tags[start:end]]
    if not whole:
        raise request.error(f"{lack}, some in each sentence; tag them, or give another --target")
    request.warn(f"{lack}; left out {len(corpus) - len(whole):,} of the {len(corpus):,} sentences")
    return select(corpus, whole)
