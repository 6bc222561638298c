:- encoding(utf8).
:- module(covering,
          [ good_rule/4                 % +Text, +Floor, +Accuracy, -Rule
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(actions).
:- use_module(bitset).
:- use_module(literals).
:- use_module(matching).
:- use_module(refine).
:- use_module(revision).
:- use_module(text).
:- use_module(workers).
:- set_prolog_flag(optimise, true).

/** <module> Finding rules for the errors in a text

This is the covering loop of FOIL. The errors are sorted by the action that
would mend them. For each action a body is grown (refine.pl) and improved
(revision.pl). The tokens that it covers are then set aside, and the next
body is grown for the rest. No tag is changed here.
*/

%!  head(?Number, ?Values, ?Action) is nondet.
%
%   Python adds these facts. Action is a form (matching.pl) with only those
%   conditions that every rule must have, and Values lists its variables.

:- thread_local head/3.

%!  beam(-Width, -Depth) is det.
%
%   A wider beam finds rules with higher scores, but they do no better on
%   new text.

beam(3, 4).

%!  good_rule(+Text, +Floor, +Accuracy, -Rule) is nondet.
%
%   Rule is rule([Number|Values], Action, Body), and scored at least Floor on
%   the tokens that the rules before it left. Several threads share out the
%   actions.

good_rule(Text, Floor, Numerator/Denominator, rule(Head, Action, Body)) :-
    actions(Text, Actions),
    nth0(Turn, Actions, Count-((Head-Action)-Errors)),
    Count >= Floor,
    is_my_share(Turn),
    target(Action, Target),
    candidates(Text, Target, Errors, Floor, Candidates),
    negative_set(Text, Action, Negatives),
    beam(Width, Depth),
    Accuracy is Numerator rdiv Denominator,
    Search = search(Text, Target, Errors, Candidates, limits(Width, Depth, Floor, Accuracy)),
    Positives is (1 << Count) - 1,
    covering(Search, Positives, Negatives, Body).

%   The Positives are places in the list of Errors, which keeps their sets
%   small. The Negatives are positions in the text.

covering(Search, Positives, Negatives, Body) :-
    Search = search(Text, Target, Errors, Candidates, Limits),
    best_body(Candidates, Positives, Negatives, Limits, best(Score, Grown, _, _)),
    findall(P, ( nth0(N, Errors, P), getbit(Positives, N) =:= 1 ), Left),
    positions_bits(Left, Wanted),
    toll(Score, Toll),
    arg(4, Limits, Accuracy),
    revised(examples(Text, Target, Wanted, Negatives, Toll), Accuracy, Grown, Revised),
    (   msort(Revised, Body)
    ;   body_set(Text, Revised, Expression),
        Covered is Expression,
        findall(N, ( nth0(N, Errors, P), getbit(Covered, P) =:= 1 ), Places),
        positions_bits(Places, Mended),
        Positives /\ Mended > 0,
        Positives1 is Positives /\ \ Mended,
        Negatives1 is Negatives /\ \ Covered,
        covering(Search, Positives1, Negatives1, Body)
    ).

%   Each condition of a strong rule must earn this much beside its cost.

toll(Score, Toll) :-
    Toll is Score / 32.

%   Each action comes with the errors that it would mend, and with their
%   number. Those with most come first.

actions(Text, Actions) :-
    wrong_positions(Text, Wrong),
    text_columns(Text, Columns),
    findall(([Number|Values]-Form)-P,
            ( token_at(Text, Wrong, P, Tags, Truth),
              head(Number, Values, Form),
              mends(Form, Tags, Truth),
              applies(Form, P, Columns)
            ),
            Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    map_list_to_pairs(error_count, Groups, Counted),
    sort(1, @>=, Counted, Actions).

error_count(_-Errors, Count) :-
    length(Errors, Count).

mends(form(A, B, _), Tags, Truth) :-
    (   A == any
    ->  true
    ;   ( integer(Tags) -> A = Tags ; member(A, Tags) ),
        A \== Truth
    ),
    memberchk(B, [Truth, replace(A, Truth), only(Truth), add(Truth), delete(A), reduce(A)]).

%   Target is the tag that Action gives, or else the one that it takes away.

target(form(_, B, _), Target) :-
    (   integer(B)
    ->  Target = B
    ;   compound_name_arguments(B, _, Tags),
        last(Tags, Target)
    ).

negative_set(Text, Action, Bits) :-
    matches(Text, Action, Set),
    Action = form(_, B, _),
    (   integer(B),
        Set = bits(Expression)
    ->  text_right(Text, Right),
        Bits is Expression /\ Right
    ;   set_positions(Set, Positions),
        findall(P, ( token_at(Text, Positions, P, Tags, Truth), spoils(B, Tags, Truth) ), Ps),
        positions_bits(Ps, Bits)
    ).

spoils(B, Tags, Truth) :-
    (   integer(B)
    ->  Tags == Truth
    ;   score(B, Tags, Truth, -1)
    ).

%   Only a literal that holds at Floor of the Errors can be in a good rule.

candidates(Text, Target, Errors, Floor, Candidates) :-
    findall(Count-(Literal-Bits),
            ( frequent(Text, Target, _, Errors, Floor, Literal, Bits),
              Count is popcount(Bits)
            ),
            Found),
    sort(1, @>=, Found, Sorted),
    toll(Floor, Toll),
    maplist(candidate(Text, Toll), Sorted, Candidates).

candidate(Text, Toll, _-(Literal-Bits), candidate(Literal, Cost, Bits, Set)) :-
    arg(2, Literal, Own),
    Cost is Own + Toll,
    literal_set(Text, Literal, Set).
