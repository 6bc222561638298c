"""Raw text through all the stages of a model, a batch of sentences at a time."""

import warnings
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace

from mutbl.apps.treebank.multiwords import tokens_of
from mutbl.apps.treebank.output import FIELDS, Annotated
from mutbl.apps.treebank.pieces import LAYOUT, corpus_of, pieces_of, plain
from mutbl.apps.treebank.running_text import sentences_in, text_of
from mutbl.apps.treebank.scores import raw_scores
from mutbl.apps.treebank.sentences import Sentence, sentences_of, words_of
from mutbl.apps.treebank.tokeniser.fallback import PlainTokeniser
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD
from mutbl.corpus.layout import units_of
from mutbl.corpus.spans import are_spans
from mutbl.errors import InputError, MutblWarning
from mutbl.evaluation import Scores
from mutbl.model.stage import Stage
from mutbl.model.stages import filled, main_stage, prepared, taggers
from mutbl.parallel import parallel_imap

_BATCH = 40_000  # characters
_UPOS = {"ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON"}
_UPOS |= {"PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"}


def annotated(stages: Sequence[Stage], blocks: Iterable[str], jobs: int = 1) -> Iterator[Annotated]:
    """Yield the sentences of a text that comes in blocks, with the value of each target.

    The text is cut into sentences here, and the `jobs` do the rest.
    """

    def with_values(batch: Sequence[Sentence]) -> Annotated:
        sentences = split(stages, batch)
        return Annotated(sentences, filled(stages, words_for(stages, sentences)))

    _check_reads_words(stages)
    yield from parallel_imap(with_values, _batches(tokenised(stages, blocks)), jobs)


def tokenised(stages: Sequence[Stage], blocks: Iterable[str]) -> Iterator[Sentence]:
    if stages[0].layout == LAYOUT:
        return sentences_of(blocks, stages[0].tag)
    main = main_stage(stages)
    return sentences_of(blocks, PlainTokeniser(known_words(main), main.marks))


def split(stages: Sequence[Stage], sentences: Sequence[Sentence]) -> Sequence[Sentence]:
    """Return the sentences with their multiword tokens split, if a stage does that."""
    for stage in stages:
        sentences = stage.initial.split(sentences, stage.tag)
    return sentences


def words_for(stages: Sequence[Stage], sentences: Sequence[Sentence]) -> Corpus:
    """A word that is known only with plain quotes and composed accents is given that way."""
    corpus, known = words_of(sentences), known_words(main_stage(stages))
    words = corpus.columns[WORD]
    plainer = {w: plain(w) for w in set(words) if w not in known and plain(w) in known}
    return replace(corpus, columns={WORD: [plainer.get(word, word) for word in words]})


def from_text(stages: Sequence[Stage], stage: Stage, text: str) -> Corpus:
    """Return raw text as one stage meets it."""
    if stage.layout == LAYOUT:
        return corpus_of(list(pieces_of([text])))
    sentences = list(tokenised(stages, [text]))
    if stage.cuts:
        return tokens_of(sentences)
    return prepared(stages, stage, words_for(stages, split(stages, sentences)))


def fields_of(stages: Sequence[Stage]) -> dict[str, str]:
    """Return the field of CoNLL-U for each target that has one. Parts of speech always do."""
    fields = {}
    for stage in taggers(stages):
        tags = stage.features.tags
        if stage.name in FIELDS:
            fields[stage.name] = stage.name
        elif stage.initial.fills:
            fields[stage.name] = stage.initial.fills
        elif stage.task in ("pos", "brill", "cg") and ":" not in stage.name and not are_spans(tags):
            fields[stage.name] = "upos" if _UPOS.issuperset(tags) else "xpos"
    return fields


def scores_from_text(stages: Sequence[Stage], treebank: Corpus) -> dict[str, Scores]:
    """Annotate the text of a treebank, and score the result. A target goes by its field."""
    if "misc" not in treebank.columns or WORD not in treebank.columns:
        raise InputError(f"{treebank.source}: scores from raw text need a treebank in CoNLL-U")
    truth, fields = sentences_in(treebank), fields_of(stages)
    sentences: list[Sentence] = []
    values: dict[str, list[str]] = {}
    for batch in annotated(stages, [text_of(truth)]):
        sentences += batch.sentences
        for name, column in batch.values.items():
            values.setdefault(fields.get(name, name), []).extend(column)
    for name in (name for name in values if name not in treebank.columns):
        message = f"{treebank.source}: {name} is no column, so only eval without --raw scores it"
        warnings.warn(message, MutblWarning, stacklevel=2)
    return raw_scores(Annotated(truth, treebank.columns), Annotated(sentences, values))


def known_words(stage: Stage) -> Container[str]:
    return stage.initial.known_words(stage.features)


def _check_reads_words(stages: Sequence[Stage]) -> None:
    for stage in taggers(stages)[:1]:
        unit, inputs = units_of(stage.layout.format)[0], stage.layout.inputs
        others = [name for name in inputs if name in stage.needed and name != WORD]
        if unit != "word" or WORD not in inputs or others:
            raise InputError(
                f"raw text has only words, but this model reads {', '.join(others or inputs)}; "
                "give it a file with those columns"
            )


def _batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    batch: list[Sentence] = []
    for sentence in sentences:
        batch.append(sentence)
        if sentence.tokens[-1].end - batch[0].tokens[0].start > _BATCH:
            yield batch
            batch = []
    if batch:
        yield batch
