:- encoding(utf8).
:- module(revision,
          [ revised/4                   % +Examples, +Accuracy, +Body0, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(bitset).
:- use_module(literals).
:- use_module(refine).
:- set_prolog_flag(optimise, true).

/** <module> Improving a body that refinement has grown

Sets of values and negations would multiply the candidates of the search.
It is cheaper to try them on its result, where each has few examples to
look at. A change must gain more than its cost. It must also gain some
share of the rule's score, or a strong rule would collect every oddity in
the corpus and become hard to read.

Examples is examples(Text, Target, Positives, Negatives, Toll), with two sets
of tokens, and with that share as the Toll.
*/

%!  revised(+Examples, +Accuracy, +Body0, -Body) is det.
%
%   Body is Body0 if the changes would take it below the least Accuracy.

revised(Examples, Accuracy, Body0, Body) :-
    foldl(widened(Examples), Body0, Body0, Body1),
    with_exception(Examples, Body1, Body2),
    foldl(pruned(Examples), Body2, Body2, Body3),
    covered(Examples, Body3, Fixed, Broken),
    (   popcount(Fixed) >= Accuracy * popcount(Fixed \/ Broken)
    ->  Body = Body3
    ;   Body = Body0
    ).

%   "After a pronoun" becomes "after a pronoun or a name".

widened(Examples, Literal, Body0, Body) :-
    Literal = literal(Number-plain-_, Cost0, at(Feature, Value, Offsets)),
    may_widen(Number),
    selectchk(Literal, Body0, Others),
    covered(Examples, [literal(_, 0, \+ at(Feature, Value, Offsets))|Others], Missed, Spared),
    findall(Other, gain(Examples, Number, Missed, Spared, literal(_-_-[Other], _, _), _), More),
    More \== [],
    !,
    sort([Value|More], Values),
    length(Values, Count),
    Cost is Count * Cost0,
    Wide = literal(Number-set-Values, Cost, scan(one_of(Feature, Values), Offsets, none, none)),
    Body = [Wide|Others].
widened(_, _, Body, Body).

%   The best exception holds at many of the negatives and few of the
%   positives. It costs one token more than other conditions do.

with_exception(Examples, Body0, Body) :-
    covered(Examples, Body0, Fixed, Broken),
    findall(Gain-Literal, gain(Examples, _, Broken, Fixed, Literal, Gain), Found),
    (   sort(1, @>=, Found, [Gain-literal(Number-_-Values, Cost0, Condition)|_]),
        Gain > 1
    ->  Cost is Cost0 + 1,
        Body = [literal(Number-negated-Values, Cost, \+ Condition)|Body0]
    ;   Body = Body0
    ).

%   An early condition may have been made needless by the later ones.

pruned(Examples, Literal, Body0, Body) :-
    selectchk(Literal, Body0, Others),
    covered(Examples, Body0, Fixed0, Broken0),
    covered(Examples, Others, Fixed, Broken),
    Worth is popcount(Broken xor Broken0) - popcount(Fixed xor Fixed0),
    arg(2, Literal, Cost),
    arg(5, Examples, Toll),
    (   Worth =< Cost + Toll
    ->  Body = Others
    ;   Body = Body0
    ).

covered(examples(Text, _, Positives, Negatives, _), Body, Fixed, Broken) :-
    body_set(Text, Body, Expression),
    Covered is Expression,
    Fixed is Positives /\ Covered,
    Broken is Negatives /\ Covered.

%   Literal, of the pattern Number, holds at clearly more of the Wanted
%   tokens than of the Unwanted ones, and by Gain more than it costs.

gain(examples(Text, Target, _, _, Toll), Number, Wanted, Unwanted, Literal, Gain) :-
    bits_positions(Wanted, Positions),
    Least is floor(Toll) + 1,
    frequent(Text, Target, Number, Positions, Least, Literal, Bits),
    arg(2, Literal, Cost),
    Good is popcount(Bits),
    Good > Cost + Toll,
    literal_set(Text, Literal, Set),
    shared(Set, Unwanted, Bad),
    Gain is float(Good - Bad - Cost - Toll),
    Gain > 0,
    2 * Good >= 3 * Bad.
