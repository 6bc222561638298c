"""Run the real foma and the real vislcg3 on exported rules. The tests use this too."""

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from mutbl.corpus.data import TAG, WORD, Corpus, split
from mutbl.corpus.tag_sets import split_tags
from mutbl.io.formats.cg3 import FLUSH, CohortReader, lemma_of
from mutbl.io.reader import Request
from mutbl.model.listing import Listing
from mutbl.tools.notations import cg3, foma


def by_foma(listing: Listing, text: Corpus, first: Sequence[str]) -> list[str]:
    """Return the tags that foma makes of the `first` ones."""
    columns = {name: text.columns[name] for name in foma.fields_of(listing)} | {TAG: first}
    fields = [[foma.field_text(name, value) for value in columns[name]] for name in columns]
    tokens = ["/".join(token) for token in zip(*fields, strict=True)]
    lines = split(tokens, text.lengths) if listing.edges else [tokens]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "rules.foma").write_text("\n".join([*foma.lines(listing), ""]), "utf-8")
        _run(folder, ["foma", "-q", "-l", "rules.foma", "-e", "save stack rules.bin", "-s"])
        given = "".join(" ".join(line) + "\n" for line in lines)
        output = _run(folder, ["flookup", "-i", "-x", "-w", "", "rules.bin"], given)
    tags = [token.rpartition("/")[2] for token in output.replace("\n", " ").split(" ")[:-1]]
    return [tag.replace(foma.SPACE, " ").replace(foma.SLASH, "/") for tag in tags]


def by_vislcg3(listing: Listing, text: Corpus, first: Sequence[str]) -> list[str]:
    """Return the sets of tags that vislcg3 makes of the `first` ones, each as one text."""
    cohorts = [
        f'"<{word}>"\n' + "".join(f"\t{lemma_of(word)} {tag}\n" for tag in split_tags(tags))
        for word, tags in zip(text.columns[WORD], first, strict=True)
    ]
    windows = split(cohorts, text.lengths) if listing.edges else [cohorts]
    given = "".join("".join(window) + f"{FLUSH}\n" for window in windows)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "rules.cg3").write_text("\n".join([*cg3.lines(listing), ""]), "utf-8")
        output = _run(folder, ["vislcg3", "-g", "rules.cg3", "--hard-limit", "1000000"], given)
    return list(CohortReader(Request("vislcg3", tagging=True), given).parse(output, 0).columns[1])


def _run(folder: str, command: Sequence[str], given: str = "") -> str:
    done = subprocess.run(command, cwd=folder, input=given.encode(), capture_output=True)
    if done.returncode or b"rror" in done.stderr:
        raise RuntimeError(f"{command[0]} failed: {done.stderr.decode(errors='replace')[-2000:]}")
    return done.stdout.decode()
