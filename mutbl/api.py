"""`learn`, the function that makes a `Model`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

from mutbl.engine.prolog import settle
from mutbl.errors import InputError
from mutbl.files import StrPath, write_whole
from mutbl.initial.tagger import Tagger
from mutbl.language.terms import Rule
from mutbl.model.model import Model, Sentences
from mutbl.registry import service
from mutbl.training.options import Options
from mutbl.training.pruning import is_pruned
from mutbl.training.run import Watchers, checked_start, train
from mutbl.training.start import Start, training_corpus
from mutbl.training.word_lists import GivenWords


def learn(
    corpus: Sentences,
    *,
    task: str | None = None,
    target: str | None = None,
    templates: StrPath | None = None,
    algorithm: str | None = None,
    weights: bool | None = None,
    threshold: int | None = None,
    max_rules: int | None = None,
    min_accuracy: float | None = None,
    order: str | None = None,
    edges: bool | None = None,
    samples: int | None = None,
    seed: int | None = None,
    initial: str | Tagger | None = None,
    unknown_words: str | None = None,
    lexicon: Sentences | None = None,
    dictionary: GivenWords | None = None,
    folds: int | None = None,
    restrict: bool | None = None,
    untagged: Sentences | None = None,
    prolog: StrPath | None = None,
    start_from: Model | None = None,
    correct: Sentences | None = None,
    numeric: Sequence[str] | str | None = None,
    save_templates: StrPath | None = None,
    jobs: int | None = None,
    on_rule: Callable[[int, Rule], object] | None = None,
    trace: Callable[[str], object] | None = None,
) -> Model:
    """Learn a model from a `Corpus`, or from sentences of (word, tag) pairs.

    An option that is None takes its default, which may depend on the task. Once there
    is a rule, Ctrl-C raises `Interrupted`, which holds the model so far.

    On a small corpus the defaults leave out the rules that do not help on held-out text, which
    may be all of them. Give `threshold` or `max_rules` to keep them.

    Args:
        task: pos, brill, chunk, ner, dialogue, classify, cg, treebank or parse. By default the
            corpus decides.
        target: The column to learn, or the stages of a treebank, as "upos,lemma". With
            "head,deprel" a parser is learnt alone, from the given tags.
        templates: A built-in set's name, a file's path, templates as text, or tree for those
            that a decision tree suggests.
        algorithm: fast, lite, lazy or refine.
        weights: If False, the first guess looks at the word alone, and the algorithm is refine.
        threshold: The minimum score that a rule must have.
        max_rules: Stop after this many rules.
        min_accuracy: The minimum pos / (pos + neg) that a rule must have.
        order: delayed, left-to-right, right-to-left or stored.
        edges: Whether offsets stop at the ends of a sentence.
        samples: How many rules `lazy` draws for each error in a round.
        seed: Seeds `lazy` and the random initial state.
        initial: column, lexicon[:COLUMN], markov[:COLUMN], constant[:TAG], random, or an object
            with a `tag` method like NLTK's.
        unknown_words: How the lexicon guesses: learnt, clues, rules (Brill's) or commonest.
        lexicon: Tagged text to make the lexicon from, in place of the corpus.
        dictionary: The tags that words may have: a file, a dict from each word to its tags, or
            rows of word, tag and lemma. It does not count as text.
        folds: The corpus is tagged in this many parts, each by the others' lexicon.
        restrict: Give a known word only the tags that the lexicon lists for it.
        untagged: More text, whose word pairs the unknown-word rules may use.
        prolog: A file that defines features in Prolog, or lite's objective. Its code is run.
        start_from: A model to add rules to.
        correct: Another tool's output for the corpus. It is the first guess, and the model is
            then given that tool's output to tag.
        numeric: The columns of numbers, which in a table are found if this is left out. A minus
            before a name keeps that column as text, and the others are still found.
        save_templates: A file to write the templates to, before the search begins.
        jobs: How many cores to use. The model is the same for any number.
        on_rule: Called with the number and the rule, as each is learnt.
        trace: Called with each line of the lite learner's trace.
    """
    try:
        return learn_with(corpus, locals(), Watchers(on_rule, trace))
    finally:
        settle()


def learn_with(corpus: Sentences, arguments: Mapping[str, Any], watchers: Watchers) -> Model:
    """Do as `learn`, whose keywords are the `arguments`."""
    options, path = checked_options(arguments, watchers), arguments.get("save_templates")
    if task := options.staged_task:
        options = replace(options, task=options.task or task)
        return cast(Model, service(task)(training_corpus(corpus, options), options, watchers))
    return train(saved_start(corpus, options, path), watchers)


def checked_options(arguments: Mapping[str, Any], watchers: Watchers) -> Options:
    options = Options.of(arguments)
    if watchers.trace and options.algorithm != "lite":
        raise InputError("a trace shows the steps of the lite learner; add --algorithm lite")
    if options.staged_task and arguments.get("save_templates") is not None:
        raise InputError("--save-templates is for one stage; choose it with --task and --target")
    return options


def saved_start(corpus: Sentences, options: Options, path: StrPath | None) -> Start:
    """Return the start of a run. Its templates are written to `path`, if that is given."""
    start = checked_start(corpus, options)
    if path is not None:
        write_whole(path, _templates_text(start))
    return start


def _templates_text(start: Start) -> str:
    """Return the templates as a file, headed by the options that learn the same rules again."""
    options = start.options
    heading = f"% For --task {options.task_name} --threshold {options.search.threshold}."
    notes = ["% The run itself may have been pruned to fewer rules."] * is_pruned(start)
    return "\n".join([heading, *notes, *map(str, start.templates), ""])
