"""A number for each tag, all in one integer, so that one addition adds them all.

Number n is multiplied by 2 ** (32 * n). It may be negative.
"""

from collections.abc import Sequence
from struct import Struct

WIDTH = 32
_HALF = 1 << WIDTH - 1


class Lanes:
    """Reads rows of `count` numbers. Adding `tops` to a row makes each lane positive."""

    def __init__(self, count: int) -> None:
        self.count, self.tops = count, sum(_HALF << WIDTH * lane for lane in range(count))
        self._struct, self._unsigned = Struct(f"<{count}i"), Struct(f"<{count}I")

    def numbers(self, row: int) -> Sequence[int]:
        octets = ((row + self.tops) ^ self.tops).to_bytes(self._struct.size, "little")
        return self._struct.unpack(octets)

    def raised(self, row: int) -> Sequence[int]:
        """Return the numbers, each raised by the same amount, which is quicker."""
        return self._unsigned.unpack((row + self.tops).to_bytes(self._unsigned.size, "little"))

    def row(self, octets: bytes) -> int:
        """Return the row of the numbers in these bytes, four for each and the lowest first."""
        return (int.from_bytes(octets, "little") ^ self.tops) - self.tops
