:- begin_tests(bitset).
:- use_module('../../prolog/bitset').

test(empty, Bits-Positions == 0-[]) :-
    positions_bits([], Bits),
    bits_positions(0, Positions).

test(small, Bits == 0b10110) :-
    positions_bits([1, 2, 4], Bits).

test(as_the_slow_way, [forall(member(Step, [1, 7, 54, 55, 56, 1000])), Bits-Back == Sum-Ps]) :-
    findall(P, ( between(1, 99, N), P is N * Step ), Ps),
    aggregate_all(sum(1 << P), member(P, Ps), Sum),
    positions_bits(Ps, Bits),
    bits_positions(Bits, Back).

test(shifted, [forall(member(Offset-Expected, [1-[2], 0-[3], -2-[5]])), Ps == Expected]) :-
    shifted(Offset, 0b1000, Expression),
    Bits is Expression,
    bits_positions(Bits, Ps).

:- end_tests(bitset).
