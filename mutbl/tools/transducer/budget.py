"""How large an automaton may be, and how much work may go into it."""

MAX_CELLS = 1_000_000
MAX_TESTS = 200
MAX_STEPS = 4_000_000


class TooLargeError(Exception):
    """The text says which limit has been passed."""


def check_size(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise TooLargeError(f"more than {limit:,} {unit}")


class Budget:
    """Counts work and not time, so that every machine refuses the same rules."""

    def __init__(self) -> None:
        self._spent = self._reserved = 0

    def spend(self, steps: int, ahead: int = 0) -> None:
        """A step is about the work that it takes to make one transition.

        `ahead` is work that is sure to follow, such as that of the states which a search has met
        but not yet visited. With it, the same rules are refused sooner.
        """
        self._spent += steps
        check_size(self._spent + self._reserved + ahead, MAX_STEPS, "steps to compile")

    def reserve(self, steps: int) -> None:
        """Set aside steps that a later phase is sure to take. That phase starts by reserving 0."""
        self._reserved = steps
        self.spend(0)

    def affords(self, steps: int) -> bool:
        return self._spent + steps <= MAX_STEPS
