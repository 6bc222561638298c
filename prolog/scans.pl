:- encoding(utf8).
:- module(scans,
          [ scan_holds/3,               % ?Scan, +Position, +Columns
            scan_bits/3,                % +Scan, +Text, -Expression
            asks_agreement/1,           % +Scan
            any_offset/3,               % +Offsets, +Bits, -Expression
            nearest_offset/4,           % +Offsets, +Hits, +Stops, -Expression
            in_sentence/3               % +Position, +Columns, -Other
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(bitset).
:- use_module(text).
:- set_prolog_flag(optimise, true).

/** <module> The general form of a condition

scan(Test, Range, Where, Until) visits the positions in Range. It holds if
one of them passes Test, and no earlier one passes Until. Unless Where is
`none`, that must also be the first position to pass Where.

A Range is a list of offsets, the nearest first, or from(Offset, Step) for
all the tokens from there to one end of the sentence. A test is one of

  - has(Feature, Value)
  - one_of(Feature, Values)
  - same(Feature): it shares a value with the token to be changed
  - none, which nothing passes.

A Feature is the number of a column, or of_tag(Number) for one that follows
from the current tag. That column has a cell for each tag, not each position.
*/

%!  scan_holds(?Scan, +Position, +Columns) is nondet.
%
%   Scan is true at Position. The value of has/2 may be unbound, but not in
%   Until.

scan_holds(scan(Test, Range, Where, Until), P, Columns) :-
    reached(Range, Until, P, Columns, [], Nearer, Q),
    (   Where == none
    ->  true
    ;   passes(Where, P, Q, Columns),
        \+ ( member(R, Nearer), passes(Where, P, R, Columns) )
    ),
    passes(Test, P, Q, Columns).

%   The scan comes to Q, by way of the positions Nearer.

reached(Range, Until, P, Columns, Passed, Nearer, Q) :-
    first_position(Range, P, Columns, Here, Rest),
    (   Nearer = Passed,
        Q = Here
    ;   \+ passes(Until, P, Here, Columns),
        reached(Rest, Until, P, Columns, [Here|Passed], Nearer, Q)
    ).

first_position([Offset|Offsets], P, _, Q, Offsets) :-
    Q is P + Offset.
first_position(from(Offset, Step), P, Columns, Q, from(Next, Step)) :-
    Q is P + Offset,
    arg(2, Columns, Truths),
    arg(Q, Truths, Truth),
    Truth \== [],
    Next is Offset + Step.

%!  in_sentence(+Position, +Columns, -Other) is nondet.
%
%   Other is another token of the sentence that has Position.

in_sentence(P, Columns, Q) :-
    member(Step, [-1, 1]),
    reached(from(Step, Step), none, P, Columns, [], _, Q).

%   Position Q passes a test in a rule that would change P.

passes(has(Feature, Value), _, Q, Columns) :-
    value_at(Feature, Q, Columns, Value).
passes(one_of(Feature, Values), _, Q, Columns) :-
    once(( value_at(Feature, Q, Columns, Value), memberchk(Value, Values) )).
passes(same(Feature), P, Q, Columns) :-
    once(( value_at(Feature, P, Columns, Value), value_at(Feature, Q, Columns, Value) )).

value_at(Feature, Q, Columns, Value) :-
    (   Feature = of_tag(Table)
    ->  value_at(1, Q, Columns, Tag),
        value_at(Table, Tag, Columns, Value)
    ;   arg(Feature, Columns, Column),
        arg(Q, Column, Cell),
        (   integer(Cell)
        ->  Value = Cell
        ;   member(Value, Cell)
        )
    ).

%!  asks_agreement(+Scan) is semidet.
%
%   Scan has a same/1. No one set of positions passes that, since it depends
%   on the token to be changed.

asks_agreement(scan(Test, _, Where, Until)) :-
    memberchk(same(_), [Test, Where, Until]).

%!  scan_bits(+Scan, +Text, -Expression) is det.
%
%   Expression evaluates to a set that has just those tokens at which the
%   ground Scan holds. It may have positions that are no tokens as well.

scan_bits(Scan, Text, Bits) :-
    asks_agreement(Scan),
    !,
    text_columns(Text, Columns),
    text_tokens(Text, Tokens),
    bits_positions(Tokens, All),
    findall(P, ( member(P, All), once(scan_holds(Scan, P, Columns)) ), Positions),
    positions_bits(Positions, Bits).
scan_bits(scan(Test, Range, Where, Until), Text, Expression) :-
    test_bits(Test, Text, Passing),
    test_bits(Until, Text, Barriers),
    (   Where == none
    ->  Hits = Passing,
        Stops = Barriers
    ;   test_bits(Where, Text, Chosen),
        Hits is Passing /\ Chosen,
        Stops is Barriers \/ Chosen
    ),
    (   Range = from(Offset, Step)
    ->  text_tokens(Text, Tokens),
        Seeds is Hits /\ Tokens,
        Through is Tokens /\ \ Stops,
        spread(Seeds, Through, Step, Bits),
        shifted(Offset, Bits, Expression)
    ;   Stops =:= 0
    ->  any_offset(Range, Hits, Expression)
    ;   nearest_offset(Range, Hits, Stops, Expression)
    ).

test_bits(none, _, 0).
test_bits(has(Feature, Value), Text, Bits) :-
    (   Feature = of_tag(Table)
    ->  value_bits(Text, Table, Value, TagBits),
        bits_positions(TagBits, Tags),
        test_bits(one_of(1, Tags), Text, Bits)
    ;   value_bits(Text, Feature, Value, Bits)
    ).
test_bits(one_of(Feature, Values), Text, Bits) :-
    foldl(with_value(Text, Feature), Values, 0, Bits).

with_value(Text, Feature, Value, Bits0, Bits) :-
    test_bits(has(Feature, Value), Text, Own),
    Bits is Bits0 \/ Own.

%   From each member of Bits, steps that stay in Through lead to one of the
%   Seeds. Each round doubles the distance that is covered.

spread(Seeds, Through, Step, Bits) :-
    (   Through =:= 0
    ->  Bits = Seeds
    ;   shifted(Step, Seeds, Reaching),
        shifted(Step, Through, Beyond),
        More is Seeds \/ (Through /\ Reaching),
        Longer is Through /\ Beyond,
        Double is 2 * Step,
        spread(More, Longer, Double, Bits)
    ).

%!  any_offset(+Offsets, +Bits, -Expression) is det.
%
%   Expression has each position with a member of Bits at one of Offsets.

any_offset([Offset|Offsets], Bits, Expression) :-
    shifted(Offset, Bits, Here),
    (   Offsets == []
    ->  Expression = Here
    ;   Expression = Here \/ Further,
        any_offset(Offsets, Bits, Further)
    ).

%!  nearest_offset(+Offsets, +Hits, +Stops, -Expression) is det.
%
%   The same for the Hits, if no earlier offset has one of the Stops.

nearest_offset([], _, _, 0).
nearest_offset([Offset|Offsets], Hits, Stops, Here \/ (Further /\ \ Stopped)) :-
    shifted(Offset, Hits, Here),
    shifted(Offset, Stops, Stopped),
    nearest_offset(Offsets, Hits, Stops, Further).
