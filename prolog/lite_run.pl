:- encoding(utf8).
:- module(lite_run, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(facts).
:- use_module(lite).
:- use_module(set_facts).
:- use_module(user_features).
:- lite:use_module(set_facts).

/** <module> Lager's learner, one step at a time

Python sends these requests to a session (see session.pl). They stand here
so that lite.pl holds the algorithm and nothing else.
*/

%   In plain Prolog the learner finds these in the module user. Here each
%   session has its own.

:- thread_local lite:pos/1, lite:neg/1, lite:app/1, lite:objective/3.

:- public start/5, add_facts/5, remove_facts/4, add_tags/4, use_objective/4.
:- public best/4, apply_rule/4, tried/3, tags/3.

%!  start(+Threshold, +MinAccuracy, -Errors, +State0, -State) is det.

start(Threshold, Numerator/Denominator, Errors, _, Threshold-[]) :-
    \+ lite:repeating,                  % which notes the first state
    errors(Errors),
    (   Numerator > 0
    ->  Accuracy is Numerator rdiv Denominator,
        assertz(lite:min_accuracy(Accuracy))
    ;   true
    ).

%!  add_facts(+Name, +Pairs, -Answer, +State0, -State) is det.
%
%   Add Name(Position, Value) for each Position-Value in Pairs.

add_facts(Name, Pairs, [], State, State) :-
    (   memberchk(Name, [tag, truth])
    ->  true
    ;   thread_local(lite:Name/2)
    ),
    forall(member(P-Value, Pairs),
           ( Fact =.. [Name, P, Value],
             assertz(lite:Fact)
           )).

%!  remove_facts(+Name, -Answer, +State0, -State) is det.

remove_facts(Name, [], State, State) :-
    functor(Fact, Name, 2),
    retractall(lite:Fact).

%!  add_tags(+Facts, -Answer, +State0, -State) is det.
%
%   Add the tag/3 facts.

add_tags(Facts, [], State, State) :-
    forall(member(tag(A, B, P), Facts), assertz(tag(A, B, P))).

%!  use_objective(+Module, -Answer, +State0, -State) is det.
%
%   From now on, this session scores rules by Module:objective/3.

use_objective(Module, [], State, State) :-
    retractall(lite:objective(_, _, _)),
    assertz(lite:(objective(Pos, Neg, Score) :- call(Module:objective, Pos, Neg, Score))).

%!  best(+Count, -Answer, +State0, -State) is det.
%
%   Answer lists [Name, Arguments, Pos, Neg] for at most Count rules: the
%   winner of the round, then the winner of the rest, and so on.

best(Count, Answer, Threshold-_, Threshold-Winners) :-
    candidates(Threshold, Candidates),
    winners(Count, Candidates, Threshold, Winners),
    maplist(winner_row, Winners, Answer).

winners(Count, Candidates, Threshold, Winners) :-
    (   Count > 0,
        winner(Candidates, Threshold, Rule-Pos-Neg)
    ->  Winners = [Rule-Pos-Neg|Others],
        selectchk(Pos-Rule, Candidates, Rest),
        Fewer is Count - 1,
        winners(Fewer, Rest, Threshold, Others)
    ;   Winners = []
    ).

winner_row(Rule-Pos-Neg, [Name, Arguments, Pos, Neg]) :-
    Rule =.. [Name|Arguments].

%!  apply_rule(+Place, -Answer, +State0, -State) is det.
%
%   Apply the rule at this Place in the last answer of best/4. Answer is
%   [ErrorsLeft, Tags], where Tags is `seen` if they have stood just so
%   before, and otherwise `new`.

apply_rule(Place, [Errors, Tags], Threshold-Winners, Threshold-[]) :-
    nth1(Place, Winners, Rule-_-_),
    lite:app(Rule),
    errors(Errors),
    (   lite:repeating
    ->  Tags = seen
    ;   Tags = new
    ).

%   Each wrong tag is an error, and so is a true one missing from a set.

errors(Errors) :-
    aggregate_all(count,
                  (   tag(A, B, _), A \== B
                  ;   truth(P, B), \+ tag(P, B)
                  ),
                  Errors).

%!  tried(-Answer, +State0, -State) is det.
%
%   Answer lists what bestof/4 tried for the last best/4, each as
%   [Name, Arguments, Pos, Neg, Outcome]. If Outcome is `cut`, count0/3
%   gave up on passing Neg.

tried(Answer, State, State) :-
    findall([Name, Arguments, Pos, Neg, Outcome],
            ( lite:tried(Rule, Pos, Count),
              Rule =.. [Name|Arguments],
              count_outcome(Count, Neg, Outcome)
            ),
            Answer).

count_outcome(over(Max), Max, cut) :-
    !.
count_outcome(Neg, Neg, leads).

%!  tags(-Tags, +State0, -State) is det.
%
%   Tags has a list of each token's tags as they stand now, in text order.

tags(Tags, State, State) :-
    aggregate_all(set(P), ( tag(_, _, P) ; truth(P, _) ), Positions),
    findall(Set,
            ( member(P, Positions), aggregate_all(set(A), tag(P, A), Set) ),
            Tags).
