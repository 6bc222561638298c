"""The presets for a treebank and for its stages."""

from dataclasses import replace

from mutbl.apps.statistical.tasks import PLAIN_POS
from mutbl.apps.treebank.lemmas import is_missing
from mutbl.apps.treebank.lemmatiser import Edits
from mutbl.apps.treebank.marks import SentenceMarks
from mutbl.apps.treebank.order import ORDER
from mutbl.apps.treebank.tokeniser.boundaries import Boundaries
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD
from mutbl.errors import warn
from mutbl.lexicon.lexicon import ENDINGS, LEARNT
from mutbl.model.rule_stage import RuleStage
from mutbl.training.options import Options
from mutbl.training.start import Start, start_of
from mutbl.training.tasks import Task
from mutbl.training.word_lists import WordList

_EARLIER_TAGS = """
    tag:A>B <- {0}:C@[0].
    tag:A>B <- may_be:B@[0] & {0}:C@[0].
    tag:_>B <- may_be:B@[0] & {0}:C@[0].
    tag:A>B <- may_be:B@[0] & {0}:C@[-1].
    tag:A>B <- may_be:B@[0] & {0}:C@[1].
    tag:A>B <- may_be:B@[0] & {0}:C@[0] & {0}:D@[-1].
    tag:A>B <- lower:C@[0] & {0}:D@[0].
"""
_FOR_EDITS = """
    tag:A>B <- edit:B@[0] & {0}:C@[0].
    tag:A>B <- edit:B@[0] & {0}:C@[-1].
    tag:A>B <- edit:B@[0] & {0}:C@[1].
"""


def _wants_edits(corpus: Corpus, options: Options) -> bool:
    """Lemmas are learnt as edits, unless an option or a template takes them for tags."""
    if options.initial:
        return str(options.initial).partition(":")[0] == "edits"
    if corpus.target != "lemma" or WORD not in corpus.columns or corpus.has_first_guess:
        return False
    templates = options.own_templates()
    names_tags = any(isinstance(tag, str) for t in templates for tag in (t.source, t.target))
    return not (names_tags or options.unknown_words or options.lexicon or options.restrict)


def _tokeniser(stage: RuleStage, corpus: Corpus, options: Options) -> RuleStage:
    if options.weights or options.start_from or not isinstance(stage.initial, Boundaries):
        return stage
    return replace(stage, initial=replace(stage.initial, weights=None))


def _lemmatiser(stage: RuleStage, corpus: Corpus, options: Options) -> RuleStage:
    if isinstance(stage.initial, Edits) and isinstance(words := options.dictionary, WordList):
        return replace(stage, initial=stage.initial.with_dictionary(words.column, words.lemmas))
    return stage


TREEBANK = PLAIN_POS.learnt(stages=ORDER)
TOKENISING = Task("tokens", "boundaries", min_accuracy=0.85, set_up=_tokeniser)
SPLITTING = Task("multiwords", "splits", min_accuracy=0.7)
MORPHOLOGY = replace(PLAIN_POS, per_column=_EARLIER_TAGS, pruned=True).learnt(
    threshold=3, min_accuracy=0.8
)
LEMMA = Task(
    "lemma",
    "edits",
    min_accuracy=0.7,
    own_threshold=3,
    pruned=True,
    per_column=_FOR_EDITS,
    replaces_pos=_wants_edits,
    set_up=_lemmatiser,
)


def _without_missing_lemmas(start: Start) -> Start:
    """Where whole lemmas are the tags, start again with the word itself in place of each _."""
    stage, corpus, options = start.stage, start.text.corpus, start.options
    if stage.name != "lemma" or stage.initial.name == "edits" or WORD not in corpus.columns:
        return start
    given = replace(corpus, columns={name: corpus.columns[name] for name in stage.layout.columns})
    other = options.lexicon
    whole, lexicon = _filled(given), _filled(other) if isinstance(other, Corpus) else other
    if (whole, lexicon) == (given, other):
        return start
    return start_of(whole, replace(options, lexicon=lexicon))


def _filled(corpus: Corpus) -> Corpus:
    if not corpus.target or WORD not in corpus.columns:
        return corpus
    pairs = zip(corpus.columns[WORD], corpus.columns[corpus.target], strict=True)
    lemmas = [word if is_missing(word, lemma) else lemma for word, lemma in pairs]
    return replace(corpus, columns={**corpus.columns, corpus.target: lemmas})


def prepared(start: Start) -> Start:
    """Give a new tagger the marks that end its sentences, so that it can cut raw text."""
    start = _without_missing_lemmas(start)
    stage, text, options = start.stage, start.text, start.options
    if stage.name == "lemma" and stage.initial.looks_up and options.initial != "lexicon":
        warn("with these options a whole lemma is a tag, so a new word gets another word's lemma")
    # Format 1 has no place for marks.
    fits_format_1 = options.preset.unknown_words not in (LEARNT, ENDINGS)
    if options.start_from or fits_format_1 or not text.has(WORD):
        return start
    marks = SentenceMarks.of(text.column(WORD), text.corpus.lengths)
    return replace(start, stage=stage.extended("sentence marks", marks))
