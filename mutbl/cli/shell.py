"""mutbl shell"""

import signal
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from mutbl.cli.learn import check_outputs, learning_options, read_inputs, save_model
from mutbl.cli.output import say, status
from mutbl.cli.stages import print_stages
from mutbl.language.quoting import quote
from mutbl.learner import Learner
from mutbl.model.model import Model
from mutbl.progress import notes_to
from mutbl.tools.shell import Shell, top_level

_WELCOME = """\
The corpus is tag/2, tag/3, sentence/2 and {columns}. Try these goals:
  errors(N).  candidates(5).  step.  undo.  learn.  rules.  save('my.mutbl').  halt.
  score(tag:'NN'>'VB' <- tag:'TO'@[-1], Pos, Neg).  instances(Rule).  apply(Rule).
"""


@click.command("shell")
@click.argument("train", nargs=-1, required=True)
@click.option("-o", "--output", metavar="MODEL", help="Save the model when the shell ends.")
@learning_options
def command(
    train: Sequence[str], output: str | None, test: str | None, quiet: bool, **options: Any
) -> None:
    """Open Prolog's top level on a learner for the tagged corpus TRAIN.

    There you can query the corpus, score your own rules, and learn a rule at a time. The options
    are those of learn.
    """
    texts = [*train, test, *options["lexicon"], *options["untagged"]]
    paths = dict(options)
    if output:
        check_outputs(output, texts, paths)
    options["trace"] = partial(say, stream=sys.stdout) if options["trace"] else None
    corpus, test_corpus = read_inputs(train, test, options)

    def write(model: Model, path: str) -> None:
        check_outputs(path, texts, paths)
        save_model(model, path)

    with status(), notes_to(say):
        learner = Learner(corpus, **options)
    try:
        if not quiet:
            say(f"{learner.errors:,} of {sum(corpus.lengths):,} tags are wrong.")
            names = (f"{quote(name)}/2" for name in corpus.columns if name != corpus.target)
            say(_WELCOME.format(columns=", ".join(names)))
        shell = Shell(learner, test_corpus, write)
        with top_level(options["prolog"]) as pipes:
            signal.signal(signal.SIGINT, shell.interrupt)
            shell.serve(*pipes)
    finally:
        learner.close()
        if output:
            save_model(learner.model(), output)
    if test_corpus is not None:
        print_stages(learner.model().stages, test_corpus, as_json=False, per_tag=False)
