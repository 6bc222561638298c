"""The option --correct, which gives another tool's output for a tagged corpus."""

from collections.abc import Callable, Sequence
from os.path import isfile
from warnings import catch_warnings

import click

from mutbl.corpus import Corpus
from mutbl.corpus.outputs import first_difference, with_output

correct_option = click.option(
    "--correct", multiple=True, metavar="SYSTEM", help="Another tool's output for the corpus."
)


def read_output(
    read: Callable[..., Corpus], corpus: Corpus, paths: Sequence[str], outputs: Sequence[str]
) -> Corpus:
    """Return the `outputs` for the corpus in `paths`. `read` reads either.

    Lines take long to find, so the files are read again for them only if their words differ.
    """
    system = read(*outputs)
    can_reread = len(paths) == len(outputs) and all(map(isfile, [*paths, *outputs]))
    if can_reread and first_difference(corpus, system) is not None:
        with catch_warnings(action="ignore"):
            for pair in zip(paths, outputs, strict=True):
                with_output(*(read(path, with_lines=True) for path in pair))
    return system
