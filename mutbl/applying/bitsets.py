"""Sets of positions as integers, with a bit for each position, as in prolog/bitset.pl."""

from collections.abc import Mapping, Sequence
from struct import pack
from typing import TypeVar

Cell = TypeVar("Cell")

_BITS = [1 << position for position in range(400)]
_LONGEST_PIECE, _MOST_GROUPED = 16_000, 65_000

# For each bit of a byte, the table that turns a byte into that binary digit.
_DIGITS = [bytes(b"01"[byte >> place & 1] for byte in range(256)) for place in range(8)]


def fill(sets: list[int], slots_of: Mapping[Cell, tuple[int, ...]], cells: Sequence[Cell]) -> None:
    """Put each position into those of the `sets` that are the slots of its cell.

    The first branch says it plainly. Each step of it copies a set, so longer texts go other ways.
    """
    if len(cells) <= len(_BITS):
        for cell, bit in zip(cells, _BITS, strict=False):
            for slot in slots_of[cell]:
                sets[slot] |= bit
    elif len(cells) <= _MOST_GROUPED:
        numbers: dict[tuple[int, ...], int] = {}
        number_of = {cell: numbers.setdefault(slots_of[cell], len(numbers)) for cell in set(cells)}
        groups = _grouped(cells, number_of, len(numbers))
        for slots, number in numbers.items():
            for slot in slots:
                sets[slot] |= groups[number]
    else:
        half, upper = len(cells) // 2, [0] * len(sets)
        fill(sets, slots_of, cells[:half])
        fill(upper, slots_of, cells[half:])
        for slot, members in enumerate(upper):
            if members:
                sets[slot] |= members << half


def _grouped(cells: Sequence[Cell], number_of: Mapping[Cell, int], count: int) -> list[int]:
    """Return the set of positions of each number below `count`, without a loop over positions.

    One binary digit of every cell's number makes a set, and that splits each group in two.
    """
    numbers = list(map(number_of.__getitem__, reversed(cells)))
    if count <= 256:
        octets = [bytes(numbers)]
    else:
        pairs = pack(f"<{len(numbers)}H", *numbers)
        octets = [pairs[::2], pairs[1::2]]
    groups = [(1 << len(cells)) - 1]
    for place in range((count - 1).bit_length()):
        ones = int(octets[place // 8].translate(_DIGITS[place % 8]), 2)
        having = [group & ones for group in groups]
        groups = [group ^ part for group, part in zip(groups, having, strict=True)] + having
    return groups


def anywhere(members: int, offsets: Sequence[int]) -> int:
    """Return the positions that have a member at one of the offsets."""
    found = 0
    for offset in offsets:
        found |= members >> offset if offset >= 0 else members << -offset
    return found


def nearest(members: int, stops: int, offsets: Sequence[int]) -> int:
    """Return the positions for which the first of the offsets that has a stop has a member."""
    found = 0
    for offset in reversed(offsets):
        found = anywhere(members & stops, [offset]) | (found & ~anywhere(stops, [offset]))
    return found


def spread(members: int, through: int, step: int) -> int:
    """Return the positions from which steps `through` those of a set lead to a member.

    Each round doubles the distance that is covered, so a long sentence takes few of them.
    """
    while through and members:
        members |= through & anywhere(members, [step])
        through &= anywhere(through, [step])
        step *= 2
    return members


def positions_in(members: int) -> list[int]:
    """Return the members, the highest first. Each step copies the set, so halve a long one."""
    half = members.bit_length() // 2
    if half > _LONGEST_PIECE:
        upper = [half + position for position in positions_in(members >> half)]
        return upper + positions_in(members & (1 << half) - 1)
    positions = []
    while members:
        positions.append(highest := members.bit_length() - 1)
        members ^= 1 << highest
    return positions


def set_of(positions: Sequence[int]) -> int:
    octets = bytearray(max(positions, default=0) // 8 + 1)
    for position in positions:
        octets[position >> 3] |= 1 << (position & 7)
    return int.from_bytes(octets, "little")
