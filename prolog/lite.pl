:- encoding(utf8).
:- module(lite, [tbl/1, turn/2, candidates/2, winner/3, bestof/4, count0/3]).
:- use_module(library(lists)).
:- use_module([loader, objective, printer]).
:- reexport([facts, operators]).

/** <module> Lager's learner, from "µ-TBL Lite" (EACL 1999)

Each template is three clauses. pos(Rule) has a solution for each error
that Rule corrects, neg(Rule) has one for each right tag that it spoils,
and app(Rule) applies it. In plain Prolog, load this file, and then

    ?- consult('brill26.templates'), consult('corpus.pl'), tbl(2).
*/

:- thread_local tried/3, seen/1, min_accuracy/1.

%!  tbl(+Threshold) is det.
%
%   Learn and print rules until none is good enough, or the loop repeats.

tbl(Threshold) :-
    check_corpus,
    retractall(seen(_)),
    turns(Threshold).

turns(Threshold) :-
    (   \+ repeating,
        turn(Threshold, Rule-_-_)
    ->  print_rule(Rule),
        turns(Threshold)
    ;   true
    ).

%!  turn(+Threshold, -Winner) is semidet.
%
%   Find the best rule and apply it whole. Winner is Rule-Pos-Neg.

turn(Threshold, Rule-Pos-Neg) :-
    candidates(Threshold, Candidates),
    winner(Candidates, Threshold, Rule-Pos-Neg),
    sig_atomic(app(Rule)).

%!  candidates(+Threshold, -Candidates) is det.

candidates(Threshold, Candidates) :-
    retractall(tried(_, _, _)),
    findall(R, pos(R), Instances),
    msort(Instances, Sorted),
    clumped(Sorted, Counted),
    findall(N-R, (member(R-N, Counted), N >= Threshold), Frequent),
    sort(0, @>=, Frequent, Candidates).

%!  winner(+Candidates, +Threshold, -Winner) is semidet.
%
%   The user's objective/3 chooses among all that could win on their own.

winner(Candidates, Threshold, Rule-Pos-Neg) :-
    (   clause(objective(_, _, _), _)
    ->  findall(R-P-N,
                ( member(One, Candidates), bestof([One], none, Threshold, R-P-N) ),
                GoodEnough),
        highest(objective, GoodEnough, Rule-Pos-Neg)
    ;   bestof(Candidates, none, Threshold, Rule-Pos-Neg)
    ).

%!  bestof(+Candidates, +Leader, +HiScore, -Winner) is det.
%
%   Candidates are Pos-Rule pairs, the highest Pos first. No rule scores
%   more than its Pos, so the search ends where Pos falls to HiScore.
%   The tried/3 facts are only a record, for whoever wants to watch.

bestof([Pos-Rule|Candidates], Leader, HiScore, Winner) :-
    Pos > HiScore,
    !,
    (   min_accuracy(Accuracy)
    ->  Max is min(Pos - HiScore, floor(Pos/Accuracy) - Pos)
    ;   Max is Pos - HiScore
    ),
    (   count0(neg(Rule), Max, Neg)
    ->  assertz(tried(Rule, Pos, Neg)),
        Score is Pos - Neg,
        bestof(Candidates, Rule-Pos-Neg, Score, Winner)
    ;   assertz(tried(Rule, Pos, over(Max))),
        bestof(Candidates, Leader, HiScore, Winner)
    ).
bestof(_, Winner, _, Winner).

%!  count0(:Goal, +Max, -N) is semidet.
%
%   Goal has N solutions. Fail as soon as there are more than Max.

:- meta_predicate count0(0, +, -).

count0(Goal, Max, N) :-
    Limit is Max + 1,
    once(findnsols(Limit, x, Goal, Solutions)),
    length(Solutions, N),
    N =< Max.

%!  repeating is semidet.
%
%   The tags have stood just so before, so the loop would never end.

repeating :-
    findall(P-A, tag(A, _, P), State),
    variant_sha1(State, Hash),
    (   seen(Hash)
    ->  true
    ;   assertz(seen(Hash)),
        fail
    ).
