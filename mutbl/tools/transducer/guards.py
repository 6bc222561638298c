"""What an arc asks of a token apart from its tag, as a binary decision diagram.

To list every kind of token would take 2^n letters for n tests. A guard names only the tests
that matter to it, and two guards that mean the same are the same number.
"""

from collections.abc import Container, Iterable

from mutbl.language.conditions import Test, is_comparison
from mutbl.tools.transducer.budget import Budget
from mutbl.tools.transducer.numbering import Numbers

Guard = int
NEVER, ALWAYS = 0, 1

_STEPS_OF_CHOICE = 3


class Guards:
    """Each guard is a node: the number of a test, and the guards left if it passes and fails.

    A token has just one value for each of the `single` features.
    """

    def __init__(self, tests: Iterable[Test], single: Container[str], budget: Budget) -> None:
        self.budget = budget
        self.tests = sorted(dict.fromkeys(tests), key=lambda test: test.feature)
        self._numbers = Numbers(*((len(self.tests), leaf, leaf) for leaf in (NEVER, ALWAYS)))
        self.nodes = self._numbers.met
        self._choices: dict[tuple[Guard, Guard, Guard], Guard] = {}
        self.of_test: dict[Test, Guard] = {}
        taken: dict[str, Guard] = {}  # a word that is one value is none of the earlier ones
        for number, test in enumerate(self.tests):
            is_alone = test.feature in single and not is_comparison(test)
            rivals = taken.get(test.feature, NEVER) if is_alone else NEVER
            guard = self.of_test[test] = self.without(self._node(number, ALWAYS, NEVER), rivals)
            if is_alone:
                taken[test.feature] = self.either(rivals, guard)

    def both(self, first: Guard, second: Guard) -> Guard:
        return first if second == ALWAYS else self._choice(first, second, NEVER)

    def either(self, first: Guard, second: Guard) -> Guard:
        return self._choice(first, ALWAYS, second)

    def without(self, first: Guard, second: Guard) -> Guard:
        return self._choice(second, NEVER, first)

    def branches(self, guard: Guard, test: int) -> tuple[Guard, Guard]:
        """Return what is left of a guard if a test passes and fails. It has no earlier test."""
        own, passed, failed = self.nodes[guard]
        return (passed, failed) if own == test else (guard, guard)

    def _choice(self, condition: Guard, then: Guard, otherwise: Guard) -> Guard:
        if condition == ALWAYS or then == otherwise:
            return then
        if condition == NEVER:
            return otherwise
        key = condition, then, otherwise
        if key not in self._choices:
            self.budget.spend(_STEPS_OF_CHOICE)
            test = min(self.nodes[guard][0] for guard in key)
            passed, failed = zip(*[self.branches(guard, test) for guard in key], strict=True)
            self._choices[key] = self._node(test, self._choice(*passed), self._choice(*failed))
        return self._choices[key]

    def _node(self, test: int, passed: Guard, failed: Guard) -> Guard:
        return passed if passed == failed else self._numbers[test, passed, failed]
