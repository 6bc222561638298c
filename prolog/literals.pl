:- encoding(utf8).
:- module(literals,
          [ frequent/7,                 % +Text, +Target, ?Number, +Positions, +Least, -Literal, -Bits
            may_widen/1,                % ?Number
            literal_set/3,              % +Text, +Literal, -Set
            body_set/3,                 % +Text, +Body, -Expression
            body_cost/2                 % +Body, -Cost
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(bitset).
:- use_module(matching).
:- use_module(text).
:- set_prolog_flag(optimise, true).

/** <module> The conditions that refinement chooses from

A pattern is a condition (matching.pl) whose values are still open, such as
"the word before is ...". A literal is a pattern with its values:

    literal(Number-Kind-Values, Cost, Condition)

Number is the pattern's, and Kind is `plain`, `negated` or `set`. The body
of a rule is a list of literals.
*/

%!  pattern(?Number, ?Target, ?Values, ?Condition, ?Cost) is nondet.
%
%   Python adds these facts. Condition may mention the rule's new tag,
%   Target. Values lists its other variables.

%!  may_widen(?Number) is nondet.
%
%   The pattern can also take a set of values.

:- thread_local pattern/5, may_widen/1.

%!  frequent(+Text, +Target, ?Number, +Positions, +Least, -Literal, -Bits) is nondet.
%
%   Literal, of the pattern Number, holds at Least of the Positions or more.
%   Bit N of Bits says whether it holds at the Nth of them.

frequent(Text, Target, Number, Positions, Least, Literal, Bits) :-
    pattern(Number, Target, Values, Condition, Cost),
    text_columns(Text, Columns),
    sightings(Condition, Values, Positions, Columns, Key, Pairs),
    group_pairs_by_key(Pairs, Groups),
    member(Key-Places, Groups),
    length(Places, Count),
    Count >= Least,
    positions_bits(Places, Bits),
    Literal = literal(Number-plain-Values, Cost, Condition).

%   Pairs has Key-N, sorted, for each way in which Condition holds at the
%   Nth position. The first clause only does what the second would, faster.

sightings(at(Feature, Value, Offsets), _, Positions, Columns, Value, Pairs) :-
    !,
    arg(Feature, Columns, Column),
    foldl(cells(Positions, 0, Column), Offsets, Found, []),
    (   Offsets = [_]
    ->  keysort(Found, Pairs)
    ;   sort(Found, Pairs)
    ).
sightings(Condition, Values, Positions, Columns, Values, Pairs) :-
    findall(Values-N, ( nth0(N, Positions, P), holds(Condition, P, Columns) ), Found),
    sort(Found, Pairs).

cells([], _, _, _, Pairs, Pairs).
cells([P|Ps], N, Column, Offset, Pairs0, Pairs) :-
    Q is P + Offset,
    (   arg(Q, Column, Cell)
    ->  (   integer(Cell)
        ->  Pairs0 = [Cell-N|Pairs1]
        ;   each_value(Cell, N, Pairs0, Pairs1)
        )
    ;   Pairs0 = Pairs1
    ),
    Next is N + 1,
    cells(Ps, Next, Column, Offset, Pairs1, Pairs).

each_value([], _, Pairs, Pairs).
each_value([Value|Values], N, [Value-N|Pairs0], Pairs) :-
    each_value(Values, N, Pairs0, Pairs).

%!  literal_set(+Text, +Literal, -Set) is det.
%
%   Set has the tokens at which Literal holds, as refine.pl wants them.

literal_set(Text, literal(_, _, Condition), Set) :-
    (   Condition = at(Feature, Value, Offsets),
        rare_value(Text, Feature, Value, _, Places)
    ->  findall(P, ( member(Offset, Offsets), member(Q, Places), P is Q - Offset, P > 0 ), Ps),
        sort(Ps, Positions),
        Set = list(Positions)
    ;   condition_bits(Condition, Text, Expression),
        Set = bits(Expression)
    ).

%!  body_set(+Text, +Body, -Expression) is det.
%
%   Expression evaluates to the set of the tokens at which Body holds.

body_set(Text, Body, Expression) :-
    text_tokens(Text, Tokens),
    foldl(and_literal(Text), Body, Tokens, Expression).

and_literal(Text, literal(_, _, Condition), Others, Others /\ Own) :-
    condition_bits(Condition, Text, Own).

%!  body_cost(+Body, -Cost) is det.

body_cost(Body, Cost) :-
    maplist(arg(2), Body, Costs),
    sum_list(Costs, Cost).
