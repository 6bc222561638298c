:- encoding(utf8).
:- module(index,
          [ column_index/3,             % +Column, +Values, -Index
            rare_positions/4,           % +Index, +Value, -Count, -Positions
            index_bits/3,               % +Index, +Value, -Bits
            toggle/3                    % +Index, +Value, +Positions
          ]).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(bitset).
:- set_prolog_flag(optimise, true).

/** <module> Where each value of a column stands

A bit set is as large as the corpus however few its members, so a rare value
has a list of positions instead. A frequent value gets its bit set when it
is first wanted, or at once if its positions would take more room. The
entry of a value is one of

  - rare(Count, Positions)
  - frequent(Array), whose arguments are the positions
  - a bit set.

Entries are replaced in place, and stay so on backtracking.
*/

%!  column_index(+Column, +Values, -Index) is det.
%
%   Index is that of a column (see text.pl) of numbers up to Values.

column_index(Column, Values, index(Few, Entries)) :-
    length(Empty, Values),
    maplist(=([]), Empty),
    compound_name_arguments(Lists, lists, Empty),
    compound_name_arity(Column, _, Size),
    file_positions(Size, Column, Lists),
    Few is max(2, Size // 2500),        % as quick to visit as one bit set
    compound_name_arguments(Lists, _, AllPositions),
    maplist(entry(Few, rare(0, [])), AllPositions, AllEntries),
    compound_name_arguments(Entries, entries, AllEntries).

file_positions(P, Column, Lists) :-
    (   arg(P, Column, Cell)
    ->  (   integer(Cell)
        ->  arg(Cell, Lists, Later),
            nb_linkarg(Cell, Lists, [P|Later])
        ;   file_values(Cell, P, Lists)
        ),
        Q is P - 1,
        file_positions(Q, Column, Lists)
    ;   true
    ).

file_values([], _, _).
file_values([Value|Values], P, Lists) :-
    arg(Value, Lists, Later),
    nb_linkarg(Value, Lists, [P|Later]),
    file_values(Values, P, Lists).

%   Most values belong to other columns, so they share the one term Absent.

entry(Few, Absent, Positions, Entry) :-
    (   Positions == []
    ->  Entry = Absent
    ;   length(Positions, Count),
        (   Count =< Few
        ->  Entry = rare(Count, Positions)
        ;   Count > 40 * Few            % a bit set is now the smaller
        ->  positions_bits(Positions, Entry)
        ;   compound_name_arguments(Array, at, Positions),
            Entry = frequent(Array)
        )
    ).

%!  rare_positions(+Index, +Value, -Count, -Positions) is semidet.
%
%   Value is rare, and stands at these Positions.

rare_positions(index(_, Entries), Value, Count, Positions) :-
    arg(Value, Entries, Entry),
    Entry = rare(Count, Positions).

%!  index_bits(+Index, +Value, -Bits) is det.
%
%   Bits is the set of the positions of Value.

index_bits(index(_, Entries), Value, Bits) :-
    arg(Value, Entries, Entry),
    (   integer(Entry)
    ->  Bits = Entry
    ;   Entry = rare(_, Positions)
    ->  positions_bits(Positions, Bits)
    ;   Entry = frequent(Array),
        compound_name_arguments(Array, _, Positions),
        positions_bits(Positions, Bits),
        nb_linkarg(Value, Entries, Bits)
    ).

%!  toggle(+Index, +Value, +Positions) is det.
%
%   Value leaves those of the ascending Positions that had it, and comes to
%   the others.

toggle(Index, Value, Positions) :-
    Index = index(Few, Entries),
    (   rare_positions(Index, Value, _, Old)
    ->  ord_symdiff(Old, Positions, New),
        entry(Few, rare(0, []), New, Entry),
        nb_setarg(Value, Entries, Entry)
    ;   index_bits(Index, Value, Old),
        toggled(Old, Positions, New),
        nb_linkarg(Value, Entries, New)
    ).
