"""SWI-Prolog's top level on a learner. This is the other end of prolog/top_level.pl."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TextIO

from mutbl.corpus import Corpus
from mutbl.engine.prolog import SOURCES
from mutbl.engine.sources import statement_term
from mutbl.errors import InputError, MutblError, PrologError
from mutbl.language.quoting import quote
from mutbl.language.terms import Rule
from mutbl.learner import Learner, corpus_of
from mutbl.model.instances import RuleTable
from mutbl.model.model import Model
from mutbl.training.database import column_terms, tag_terms

Reply = tuple[object, object]  # what to print, and a Prolog term


class _StoppedError(KeyboardInterrupt):
    """Ctrl-C stopped a request, and the shell goes on."""


@dataclass
class Shell:
    """Each method from `columns` on answers the request of its name."""

    learner: Learner
    test: Corpus | None
    write: Callable[[Model, str], object]
    is_busy: bool = False

    def interrupt(self, *_: object) -> None:
        """Handle Ctrl-C. It stops the request at hand, and between two it is Prolog's alone."""
        if self.is_busy:
            self.is_busy = False
            raise _StoppedError

    def serve(self, requests: TextIO, replies: TextIO) -> None:
        """Answer each request, until the top level ends."""
        for line in requests:
            number, *codes = json.loads(line)
            command, _, argument = "".join(map(chr, codes)).partition(" ")
            try:
                reply = self._reply(command, argument)
            except (MutblError, _StoppedError) as error:
                reply = f"error({quote(str(error) or 'interrupted')})"
            print(f"reply {number} {reply}", file=replies, flush=True)

    def _reply(self, command: str, argument: str) -> str:
        try:
            self.is_busy = True
            shown, term = getattr(self, command)(argument)
        finally:
            self.is_busy = False
        return f"ok({quote(f'{shown}{os.linesep}' if shown else '')},{term})"

    def columns(self, _: str) -> Reply:
        text, _tags = corpus_of(self.learner)
        return "", _listed(f"({quote(name)})-{values}" for name, values in column_terms(text))

    def tags(self, _: str) -> Reply:
        return "", "{}-{}".format(*tag_terms(*corpus_of(self.learner)))

    def errors(self, _: str) -> Reply:
        return "", self.learner.errors

    def accuracy(self, _: str) -> Reply:
        if self.test is None:
            raise InputError("there is no corpus to score; start the shell with --test FILE")
        return "", f"{self.learner.model().accuracy(self.test):.6f}"

    def candidates(self, count: str) -> Reply:
        rules = self.learner.candidates(int(count))
        return rules, _listed(f"{_term(rule)}-{rule.pos}-{rule.neg}" for rule in rules)

    def score(self, text: str) -> Reply:
        rule = self.learner.score(text)
        return "", f"{rule.pos}-{rule.neg}"

    def instances(self, text: str) -> Reply:
        found = self.learner.instances(text)
        return found, _listed(f"{each.position}-{each.outcome}" for each in found)

    def step(self, _: str) -> Reply:
        return _rules([self.learner.step()])

    def learn(self, _: str) -> Reply:
        for rule in iter(self.learner.step, None):
            print(RuleTable([rule]), flush=True)
        return "", "[]"

    def apply(self, text: str) -> Reply:
        return _rules([self.learner.apply(text)])

    def undo(self, _: str) -> Reply:
        return _rules([self.learner.undo()])

    def rules(self, _: str) -> Reply:
        return _rules(self.learner.rules)

    def consult(self, program: str) -> Reply:
        self.learner.consult(program)
        return "", "[]"

    def save(self, path: str) -> Reply:
        self.write(self.learner.model(), path)
        return "", "[]"


@contextmanager
def top_level(program: str | None) -> Iterator[tuple[TextIO, TextIO]]:
    """Start SWI-Prolog on this terminal, with the user's `program`. Yield its two pipes."""
    if os.name != "posix" or not (swipl := shutil.which("swipl")):
        raise PrologError("the shell needs `swipl` on the PATH, and Linux, macOS or WSL")
    (requests, their_requests), (their_replies, replies) = os.pipe(), os.pipe()
    theirs = their_requests, their_replies
    goals = [f"use_module({quote(str(SOURCES / 'top_level.pl'))})", "top_level:start"]
    goals += [f"load_files({quote(program)},[encoding(utf8)])"] if program else []
    pipes = [f"/dev/fd/{each}" for each in theirs]
    options = "-q", "--on-error=print", "-g", ",".join(goals), "-t", "prolog"
    command = [swipl, *options, "--", *pipes]
    with (
        suppress(BrokenPipeError),
        open(requests, encoding="ascii") as reader,
        open(replies, "w", encoding="utf-8") as writer,
        subprocess.Popen(command, pass_fds=theirs) as process,
    ):
        for each in theirs:
            os.close(each)
        try:
            yield reader, writer
        except BaseException:
            process.terminate()
            raise
    if process.returncode:
        raise PrologError(f"SWI-Prolog ended with the status {process.returncode}")


def _rules(rules: Iterable[Rule | None]) -> Reply:
    table = RuleTable(filter(None, rules))
    return table, _listed(map(_term, table))


def _term(rule: Rule) -> str:
    return f"({statement_term(rule, {})})"


def _listed(terms: Iterable[str]) -> str:
    return f"[{','.join(terms)}]"
