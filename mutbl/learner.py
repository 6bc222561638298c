"""`Learner`, the loop of `learn` opened up: a step at a time, forwards and back."""

import re
import weakref
from collections.abc import Iterator, Sequence
from dataclasses import replace
from inspect import signature
from operator import ne
from os import PathLike, fspath
from typing import Any, Self

from mutbl.api import checked_options, learn, saved_start
from mutbl.corpus.data import Cell
from mutbl.errors import InputError, MutblError, warn
from mutbl.features.text import Text
from mutbl.files import StrPath, read_text
from mutbl.language.named_sets import sets_in
from mutbl.language.terms import Rule
from mutbl.model.instances import Instances, RuleTable, counted, instances_of, one_rule
from mutbl.model.model import Model, Sentences
from mutbl.training.database import Database
from mutbl.training.matches import matches
from mutbl.training.option_checks import check_count
from mutbl.training.run import Run, Watchers
from mutbl.training.search import Taken


class Learner:
    """A learner that waits between two rules. It takes the options of `learn`.

    It holds a Prolog thread until it is closed, as it is at the end of a `with` block. Its rules
    and its model can still be had after that. A rule may be given as text or as a `Rule`.
    """

    def __init__(self, corpus: Sentences, **options: Any) -> None:
        signature(learn).bind(corpus, **options)  # which refuses a misspelt keyword
        watchers = Watchers(options.get("on_rule"), options.get("trace"))
        checked = checked_options(options, watchers)
        checked.refuse_parser()
        if checked.staged_task:
            raise InputError("a learner learns one column; choose it with --target, as upos")
        start = saved_start(corpus, checked, options.get("save_templates"))
        self._run, self._database = Run(start, watchers), Database(start.text)
        self._closer = weakref.finalize(self, _close, self._run, self._database)
        self._closer.atexit = False  # the system frees it all
        self._known: tuple[list[Taken], Sequence[Cell]] | None = None
        self._run.begin()
        with self._run.search.running():
            self._run.wait_for_last_fit()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Free what the learner holds in Prolog."""
        self._closer()

    @property
    def errors(self) -> int:
        """The number of tokens whose tag is wrong now."""
        return sum(map(ne, self._tags, self._run.start.text.truth))

    @property
    def rules(self) -> list[Rule]:
        """The rules so far, in the order in which they were applied."""
        return RuleTable(self._run.rules)

    def candidates(self, count: int = 10) -> list[Rule]:
        """Return the best rules now, each with its `pos` and `neg`. Nothing is applied."""
        check_count("the number of candidates", count, 0)
        self._before_search()
        rules, asked = dict[str, Rule](), 0
        while len(rules) < count:  # refinement can reach one rule in two ways
            asked += count - len(rules)
            found = self._run.search.best(asked)
            for rule in found:
                rules.setdefault(f"{rule.template} {rule}", rule)
            if len(found) < asked:
                break
        return RuleTable(map(self._run.unrestricted, list(rules.values())[:count]))

    def step(self) -> Rule | None:
        """Learn the best rule, apply it and return it. Return None if no rule is good enough."""
        self._before_search()
        return self._run.step()

    def instances(self, rule: Rule | str) -> Instances:
        """Return each place where a rule applies now, and whether it fixes or breaks the tag."""
        own, changed = self._matched(rule)
        start = self._run.start
        return instances_of(own, start.stage, changed, start.text.truth, start.text.corpus)

    def score(self, rule: Rule | str) -> Rule:
        """Return a rule with the number of tags that it would fix (`pos`) and break (`neg`)."""
        return counted(*self._matched(rule), self._run.start.text.truth)

    def apply(self, rule: Rule | str) -> Rule:
        """Apply a rule of your own, whatever it scores, and return it with its counts."""
        self._check_open()
        scored, search = self.score(rule), self._run.search
        [whole] = self._run.start.stage.restricted([scored])
        self._run.examples = self._run.training_set.reading(whole)
        _, changes = self._run.training_set.replay([*search.taken, Taken(whole, None)])
        tokens = [change.token for change in changes if change.rule == len(self._run.rules)]
        self._go_to([*search.taken, Taken(whole, tokens)], tokens)
        return scored

    def undo(self) -> Rule | None:
        """Take the last rule back and return it. Return None if this learner has applied none."""
        self._check_open()
        if not self._run.search.taken:
            return None
        *kept, last = self._run.search.taken
        self._go_to(kept, last.tokens)
        return self._run.unrestricted(last.rule)

    def consult(self, program: str | StrPath) -> None:
        """Load Prolog for `query` to call: a text, a `Path` or a .pl file's name. It is run."""
        self._check_open()
        self._database.set_tags(self._tags)
        if isinstance(program, PathLike) or re.fullmatch(r"[^%\n]*\.pl", str(program)):
            self._database.consult(read_text(program), fspath(program))
        else:
            self._database.consult(program, "consult")
        if self._database.has_objective() and self._run.start.options.algorithm != "lite":
            warn("objective/3 has no effect: only --algorithm lite uses it")

    def query(self, goal: str) -> Iterator[dict[str, Any]]:
        """Run a Prolog goal on the corpus, and yield the values of its variables in each answer."""
        self._check_open()
        self._database.set_tags(self._tags)
        return self._database.query(goal, self)

    def model(self) -> Model:
        """Return the model of the rules so far."""
        return self._run.model()

    def __repr__(self) -> str:
        tokens, name = len(self._tags), self._run.start.stage.name
        return f"<Learner for {name}, {len(self.rules)} rules, {self.errors} of {tokens} wrong>"

    @property
    def _tags(self) -> Sequence[Cell]:
        """The tags as they stand. They are worked out again only after the rules have changed."""
        taken = self._run.search.taken
        if self._known is None or self._known[0] != taken:
            self._known = list(taken), self._run.training_set.replay(taken)[0]
        return self._known[1]

    def _matched(self, given: Rule | str) -> tuple[Rule, dict[int, Cell]]:
        """Return a rule, and the present tags of the tokens that it applies to."""
        stage = replace(self._run.start.stage, rules=tuple(self._run.rules))
        features = stage.features.with_sets(sets_in(self._run.start.templates))
        rule = one_rule(given, replace(stage, features=features))
        tokens = matches(stage.restricted([rule])[0], self._run.training_set, self._tags)
        return rule, {token: self._tags[token] for token in tokens}

    def _go_to(self, taken: Sequence[Taken], changed: Sequence[int] | None) -> None:
        """Go on from other rules. Their tags differ from the present ones at the `changed`."""
        if changed is None:
            self._run.search.go_to(taken, None)
        else:
            tags, _ = self._run.training_set.replay(taken)
            self._run.search.go_to(taken, {token: tags[token] for token in changed})

    def _before_search(self) -> None:
        self._check_open()
        search, has_objective = self._run.search, self._database.has_objective()
        if search.objective and not has_objective:
            search.go_to(search.taken, None)  # which stops the engine that uses it
        search.objective = self._database.module if has_objective else None

    def _check_open(self) -> None:
        if not self._closer.alive:
            raise MutblError("this learner is closed; its rules and its model are all that is left")


def corpus_of(learner: Learner) -> tuple[Text, Sequence[Cell]]:
    """Return a learner's text, and its tags as they stand."""
    return learner._run.start.text, learner._tags


def _close(run: Run, database: Database) -> None:
    run.close()
    database.close()
