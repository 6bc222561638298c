:- encoding(utf8).
:- module(match_counts,
          [ positives/4,                % +Text, +Form, +Set, -Count
            negatives/4,                % +Text, +Form, +Set, -Count
            support/4,                  % +Text, +Condition, +Truth, -Count
            accurate/3                  % +Numerator/Denominator, +Pos, +Neg
          ]).
:- use_module(library(aggregate)).
:- use_module(actions).
:- use_module(bitset).
:- use_module(matching).
:- use_module(text).
:- set_prolog_flag(optimise, true).

/** <module> A rule's positives and negatives

A Form is a rule as matching.pl has it, and a Set is what matches/3 found
for it. A bit set is counted whole, and a list a position at a time.
*/

%!  positives(+Text, +Form, +Set, -Count) is det.
%
%   Count tokens in Set are the better for the rule.

positives(Text, form(_, B, _), Set, Count) :-
    (   compound(B)
    ->  scoring(Text, B, Set, 1, Count)
    ;   Set = bits(Expression)
    ->  value_bits(Text, 2, B, Wanted),
        Count is popcount(Expression /\ Wanted)
    ;   Set = list(Positions),
        text_columns(Text, Columns),
        arg(2, Columns, Truths),
        count_wanting(Positions, Truths, B, 0, Count)
    ).

count_wanting([], _, _, Count, Count).
count_wanting([P|Ps], Truths, B, Count0, Count) :-
    arg(P, Truths, Truth),
    (   Truth == B
    ->  Count1 is Count0 + 1
    ;   Count1 = Count0
    ),
    count_wanting(Ps, Truths, B, Count1, Count).

%!  negatives(+Text, +Form, +Set, -Count) is det.
%
%   Count tokens in Set are the worse for the rule.

negatives(Text, form(A, B, _), Set, Count) :-
    (   integer(B)
    ->  text_right(Text, Right),
        (   Set = bits(Expression)
        ->  Count is popcount(Expression /\ Right)
        ;   Set = list(Positions),
            count_members(Positions, Right, Count)
        )
    ;   A \== any                       % they lose their true tag
    ->  positives(Text, form(A, A, []), Set, Count)
    ;   B = add(Tag),
        Set = bits(Expression)
    ->  value_bits(Text, 2, Tag, Wanted),
        Count is popcount(Expression /\ \ Wanted)
    ;   scoring(Text, B, Set, -1, Count)
    ).

scoring(Text, Action, Set, Score, Count) :-
    set_positions(Set, Positions),
    aggregate_all(count,
                  ( token_at(Text, Positions, _, Tags, Truth),
                    score(Action, Tags, Truth, Score)
                  ),
                  Count).

%!  support(+Text, +Condition, +Truth, -Count) is det.
%
%   Count tokens at which Condition holds should have the tag Truth.

support(Text, Condition, Truth, Count) :-
    condition_bits(Condition, Text, Expression),
    value_bits(Text, 2, Truth, Wanted),
    Count is popcount(Expression /\ Wanted).

%!  accurate(+Least, +Pos, +Neg) is semidet.
%
%   Pos/(Pos+Neg) is at least Least, which is Numerator/Denominator.

accurate(Numerator/Denominator, Pos, Neg) :-
    Pos * Denominator >= Numerator * (Pos + Neg).
