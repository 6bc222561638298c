:- encoding(utf8).
:- module(matching,
          [ holds/3,                    % ?Condition, +Position, +Columns
            holds_distinctly/3,         % ?Condition, +Position, +Columns
            condition_bits/3,           % +Condition, +Text, -Expression
            applies/3,                  % +Form, +Position, +Columns
            matches/3,                  % +Text, +Form, -Set
            set_positions/2             % +Set, -Positions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(actions).
:- use_module(bitset).
:- use_module(scans).
:- use_module(text).
:- set_prolog_flag(optimise, true).

/** <module> Where a rule applies

The learners that work on arrays (text.pl) see a rule as its form,
form(Source, Target, Conditions), where Source may be `any`, Target is a tag
or an action on a set of tags (actions.pl), and a condition is one of

  - at(Feature, Value, Offsets)
  - nearest(Feature, Value, Offsets, WhereFeature, WhereValue), with the
    nearest offset first
  - scan(Test, Range, Where, Until), which scans.pl describes
  - \+ Condition
  - given(Choices, Condition), where Choices has Variable-Values for each
    variable that Condition could check but not find.

holds/3 says what a condition means. matches/3 finds the same positions
without visiting them all: it starts from a rare value if the rule names
one, and otherwise works on the whole corpus at once, with bit sets.
*/

%!  holds(?Condition, +Position, +Columns) is nondet.
%
%   Condition is true at Position. Its values may be unbound, but not under
%   a negation, in a set or in a barrier.

holds(at(Feature, Value, Offsets), P, Columns) :-
    arg(Feature, Columns, Column),
    member(Offset, Offsets),
    Q is P + Offset,
    arg(Q, Column, Cell),
    (   integer(Cell)
    ->  Value = Cell
    ;   member(Value, Cell)
    ).
holds(nearest(Feature, Value, Offsets, WhereFeature, WhereValue), P, Columns) :-
    append(Nearer, [Offset|_], Offsets),
    holds(at(WhereFeature, WhereValue, [Offset]), P, Columns),
    \+ holds(at(WhereFeature, WhereValue, Nearer), P, Columns),
    holds(at(Feature, Value, [Offset]), P, Columns).
holds(scan(Test, Range, Where, Until), P, Columns) :-
    scan_holds(scan(Test, Range, Where, Until), P, Columns).
holds(\+ Condition, P, Columns) :-
    \+ holds(Condition, P, Columns).
holds(given(Choices, Condition), P, Columns) :-
    maplist(chosen, Choices),
    holds(Condition, P, Columns).

chosen(Value-Values) :-
    member(Value, Values).

%!  holds_distinctly(?Condition, +Position, +Columns) is nondet.
%
%   As holds/3, but once for each choice of values.

holds_distinctly(Condition, P, Columns) :-
    term_variables(Condition, Variables),
    (   Variables == []
    ->  once(holds(Condition, P, Columns))
    ;   setof(Variables, holds(Condition, P, Columns), Ways),
        member(Variables, Ways)
    ).

%!  applies(+Form, +Position, +Columns) is semidet.
%
%   The rule would change the token at Position.

applies(form(A, B, Conditions), P, Columns) :-
    arg(1, Columns, Tags),
    arg(P, Tags, Tag),
    (   integer(B),
        A \== any
    ->  Tag == A
    ;   arg(2, Columns, Truths),
        arg(P, Truths, Truth),
        Truth \== [],
        (   integer(B)
        ->  Tag \== B
        ;   acted(B, Tag, _)
        )
    ),
    all_hold(Conditions, P, Columns).

all_hold([], _, _).
all_hold([Condition|Conditions], P, Columns) :-
    (   holds(Condition, P, Columns)
    ->  all_hold(Conditions, P, Columns)
    ).

%!  matches(+Text, +Form, -Set) is det.
%
%   Set holds the tokens to which the rule applies, as the tags stand. It
%   is list(Positions), or bits(Expression) with Expression yet to be
%   evaluated.

matches(Text, Form, Set) :-
    Form = form(A, B, Conditions),
    (   A == any
    ->  rarest(Conditions, Text, none, Rarest)
    ;   rarest([at(1, A, [0])|Conditions], Text, none, Rarest)
    ),
    (   Rarest = rarest(_, Places, Offsets)
    ->  text_columns(Text, Columns),
        findall(P,
                ( member(Offset, Offsets),
                  member(Q, Places),
                  P is Q - Offset,
                  P > 0,
                  applies(Form, P, Columns)
                ),
                Found),
        sort(Found, Positions),
        Set = list(Positions)
    ;   select(Condition, Conditions, Others),
        is_slow(Condition)
    ->  matches(Text, form(A, B, Others), Wider),
        set_positions(Wider, Suspects),
        text_columns(Text, Columns),
        findall(P, ( member(P, Suspects), all_hold([Condition], P, Columns) ), Positions),
        Set = list(Positions)
    ;   source_bits(A, B, Text, Source),
        and_conditions(Conditions, Text, Source, Expression),
        Set = bits(Expression)
    ).

%   It is tested a token at a time, so the others had best go first.

is_slow(given(_, Condition)) :-
    is_slow(Condition).
is_slow(\+ Condition) :-
    is_slow(Condition).
is_slow(scan(Test, Range, Where, Until)) :-
    asks_agreement(scan(Test, Range, Where, Until)).

rarest([], _, Rarest, Rarest).
rarest([Condition|Conditions], Text, Rarest0, Rarest) :-
    (   arg(1, Condition, Feature),
        integer(Feature),               % so it is at/3 or nearest/5
        arg(2, Condition, Value),
        rare_value(Text, Feature, Value, Count, Places),
        \+ ( Rarest0 = rarest(Fewest, _, _), Fewest =< Count )
    ->  arg(3, Condition, Offsets),
        rarest(Conditions, Text, rarest(Count, Places, Offsets), Rarest)
    ;   rarest(Conditions, Text, Rarest0, Rarest)
    ).

source_bits(A, B, Text, Expression) :-
    (   A == any
    ->  text_tokens(Text, Bits)
    ;   value_bits(Text, 1, A, Bits)
    ),
    (   spared(B, A, Feature, Tag)
    ->  value_bits(Text, Feature, Tag, Spared),
        Expression = Bits xor Spared
    ;   Expression = Bits
    ).

%   The rule passes over the tokens that have Tag in this column.

spared(B, any, 1, B) :-
    integer(B).
spared(only(B), _, 3, B).
spared(add(B), _, 1, B).
spared(reduce(A), _, 3, A).

and_conditions([], _, Expression, Expression).
and_conditions([Condition|Conditions], Text, Others, Expression) :-
    condition_bits(Condition, Text, Own),
    and_conditions(Conditions, Text, Others /\ Own, Expression).

%!  condition_bits(+Condition, +Text, -Expression) is det.
%
%   Expression evaluates to a set with the tokens at which a ground Condition
%   holds. It may have positions that are no tokens as well.

condition_bits(at(Feature, Value, Offsets), Text, Expression) :-
    value_bits(Text, Feature, Value, Bits),
    any_offset(Offsets, Bits, Expression).
condition_bits(nearest(Feature, Value, Offsets, WhereFeature, WhereValue), Text, Expression) :-
    value_bits(Text, Feature, Value, Bits),
    value_bits(Text, WhereFeature, WhereValue, Where),
    Both is Bits /\ Where,
    nearest_offset(Offsets, Both, Where, Expression).
condition_bits(scan(Test, Range, Where, Until), Text, Expression) :-
    scan_bits(scan(Test, Range, Where, Until), Text, Expression).
condition_bits(\+ Condition, Text, \ Expression) :-
    condition_bits(Condition, Text, Expression).
condition_bits(given(_, Condition), Text, Expression) :-
    condition_bits(Condition, Text, Expression).

%!  set_positions(+Set, -Positions) is det.

set_positions(list(Positions), Positions).
set_positions(bits(Expression), Positions) :-
    Bits is Expression,
    bits_positions(Bits, Positions).
