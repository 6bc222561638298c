"""Raw text through all the stages of a model, a batch of sentences at a time."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace

from mutbl.apps.treebank.invisible import Invisibles, visible
from mutbl.apps.treebank.lemmatiser import Lemmatiser
from mutbl.apps.treebank.marks import SentenceMarks
from mutbl.apps.treebank.multiwords import WHOLE, tokens_of
from mutbl.apps.treebank.output import FIELDS, Annotated, Annotation, as_conllu
from mutbl.apps.treebank.pieces import CHARACTERS, TOKEN, corpus_of, pieces_of, plain, stand_in
from mutbl.apps.treebank.running_text import sentences_in, text_of
from mutbl.apps.treebank.scores import raw_scores
from mutbl.apps.treebank.sentences import KEEP_TOKENS, KEEPS, Sentence, sentences_of, words_of
from mutbl.apps.treebank.splitter import Splitter
from mutbl.apps.treebank.tokeniser.abbreviations import ABBREVIATIONS, Abbreviations
from mutbl.apps.treebank.tokeniser.fallback import PlainTokeniser
from mutbl.apps.treebank.tokeniser.stage import Tokeniser
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD
from mutbl.corpus.layout import units_of
from mutbl.corpus.spans import are_spans
from mutbl.corpus.unicode import composed
from mutbl.errors import InputError, warn
from mutbl.evaluation import Scores
from mutbl.io.top_tags import as_field
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stage import Stage
from mutbl.model.stages import filled, given_columns, main_stage, parses, prepared, taggers
from mutbl.parallel import parallel_imap
from mutbl.registry import service

_BATCH = 40_000  # characters
_UPOS = {"ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON"}
_UPOS |= {"PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"}


class RawText:
    """What the stages of a model make of raw text, which may come in blocks cut anywhere."""

    USUAL_TAGS = TOKEN, WHOLE  # of the stages that cut the text

    def __init__(self, stages: Sequence[Stage], keep: str | None = None) -> None:
        if keep not in (None, *KEEPS):
            raise InputError(f"raw text can keep its {' or its '.join(KEEPS)}, not {keep!r}")
        if given := given_columns(stages):
            raise InputError(
                f"raw text has only words, but this parser reads {', '.join(given)}; give it "
                "tagged text, or learn one with --task parse"
            )
        for stage in stages[1:]:
            if isinstance(stage, RuleStage) and ABBREVIATIONS in stage.extensions:
                warn(f"{ABBREVIATIONS} has no effect in {stage.name}; move it to {stages[0].name}")
        self._stages, self._keep = stages, keep
        self._main = main_stage([each for each in stages if isinstance(each, RuleStage)])
        fields = ((stage.name, _field_of(stage)) for stage in taggers(stages))
        self._fields = {name: field for name, field in fields if field}

    def annotation(self, text: str, offsets: bool) -> Annotation:
        return Annotation(list(self._annotated([text])), self._fields, offsets)

    def conllu(
        self,
        blocks: Iterable[str],
        shown: Sequence[Stage],
        top: int | None,
        field: str | None,
        jobs: int,
        offsets: bool,
    ) -> Iterator[str]:
        """Yield CoNLL-U with the values of the stages `shown`. A lone one may go to any `field`."""

        def as_shown(batch: Annotated) -> Annotated:
            values = {stage.name: batch.values[stage.name] for stage in shown}
            if top and isinstance(shown[0], RuleStage):
                words = prepared(self._stages, shown[0], self._words(batch.sentences))
                likely = shown[0].probabilities(words, top)
                values["Top"] = [as_field(list(each.items())) for each in likely]
            return batch._replace(values=values)

        if field not in (None, *FIELDS):
            raise InputError(f"with --raw, --target is one of {', '.join(FIELDS)}, not {field!r}")
        fields = {self._stages[0].name: field} if field else self._fields
        return as_conllu(map(as_shown, self._annotated(blocks, jobs)), fields, offsets)

    def scores(self, treebank: Corpus) -> dict[str, Scores]:
        """Annotate the text of a treebank, and score the result. A target goes by its field."""
        if "misc" not in treebank.columns or WORD not in treebank.columns:
            raise InputError(f"{treebank.source}: scores from raw text need a treebank in CoNLL-U")
        truth, sentences, values = sentences_in(treebank), list[Sentence](), dict[str, list[str]]()
        for batch in self._annotated([text_of(truth)]):
            sentences += batch.sentences
            for name, column in batch.values.items():
                values.setdefault(self._fields.get(name, name), []).extend(column)
        for name in (name for name in values if name not in treebank.columns):
            warn(f"{treebank.source}: {name} is no column, so only eval without --raw scores it")
        has_trees = parses(self._stages)
        if has_trees:
            service("check of true trees")(treebank)
        guess = Annotated(sentences, values)
        return raw_scores(Annotated(truth, treebank.columns), guess, has_trees)

    def as_met_by(self, stage: Stage, text: str) -> Corpus:
        """Return a text as the tokens of one stage."""
        text = visible(text)
        if isinstance(stage, Tokeniser):
            corpus = corpus_of(pieces := list(pieces_of([text])))
            written = [piece.text for piece in pieces]
            return replace(corpus, columns={**corpus.columns, CHARACTERS: written})
        sentences = list(self._sentences([text]))
        if isinstance(stage, Splitter):
            return tokens_of(sentences)
        return prepared(self._stages, stage, self._words(self._split(sentences)))

    def _annotated(self, blocks: Iterable[str], jobs: int = 1) -> Iterator[Annotated]:
        """The text is cut into sentences here, and the `jobs` do the rest."""

        def with_values(batch: Sequence[Sentence]) -> Annotated:
            sentences = self._split(batch)
            return Annotated(sentences, self._values(sentences))

        if not self._main.cuts:
            _check_reads_words(self._main)
        invisibles = Invisibles()
        batches = _batches(self._sentences(invisibles.taken_from(blocks)))
        for sentences, values in parallel_imap(with_values, batches, jobs):
            yield Annotated(list(map(invisibles.restored, sentences)), values)

    def _values(self, sentences: Sequence[Sentence]) -> dict[str, list[str]]:
        """A bracket or a quotation mark that had a stand-in is its own lemma."""
        corpus = self._words(sentences)
        values = filled(self._stages, corpus)
        for name in (name for name in values if self._fields.get(name) == "lemma"):
            rows = zip(
                words_of(sentences).columns[WORD], corpus.columns[WORD], values[name], strict=True
            )
            values[name] = [
                lemma if seen in (word, plain(word)) else composed(word)
                for word, seen, lemma in rows
            ]
        return values

    def _sentences(self, blocks: Iterable[str]) -> Iterator[Sentence]:
        if isinstance(first := self._stages[0], Tokeniser):
            return sentences_of(blocks, first.tag, self._keep)
        own = self._main.extensions.get("sentence marks")
        marks = own.marks if isinstance(own, SentenceMarks) else ()
        listed = first.extensions.get(ABBREVIATIONS) if isinstance(first, RuleStage) else None
        abbreviations = listed if isinstance(listed, Abbreviations) else Abbreviations()
        tokeniser = PlainTokeniser(self._main.known_words, marks, abbreviations)
        return sentences_of(blocks, tokeniser, self._keep)

    def _split(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        splitters = (stage for stage in self._stages if isinstance(stage, Splitter))
        splitter = next(splitters, None)
        return splitter.split(sentences, self._keep == KEEP_TOKENS) if splitter else sentences

    def _words(self, sentences: Sequence[Sentence]) -> Corpus:
        corpus, known = words_of(sentences), self._main.known_words
        words = corpus.columns[WORD]
        familiar = {word: _familiar(visible(word), known) for word in set(words)}
        return replace(corpus, columns={WORD: [familiar[word] for word in words]})


def _familiar(word: str, known: Container[str]) -> str:
    """Return a word as it is, unless it is known only with other quotation marks or brackets."""
    if word in known or composed(word) in known:
        return word
    return other if (other := stand_in(plain(word), known)) in known else word


def _field_of(stage: Stage) -> str | None:
    """Return the field of CoNLL-U for a stage's values. Parts of speech always have one."""
    if stage.name in FIELDS:
        return stage.name
    if isinstance(stage, Lemmatiser):
        return "lemma"
    if not isinstance(stage, RuleStage) or ":" in stage.name or are_spans(stage.features.tags):
        return None
    is_pos = stage.task in ("pos", "brill", "cg")
    return ("upos" if _UPOS.issuperset(stage.features.tags) else "xpos") if is_pos else None


def _check_reads_words(stage: RuleStage) -> None:
    (unit, _), inputs = units_of(stage.layout.format), stage.layout.inputs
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
