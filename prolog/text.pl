:- encoding(utf8).
:- module(text,
          [ text_columns/2,             % +Text, -Columns
            text_tokens/2,              % +Text, -Bits
            text_right/2,               % +Text, -Bits
            text_tags/2,                % +Text, -Tags
            wrong_positions/2,          % +Text, -Positions
            rare_value/5,               % +Text, +Feature, +Value, -Count, -Positions
            value_bits/4,               % +Text, +Feature, +Value, -Bits
            retag_all/4,                % +Text, +Positions, +Tag, :Change
            set_tag/3,                  % +Text, +Position, +Tag
            last_change/3               % +Text, +Position, -Time
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(bitset).
:- set_prolog_flag(optimise, true).

/** <module> The corpus as arrays, with an index

What facts.pl is to the lite learner, this module is to the other two. A
column is a compound term with a cell for each position, read with arg/3.
Column 1 holds the current tags, column 2 the true ones, and the others a
feature each.

Values are numbered from 2 in the order of their text, and 1 is the edge,
so comparing numbers breaks ties as comparing text would. A cell is a
number, or a list of them if the feature has many values. Around the
sentences stand cells that are no tokens: their truth is [].

The index says where each value stands. It keeps a list of positions for a
rare value and a bit set for a frequent one, and builds each when it is
first wanted. Tags and index are updated in place.
*/

:- meta_predicate
    retag_all(+, +, +, 1),
    store(+, +, 1).

:- public add_column/4, add_sets/5, open_text/5.

%!  add_column(+Cells, -Answer, +Columns0, -Columns) is det.
%!  add_sets(+Sets, +Numbers, -Answer, +Columns0, -Columns) is det.
%
%   The requests to put one more column in front of those sent so far. For
%   a feature with many values, each cell is the number of one of the Sets.

add_column(Cells, [], Columns0, [Cells|Columns]) :-
    (   Columns0 == none
    ->  Columns = []
    ;   Columns = Columns0
    ).

add_sets(Sets, Numbers, Answer, Columns0, Columns) :-
    compound_name_arguments(Numbers, _, List),
    maplist(numbered(Sets), List, Lists),
    compound_name_arguments(Cells, c, Lists),
    add_column(Cells, Answer, Columns0, Columns).

numbered(Sets, Number, Set) :-
    arg(Number, Sets, Set).

%!  open_text(+Values, +Changed, -Answer, +Columns, -Text) is det.
%
%   The request to make a text of the columns sent, which hold numbers up
%   to Values. Earlier rules have changed the positions Changed, in order.

open_text(Values, Changed, [], List, Text) :-
    Text = text(Columns, Indexes, Values, Tokens, Right, Ages, 0),
    compound_name_arguments(Columns, columns, List),
    length(List, Width),
    filled(Width, none, Indexes),
    List = [Tags, Truths|_],
    compound_name_arity(Tags, _, Size),
    survey(Size, Tags, Truths, [], Gaps, [], Wrong),
    positions_bits(Gaps, GapBits),
    positions_bits(Wrong, WrongBits),
    Tokens is ((2 << Size) - 2) xor GapBits,
    Right is Tokens xor WrongBits,
    compound_name_arity(Ages, ages, Size),
    forall(( member(P, Changed), arg(P, Tags, Tag) ),
           set_tag(Text, P, Tag)).

filled(Arity, Value, Term) :-
    length(Cells, Arity),
    maplist(=(Value), Cells),
    compound_name_arguments(Term, c, Cells).

survey(P, Tags, Truths, Gaps0, Gaps, Wrong0, Wrong) :-
    (   arg(P, Truths, Truth)
    ->  arg(P, Tags, Tag),
        Q is P - 1,
        (   Truth == []
        ->  survey(Q, Tags, Truths, [P|Gaps0], Gaps, Wrong0, Wrong)
        ;   Truth == Tag
        ->  survey(Q, Tags, Truths, Gaps0, Gaps, Wrong0, Wrong)
        ;   survey(Q, Tags, Truths, Gaps0, Gaps, [P|Wrong0], Wrong)
        )
    ;   Gaps = Gaps0,
        Wrong = Wrong0
    ).

%!  text_columns(+Text, -Columns) is det.
%!  text_tokens(+Text, -Bits) is det.
%!  text_right(+Text, -Bits) is det.
%
%   The columns, the set of all tokens, and the set of those tagged right.

text_columns(text(Columns, _, _, _, _, _, _), Columns).
text_tokens(text(_, _, _, Tokens, _, _, _), Tokens).
text_right(text(_, _, _, _, Right, _, _), Right).

%!  text_tags(+Text, -Tags) is det.
%
%   Tags are the tags of the tokens as they stand now.

text_tags(text(Columns, _, _, Tokens, _, _, _), List) :-
    arg(1, Columns, Tags),
    bits_positions(Tokens, Positions),
    maplist(numbered(Tags), Positions, List).

%!  wrong_positions(+Text, -Positions) is det.

wrong_positions(text(_, _, _, Tokens, Right, _, _), Positions) :-
    Wrong is Tokens xor Right,
    bits_positions(Wrong, Positions).


                /*******************************
                *          THE INDEX           *
                *******************************/

%!  rare_value(+Text, +Feature, +Value, -Count, -Positions) is semidet.
%
%   Value stands at so few Positions that visiting them is quicker than
%   an operation on bit sets.

rare_value(Text, Feature, Value, Count, Positions) :-
    feature_index(Text, Feature, Index),
    arg(Value, Index, Entry),
    Entry = rare(Count, Positions).

%!  value_bits(+Text, +Feature, +Value, -Bits) is det.
%
%   Bits is the set of the positions where Feature has Value.

value_bits(Text, Feature, Value, Bits) :-
    feature_index(Text, Feature, Index),
    arg(Value, Index, Entry),
    (   integer(Entry)
    ->  Bits = Entry
    ;   Entry = rare(_, Positions)
    ->  positions_bits(Positions, Bits)
    ;   store(Value, Index, frequent_bits(Entry)),
        arg(Value, Index, Bits)
    ).

frequent_bits(frequent(Array), Bits) :-
    compound_name_arguments(Array, _, Positions),
    positions_bits(Positions, Bits).

feature_index(Text, Feature, Index) :-
    arg(2, Text, Indexes),
    arg(Feature, Indexes, Known),
    (   Known == none
    ->  store(Feature, Indexes, column_index(Text, Feature)),
        arg(Feature, Indexes, Index)
    ;   Index = Known
    ).

%   store(+N, +Term, :Goal): the result of Goal becomes argument N of Term
%   for good. A number needs no copy to survive backtracking.

store(N, Term, Goal) :-
    call(Goal, New),
    (   integer(New)
    ->  nb_linkarg(N, Term, New)
    ;   nb_setarg(N, Term, New)
    ).

%   Visiting this many positions takes as long as a count with bit sets.

few(Text, Few) :-
    text_tokens(Text, Tokens),
    Few is max(2, msb(Tokens) // 2500).

column_index(Text, Feature, Index) :-
    Text = text(Columns, _, Values, _, _, _, _),
    arg(Feature, Columns, Column),
    filled(Values, [], Lists),
    compound_name_arity(Column, _, Size),
    file_positions(Size, Column, Lists),
    few(Text, Few),
    compound_name_arguments(Lists, _, AllPositions),
    maplist(entry(Few, rare(0, [])), AllPositions, Entries),
    compound_name_arguments(Index, index, Entries).

file_positions(P, Column, Lists) :-
    (   arg(P, Column, Cell)
    ->  (   integer(Cell)
        ->  arg(Cell, Lists, Later),
            setarg(Cell, Lists, [P|Later])
        ;   maplist(file_position(P, Lists), Cell)
        ),
        Q is P - 1,
        file_positions(Q, Column, Lists)
    ;   true
    ).

file_position(P, Lists, Value) :-
    arg(Value, Lists, Later),
    setarg(Value, Lists, [P|Later]).

entry(Few, Absent, Positions, Entry) :-
    (   Positions == []
    ->  Entry = Absent
    ;   length(Positions, Count),
        (   Count =< Few
        ->  Entry = rare(Count, Positions)
        ;   compound_name_arguments(Array, at, Positions),
            Entry = frequent(Array)
        )
    ).


                /*******************************
                *        CHANGING TAGS         *
                *******************************/

%!  retag_all(+Text, +Positions, +Tag, :Change) is det.
%
%   Give Tag to the tokens at Positions, none of which has it yet. Change
%   is called with each position in turn, and must call set_tag/3 there.

retag_all(Text, Positions, B, Change) :-
    \+ \+ reindex(Text, Positions, B),
    forall(member(P, Positions), call(Change, P)).

reindex(Text, Positions, B) :-
    Text = text(Columns, _, _, _, Right, _, _),
    arg(1, Columns, Tags),
    arg(2, Columns, Truths),
    msort(Positions, Sorted),
    map_list_to_pairs(cell(Tags), Sorted, Pairs),
    keysort(Pairs, ByTag),
    group_pairs_by_key(ByTag, Groups),
    maplist(toggle_tag(Text), [B-Sorted|Groups]),
    include(turns(Tags, Truths, B), Sorted, Turned),
    store(5, Text, toggled(Right, Turned)).

cell(Column, P, Cell) :-
    arg(P, Column, Cell).

toggle_tag(Text, Tag-Positions) :-
    feature_index(Text, 1, Index),
    (   rare_value(Text, 1, Tag, _, Old)
    ->  ord_symdiff(Old, Positions, New),
        few(Text, Few),
        store(Tag, Index, entry(Few, rare(0, []), New))
    ;   value_bits(Text, 1, Tag, Old),
        store(Tag, Index, toggled(Old, Positions))
    ).

toggled(Old, Positions, New) :-
    positions_expression(Positions, Expression),
    New is Old xor Expression.

%   The token turns from wrong to right, or from right to wrong.

turns(Tags, Truths, B, P) :-
    arg(P, Truths, Truth),
    (   Truth == B
    ->  true
    ;   arg(P, Tags, Truth)
    ).

%!  set_tag(+Text, +Position, +Tag) is det.
%
%   Change one cell, and note when. Only for use through retag_all/4.

set_tag(Text, P, B) :-
    Text = text(Columns, _, _, _, _, Ages, Clock),
    arg(1, Columns, Tags),
    nb_setarg(P, Tags, B),
    Now is Clock + 1,
    nb_setarg(7, Text, Now),
    nb_setarg(P, Ages, Now).

%!  last_change(+Text, +Position, -Time) is det.
%
%   Time is when the tag at Position last changed, or 0. Sorted by that,
%   tokens stand as the lite learner's tag/3 facts would.

last_change(text(_, _, _, _, _, Ages, _), P, Time) :-
    arg(P, Ages, Changed),
    (   var(Changed)
    ->  Time = 0
    ;   Time = Changed
    ).
