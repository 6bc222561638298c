"""mutbl explain"""

import os
from collections.abc import Sequence

import click

from mutbl.cli.options import prolog_option
from mutbl.cli.stages import chosen, has_stages, stages_option
from mutbl.corpus.data import DEPREL, HEAD, WORD
from mutbl.corpus.layout import CONLLU, DIALOGUE, TABLE
from mutbl.errors import InputError, warn
from mutbl.files import with_line_feeds
from mutbl.io.cells import BLANKS, Dialect
from mutbl.io.line_reader import TOKEN
from mutbl.io.punctuation import looks_untokenised
from mutbl.model.explanation import Explanation
from mutbl.model.loading import load
from mutbl.model.model import any_stage_of, stage_of, stages_of
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stages import correcting, given_columns
from mutbl.registry import service


@click.command("explain")
@click.argument("model")
@click.argument("sentence", nargs=-1, required=True)
@stages_option
@prolog_option
def command(model: str, sentence: Sequence[str], target: str | None, prolog: str | None) -> None:
    """Show each word's first tag, where that came from, and each rule that changed it.

    SENTENCE has spaces between its tokens. If the model reads more columns than the word, join
    them with slashes, as in The/DT. For a dialogue give each "speaker|utterance" as an argument,
    and for a table one row, with commas between its values. A treebank's model takes raw text.
    A parser's tree is drawn, with the rules behind each arc.
    """
    loaded = load(model, prolog=prolog)
    stages = chosen(loaded, target)
    if len(sentence) == 1 and os.path.isfile(sentence[0]):
        message = f"{sentence[0]} is taken for a word; explain reads no file, so give a sentence"
        warn(message)
    if corrected := [stage.name for stage in correcting(stages_of(loaded))]:
        words = _corrected_words(corrected, sentence)
        for name, stage in stages.items():
            print(f"% {name}\n" * (len(stages) > 1) + str(stage.explain(words)))
        return
    if not has_stages(loaded):
        tokens = _tokens(only := stage_of(loaded), sentence)
        if looks_untokenised([token.get(WORD, "") for token in tokens], only.known_words):
            message = "this looks untokenised; put spaces around the punctuation"
            warn(message)
        print(loaded.explain(tokens))
        return
    given = sorted(given_columns(stages_of(loaded)), key=lambda name: name != "upos")
    text = _tagged_words(given, sentence) if given else " ".join(sentence)
    if HEAD in stages:  # its tree has the labels too
        stages = {name: stage for name, stage in stages.items() if name != DEPREL}
    for name, stage in stages.items():
        stories = stage.explain(text)
        if len(stages) > 1 and any_stage_of(stage).cuts:
            usual = service("raw text").USUAL_TAGS  # among all stages, these need no explaining
            stories = Explanation(s for s in stories if s.steps or s.tag not in usual)
        if stories:
            print(f"% {name}\n{stories}\n" if len(stages) > 1 else stories)


def _corrected_words(names: Sequence[str], arguments: Sequence[str]) -> list[dict[str, str]]:
    """Return the tokens for a model that corrects these columns of another tool's output."""
    words, columns = TOKEN.findall(with_line_feeds(" ".join(arguments))), [WORD, *names]
    for word in (word for word in words if word[1:].count("/") < len(names)):
        form = "/".join(columns)
        raise InputError(f"this model corrects another tool, so it reads {form}, not {word!r}")
    return [dict(zip(columns, word.rsplit("/", len(names)), strict=True)) for word in words]


def _tagged_words(given: Sequence[str], arguments: Sequence[str]) -> list[dict[str, str]]:
    """Return the tokens for a parser alone. The columns after the first may be left out."""
    words, names = TOKEN.findall(with_line_feeds(" ".join(arguments))), [WORD, *given]
    slashes = min([len(given), *(word[1:].count("/") for word in words)])
    if not slashes:
        raise InputError(f"this parser reads tagged words: {'/'.join(names)}, or {WORD}/{given[0]}")
    return [dict(zip(names, word.rsplit("/", slashes), strict=False)) for word in words]


def _tokens(stage: RuleStage, arguments: Sequence[str]) -> list[dict[str, str]]:
    names, features = list(stage.layout.inputs), stage.features
    format = stage.layout.format
    if format == TABLE:
        mark, rows = ",", [Dialect(",", quoted=True).values(argument) for argument in arguments]
    elif format == DIALOGUE:
        cut = (argument.split("|", len(names) - 1) for argument in arguments)
        mark, rows = "|", [[cell.strip(BLANKS) for cell in cells] for cells in cut]
    else:
        if format == CONLLU or not features.user_names:  # those may read any column
            names = [name for name in names if name in (features.word_column, *stage.needed)]
        words = TOKEN.findall(with_line_feeds(" ".join(arguments)))
        if not all("/" in word for word in words):
            guessed = [name for each in stage.extensions.values() for name in each.fills]
            names = [name for name in names if name not in guessed]
        mark, rows = "/", [word.rsplit("/", len(names) - 1) for word in words]
    for row in rows:
        if len(row) != len(names):
            raise InputError(f"this model reads {mark.join(names)}, not {mark.join(row)!r}")
    return [dict(zip(names, row, strict=True)) for row in rows]
