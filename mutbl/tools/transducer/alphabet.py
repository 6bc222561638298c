"""Letters: the kinds of token that a transducer tells apart, and the questions that find them."""

from collections.abc import Iterable
from itertools import compress

from mutbl.tools.transducer.guards import Guard, Guards
from mutbl.tools.transducer.tables import Decision
from mutbl.tools.transducer.transducer import Transducer


class Alphabet:
    """For each tag its `letters`, as the guards that they pass, and its first question."""

    def __init__(self, machine: Transducer, guards: Guards) -> None:
        self.letters: list[list[frozenset[Guard]]] = []
        self.questions: list[Decision] = []
        self._guards, self._count = guards, 0
        self.roots = [
            self._root(arc[0] for fan in set(column) for arc in machine.fans[fan])
            for column in zip(*machine.rows, strict=True)
        ]

    def _root(self, asked: Iterable[Guard]) -> int:
        guards, whole = self._guards, tuple(set(asked))
        found: dict[tuple[Guard, ...], int] = {}
        self.letters.append([])

        def ask(left: tuple[Guard, ...]) -> int:
            """`left` is what the answers so far leave of each guard."""
            if left not in found:
                guards.budget.spend(len(left))
                test = min(guards.nodes[guard][0] for guard in left)
                if test < len(guards.tests):
                    yes, no = zip(*[guards.branches(guard, test) for guard in left], strict=True)
                    self.questions.append(Decision(str(guards.tests[test]), ask(yes), ask(no)))
                    found[left] = len(self.questions) - 1
                else:
                    self.letters[-1].append(frozenset(compress(whole, left)))
                    found[left], self._count = ~self._count, self._count + 1
            return found[left]

        return ask(whole)
