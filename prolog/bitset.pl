:- encoding(utf8).
:- module(bitset,
          [ positions_bits/2,           % +Positions, -Bits
            toggled/3,                  % +Bits0, +Positions, -Bits
            bits_positions/2,           % +Bits, -Positions
            count_members/3,            % +Positions, +Bits, -Count
            shifted/3                   % +Offset, +Bits, -Expression
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Sets of positions as big integers

Position P is in the set if bit P is 1. Then `/\` is intersection, `\/` is
union and popcount/1 is size, all at the speed of the machine's own words.

Each operation copies its integer, so adding or removing members one by one
takes quadratic time. The two conversions work by halves instead.
*/

%!  positions_bits(+Positions, -Bits) is det.
%
%   Bits is the set of the ascending Positions: the sum of 1<<P for each.

positions_bits(Positions, Bits) :-
    positions_expression(Positions, Expression),
    Bits is Expression.

%!  toggled(+Bits0, +Positions, -Bits) is det.
%
%   Bits is Bits0 with each of the ascending Positions moved in or out.

toggled(Bits0, Positions, Bits) :-
    positions_expression(Positions, Expression),
    Bits is Bits0 xor Expression.

%   One evaluation of a whole expression leaves none of its large
%   intermediate results on Prolog's stack.

positions_expression([], 0).
positions_expression([P|Ps], Expression) :-
    words(Ps, P, 1, Pieces),
    join(Pieces, Expression).

%   A piece Base-Word stands for Word<<Base.

words([], Base, Word, [Base-Word]).
words([P|Ps], Base, Word, Pieces) :-
    (   P - Base < 55
    ->  Word1 is Word \/ (1 << (P - Base)),
        words(Ps, Base, Word1, Pieces)
    ;   Pieces = [Base-Word|Rest],
        words(Ps, P, 1, Rest)
    ).

join([Base-Word], Word << Base) :-
    !.
join(Pieces, Expression) :-
    join_pairs(Pieces, Fewer),
    join(Fewer, Expression).

join_pairs([Base-Low, Base2-High|Pieces], [Base-Word|Joined]) :-
    !,
    Distance is Base2 - Base,
    Word = Low \/ (High << Distance),
    join_pairs(Pieces, Joined).
join_pairs(Pieces, Pieces).

%!  bits_positions(+Bits, -Positions) is det.
%
%   Positions are the members of Bits, ascending.

bits_positions(Bits, Positions) :-
    findall(P, member_from(Bits, 0, P), Positions).

member_from(Bits, Base, P) :-
    Bits > 0,
    Low is lsb(Bits),
    High is msb(Bits),
    (   Low =:= High
    ->  P is Base + Low
    ;   High < 55                       % a machine word, which costs nothing to copy
    ->  (   P is Base + Low
        ;   Rest is Bits /\ (Bits - 1),
            member_from(Rest, Base, P)
        )
    ;   Middle is (Low + High + 1) // 2,
        (   Half is Bits /\ ((1 << Middle) - 1),
            member_from(Half, Base, P)
        ;   Half is Bits >> Middle,
            Base1 is Base + Middle,
            member_from(Half, Base1, P)
        )
    ).

%!  count_members(+Positions, +Bits, -Count) is det.
%
%   Count of the Positions are in Bits.

count_members(Positions, Bits, Count) :-
    count_members(Positions, Bits, 0, Count).

count_members([], _, Count, Count).
count_members([P|Ps], Bits, Count0, Count) :-
    Count1 is Count0 + getbit(Bits, P),
    count_members(Ps, Bits, Count1, Count).

%!  shifted(+Offset, +Bits, -Expression) is det.
%
%   Expression evaluates to the set of each P with P+Offset in Bits.

shifted(Offset, Bits, Expression) :-
    (   Offset > 0
    ->  Expression = Bits >> Offset
    ;   Offset < 0
    ->  Distance is -Offset,
        Expression = Bits << Distance
    ;   Expression = Bits
    ).
