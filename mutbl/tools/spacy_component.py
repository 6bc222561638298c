"""A model as a component of a spaCy pipeline. spaCy finds this module through an entry point."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

import numpy as np
from spacy.language import Language
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc, Token

from mutbl.corpus import Corpus
from mutbl.corpus.data import BLANKS, DEPREL, HEAD, WORD
from mutbl.errors import InputError, warn
from mutbl.files import read_text
from mutbl.model.loading import model_in
from mutbl.model.model import Model, stages_of
from mutbl.model.stages import as_output, filled, taggers, with_given_columns
from mutbl.model.storage import model_text

# spaCy's name for each column. Any other stage gives the fine tag, unless there is one for xpos.
_ATTRIBUTES = {"upos": "POS", "xpos": "TAG", "feats": "MORPH", "lemma": "LEMMA"}
_LONG = 150  # words, which are seldom one sentence

Sentence = Sequence[Token]


class Component:
    """Sets on a `Doc` what the stages of a model make of its tokens. `from_disk` reads the model.

    The model is no setting of the pipeline's config, because its file goes with the pipeline.
    """

    _model: Model | None = None

    def __call__(self, doc: Doc) -> Doc:
        stages = taggers(stages_of(self._loaded()))
        if sentences := _sentences(doc):
            corpus = _corpus(doc, sentences, [stage.name for stage in stages])
            values = filled(stages, as_output(stages, with_given_columns(stages, corpus)))
            if HEAD in values:
                _set_trees(doc, sentences, values.pop(HEAD), values.pop(DEPREL))
            _set_tags([token for sentence in sentences for token in sentence], values)
        return doc

    def from_disk(self, path: str | Path, *, exclude: Sequence[str] = ()) -> Self:
        return self._read(read_text(path), str(path))

    def to_disk(self, path: str | Path, *, exclude: Sequence[str] = ()) -> None:
        self._loaded().save(path)

    def from_bytes(self, data: bytes, *, exclude: Sequence[str] = ()) -> Self:
        return self._read(data.decode(), "the pipeline's model")

    def to_bytes(self, *, exclude: Sequence[str] = ()) -> bytes:
        return model_text(*stages_of(self._loaded())).encode()

    def _read(self, text: str, source: str) -> Self:
        model = model_in(text, source)
        if not taggers(stages_of(model)):
            raise InputError(f"{source}: no stage tags words, and spaCy cuts the text itself")
        self._model = model
        return self

    def _loaded(self) -> Model:
        if self._model is None:
            raise InputError(
                'the component has no model; use nlp.add_pipe("mutbl").from_disk(FILE)'
            )
        return self._model


def make_component(nlp: Language, name: str) -> Component:
    return Component()


Language.factory("mutbl", func=make_component)


def _sentences(doc: Doc) -> list[Sentence]:
    """Return the words of each sentence. spaCy has tokens of white space, which are no words."""
    is_cut = doc.has_annotation("SENT_START")
    if not is_cut and len(doc) > _LONG:
        warn('a long Doc is taken for one sentence; add the pipe "sentencizer" before "mutbl"')
    spans = doc.sents if is_cut else [doc[:]]
    return [words for span in spans if (words := [t for t in span if not t.is_space])]


def _corpus(doc: Doc, sentences: Sequence[Sentence], stages: Sequence[str]) -> Corpus:
    """Return the words, with what earlier pipes have set, which a model may parse or correct."""
    rows = [
        (word.text, word.pos_, word.tag_, str(word.morph), word.lemma_)
        for sentence in sentences
        for word in sentence
    ]
    columns = {
        name: [value or "_" for value in values]
        for name, values in zip((WORD, *_ATTRIBUTES), zip(*rows, strict=True), strict=True)
        if name == WORD or doc.has_annotation(_ATTRIBUTES[name])
    }
    target = "xpos" if "xpos" in columns and {*stages}.isdisjoint([*_ATTRIBUTES, HEAD]) else None
    return Corpus(columns, list(map(len, sentences)), target, source="the Doc")


def _set_tags(words: Sequence[Token], values: Mapping[str, Sequence[str]]) -> None:
    """spaCy takes only the universal tags as a part of speech, so others are just fine tags."""
    for name, column in values.items():
        for word, value in zip(words, column, strict=True):
            if name == "lemma":
                word.lemma_ = value
            elif name == "feats":
                word.set_morph("" if value in BLANKS else value)
            elif name == "xpos" or "xpos" not in values:
                word.tag_ = value
            if name == "upos":
                word.pos_ = value if value in IDS else "X"


def _set_trees(
    doc: Doc, sentences: Sequence[Sentence], heads: Sequence[str], labels: Sequence[str]
) -> None:
    """White space hangs on the word before it, or else on the first word."""
    arcs, given = {}, zip(map(int, heads), labels, strict=True)
    for sentence in sentences:
        for word, (head, label) in zip(sentence, given, strict=False):
            arcs[word.i] = (sentence[head - 1].i, label) if head else (word.i, "ROOT")
    rows, last = [], sentences[0][0].i
    for place in range(len(doc)):
        last = place if place in arcs else last
        head, label = arcs.get(place, (last, "dep"))
        rows.append(((head - place) % 2**64, doc.vocab.strings.add(label)))  # a head is an offset
    doc.from_array(["HEAD", "DEP"], np.array(rows, np.uint64))
