:- encoding(utf8).
:- module(text,
          [ text_columns/2,             % +Text, -Columns
            text_values/2,              % +Text, -Count
            text_tokens/2,              % +Text, -Bits
            text_right/2,               % +Text, -Bits
            index_together/1,           % +Text
            text_tags/2,                % +Text, -Tags
            token_at/5,                 % +Text, +Positions, -P, -Tags, -Truth
            wrong_positions/2,          % +Text, -Positions
            rare_value/5,               % +Text, +Feature, +Value, -Count, -Positions
            value_bits/4,               % +Text, +Feature, +Value, -Bits
            feature_index/3,            % +Text, +Feature, -Index
            toggle_right/2,             % +Text, +Positions
            note_change/2,              % +Text, +Position
            last_change/3               % +Text, +Position, -Time
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(bitset).
:- use_module(index).
:- use_module(workers).
:- set_prolog_flag(optimise, true).

/** <module> The corpus as arrays

What facts.pl is to the lite learner, this module is to the others. A
column is a compound term with a cell for each position, read with arg/3.
Column 1 holds the current tags, column 2 the true ones, and the others a
feature each.

Values are numbered from 2 in the order of their text, and 1 is the edge,
so comparing numbers breaks ties as comparing text would. A cell is a
number, or a list of them if the feature has many values. Around the
sentences stand cells that are no tokens: their truth is [].

If tokens hold sets of tags, the cells of column 1 are lists, column 3 holds
each token's tag where it has only one. No token then counts as right: a
rule might add to it.

A text is text(Columns, Indexes, Values, Tokens, Right, Ages, Clock). A
column gets its index (index.pl) when that is first wanted. Tokens and Right
are bit sets. Ages holds the Clock at each position's last change. All are
changed in place, by text_updates.pl.
*/

:- public add_column/5, open_text/5.

%!  add_column(+Distinct, +String, -Answer, +Columns0, -Columns) is det.
%
%   The request to put one more column in front of those sent so far. String
%   has the number of one of the Distinct cells for each position, spelt as
%   in mutbl/engine/columns.py.

add_column(Distinct, String, [], Columns0, [Column|Columns]) :-
    findall(Made, spelt_column(Distinct, String, Made), [Column]),      % leaves no garbage
    (   Columns0 == none
    ->  Columns = []
    ;   Columns = Columns0
    ).

spelt_column(Distinct, String, Column) :-
    string_codes(String, Letters),
    spelt_cells(Letters, 0, Distinct, Cells),
    compound_name_arguments(Column, c, Cells).

%   The codes 35 to 91 end a number, and 93 to 126 may stand before them.

spelt_cells([], _, _, []).
spelt_cells([Letter|Letters], High, Distinct, Cells) :-
    (   Letter < 92
    ->  Number is High * 57 + Letter - 34,
        arg(Number, Distinct, Cell),
        Cells = [Cell|Rest],
        spelt_cells(Letters, 0, Distinct, Rest)
    ;   Higher is High * 34 + Letter - 92,
        spelt_cells(Letters, Higher, Distinct, Cells)
    ).

%!  open_text(+Values, +Changed, -Answer, +Columns, -Text) is det.
%
%   The request to make a text of the columns sent, which hold numbers up
%   to Values. Earlier rules have changed the positions Changed, in order.

open_text(Values, Changed, [], List, Text) :-
    Text = text(Columns, Indexes, Values, Tokens, Right, Ages, 0),
    compound_name_arguments(Columns, columns, List),
    length(List, Width),
    compound_name_arity(Indexes, indexes, Width),
    List = [Tags, Truths|_],
    compound_name_arity(Tags, _, Size),
    survey(Size, Tags, Truths, [], Gaps, [], Wrong),
    positions_bits(Gaps, GapBits),
    positions_bits(Wrong, WrongBits),
    Tokens is ((2 << Size) - 2) xor GapBits,
    Right is Tokens xor WrongBits,
    compound_name_arity(Ages, ages, Size),
    maplist(note_change(Text), Changed).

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
%!  text_values(+Text, -Count) is det.
%!  text_tokens(+Text, -Bits) is det.
%!  text_right(+Text, -Bits) is det.
%
%   The columns, the number of values, the set of all tokens, and the set of
%   those tagged right.

text_columns(text(Columns, _, _, _, _, _, _), Columns).
text_values(text(_, _, Values, _, _, _, _), Values).
text_tokens(text(_, _, _, Tokens, _, _, _), Tokens).
text_right(text(_, _, _, _, Right, _, _), Right).

%!  text_tags(+Text, -Tags) is det.
%
%   Tags are the tags of the tokens as they stand now.

text_tags(text(Columns, _, _, Tokens, _, _, _), List) :-
    arg(1, Columns, Tags),
    bits_positions(Tokens, Positions),
    maplist(cell(Tags), Positions, List).

cell(Array, Number, Cell) :-
    arg(Number, Array, Cell).

%!  token_at(+Text, +Positions, -P, -Tags, -Truth) is nondet.
%
%   The token at P, one of Positions, has Tags, and should have Truth.

token_at(Text, Positions, P, Tags, Truth) :-
    text_columns(Text, Columns),
    arg(1, Columns, TagColumn),
    arg(2, Columns, Truths),
    member(P, Positions),
    arg(P, TagColumn, Tags),
    arg(P, Truths, Truth).

%!  wrong_positions(+Text, -Positions) is det.

wrong_positions(text(_, _, _, Tokens, Right, _, _), Positions) :-
    Wrong is Tokens xor Right,
    bits_positions(Wrong, Positions).

%!  rare_value(+Text, +Feature, +Value, -Count, -Positions) is semidet.
%!  value_bits(+Text, +Feature, +Value, -Bits) is det.
%
%   Where Feature has Value: as a list if that is short, or as a bit set.

rare_value(Text, Feature, Value, Count, Positions) :-
    feature_index(Text, Feature, Index),
    rare_positions(Index, Value, Count, Positions).

value_bits(Text, Feature, Value, Bits) :-
    feature_index(Text, Feature, Index),
    index_bits(Index, Value, Bits).

%!  feature_index(+Text, +Feature, -Index) is det.

feature_index(text(Columns, Indexes, Values, _, _, _, _), Feature, Index) :-
    arg(Feature, Indexes, Known),
    (   var(Known)
    ->  arg(Feature, Columns, Column),
        column_index(Column, Values, New),
        nb_setarg(Feature, Indexes, New),
        arg(Feature, Indexes, Index)
    ;   Index = Known
    ).

%!  index_together(+Text) is det.
%
%   Each worker has its own Text. They share out the indexing of the tags
%   and the features, so that none has to index them all.

index_together(text(Columns, Indexes, Values, _, _, _, _)) :-
    findall(Feature-Index,
            ( arg(Feature, Columns, Column),
              Feature =\= 2,
              Turn is max(Feature, 2),
              is_my_share(Turn),
              column_index(Column, Values, Index)
            ),
            Mine),
    all_gather(Mine, All),
    maplist(with_index(Indexes), All).

with_index(Indexes, Feature-Index) :-
    nb_linkarg(Feature, Indexes, Index).

%!  toggle_right(+Text, +Positions) is det.
%
%   The tokens at the ascending Positions turn from wrong to right, or from
%   right to wrong.

toggle_right(Text, Positions) :-
    text_right(Text, Right0),
    toggled(Right0, Positions, Right),
    nb_linkarg(5, Text, Right).

%!  note_change(+Text, +Position) is det.
%
%   The tag at Position is now the one that changed last.

note_change(Text, P) :-
    Text = text(_, _, _, _, _, Ages, Clock),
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
