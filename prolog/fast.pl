:- encoding(utf8).
:- module(fast, []).
:- use_module(library(apply)).
:- use_module(library(heaps)).
:- use_module(library(lists)).
:- use_module(ledger).
:- use_module(matching).
:- use_module(orders).
:- use_module(session).
:- use_module(team).
:- use_module(text).
:- set_prolog_flag(optimise, true).

/** <module> The fast learner: the best rule, without counting them all

The ledger (ledger.pl) knows each rule's positives exactly, and a number of
negatives that is never too high. Their difference is a bound: the rule
scores that much at most.

Rules wait on an agenda, the highest bound first. The learner takes the
first one and counts its negatives. If its score is as high as its bound,
no other rule can beat it. If not, it goes back with what was learnt. Most
rules never come first, and so are never counted.

Only the rules whose bound reaches a floor are kept on the agenda. When it
runs empty the floor is lowered, until it is the threshold.

Several threads can do this side by side (team.pl), each with a share of the
templates. The best of their winners is the best of all.
*/

:- public start/5, next_rule/3, tags/3.

%!  start(+Goal, +Shares, -Answer, +Text, -State) is det.
%
%   The request to start, once the text is in. Shares has the text of the
%   ledger's clauses for each thread.

start(Goal, [Share|Others], [], Text, State) :-
    maplist(helping(Goal, Text), Others, Helpers),
    recruit(Helpers),
    first_state(Goal, Share, Text, State).

helping(Goal, Text, Share, (first_state(Goal, Share, Text, State), keep_step(State))).

keep_step(State0) :-
    once(next_rule(_, State0, State)),
    keep_step(State).

first_state(goal(Threshold, Accuracy, Order), Share, Text, Run-Agenda) :-
    add_clauses(ledger, Share, _, _, _),
    index_together(Text),
    text_ledger(Text, Ledger),
    trim_heap,                          % what the loading has left free
    Run = run(Text, Ledger, Threshold, Accuracy, Order),
    text_tokens(Text, Tokens),
    text_right(Text, Right),
    Errors is popcount(Tokens xor Right),
    % A first floor near the early scores, from which sixths lead to Threshold.
    Floor is Threshold * 6^(msb(1 + Errors // (100*Threshold)) // 3),
    agenda(Run, Floor, Agenda).

%!  next_rule(-Answer, +State0, -State) is det.
%
%   The request to find the best rule and apply it. Answer is
%   [TemplateNumber, [], Arguments, Pos, Neg, Changed], or `done`. Changed is
%   a list of positions, written as a string.

next_rule(Answer, Run-Agenda0, State) :-
    Run = run(Text, Ledger, Threshold, _, _),
    Agenda0 = agenda(Floor, _),
    best(Run, Agenda0, [], Mine, Agenda1),
    pooled(Mine, count_ahead(Run, Agenda1), Winners),
    (   min_member(winner(Rank, B, Positions), Winners)
    ->  Rank = rank(MinusScore, Neg, Number, Rule),
        Pos is Neg - MinusScore,
        Rule =.. [_|Arguments],
        term_string(Positions, Changed),
        Answer = [Number, [], Arguments, Pos, Neg, Changed],
        retag(Text, Ledger, Positions, B, Floor, Risen),
        foldl(schedule(Run), Risen, Agenda1, Agenda),
        State = Run-Agenda
    ;   Floor > Threshold
    ->  Lower is Floor // 6,
        agenda(Run, Lower, Agenda),
        next_rule(Answer, Run-Agenda, State)
    ;   Answer = done,
        State = Run-Agenda1
    ).

%!  best(+Run, +Agenda0, +Passed, -Winners, -Agenda) is det.
%
%   Winners holds winner(Rank, NewTag, Positions) for the best rule, if any
%   reaches the floor. Passed holds the rules that scored higher but, applied
%   immediately, gain too little. They may do better in a later round.

best(Run, agenda(Floor, Heap0), Passed, Winners, Agenda) :-
    Run = run(Text, Ledger, Threshold, _, Order),
    (   get_from_heap(Heap0, Rank, Rule, Heap)
    ->  Rest = agenda(Floor, Heap),
        (   min_of_heap(Heap, Rank, _)          % it is on the agenda twice
        ->  best(Run, Rest, Passed, Winners, Agenda)
        ;   rank(Run, Floor, Rule, Rank),       % the entry is still current
            Rank = rank(_, Neg, _, _),
            recount(Text, Ledger, Rule, Counted),
            Counted =:= Neg
        ->  template(Rule, _, _, Form),
            (   changes(Text, Order, Threshold, Form, Positions)
            ->  Form = form(_, B, _),
                Winners = [winner(Rank, B, Positions)],
                put_back(Run, [Rule|Passed], Rest, Agenda)
            ;   best(Run, Rest, [Rule|Passed], Winners, Agenda)
            )
        ;   schedule(Run, Rule, Rest, Agenda1),
            best(Run, Agenda1, Passed, Winners, Agenda)
        )
    ;   Winners = [],
        put_back(Run, Passed, agenda(Floor, Heap0), Agenda)
    ).

%!  count_ahead(+Run, +Agenda) is nondet.
%
%   Count the negatives of a rule that will soon come first. That is work
%   for a thread that waits: it tightens a bound, and changes no winner.

count_ahead(run(Text, Ledger, _, _, _), agenda(_, Heap)) :-
    early(500, Heap, Rule),
    (   counted(Ledger, Rule)
    ->  true
    ;   recount(Text, Ledger, Rule, _)
    ).

early(Count, Heap, Rule) :-
    Count > 0,
    get_from_heap(Heap, _, First, Rest),
    (   Rule = First
    ;   Fewer is Count - 1,
        early(Fewer, Rest, Rule)
    ).

put_back(Run, Rules, Agenda0, Agenda) :-
    sort(Rules, Distinct),
    foldl(schedule(Run), Distinct, Agenda0, Agenda).

%!  rank(+Run, +Floor, +Rule, ?Rank) is semidet.
%
%   Rank is Rule's place on the agenda, if it deserves one. The standard
%   order of ranks is the order of merit: the higher score, then fewer
%   negatives, then the earlier template, then the smaller arguments.

rank(run(_, Ledger, _, Accuracy, _), Floor, Rule, rank(MinusBound, Neg, Number, Rule)) :-
    rule_counts(Ledger, Rule, Pos, Neg),
    Pos - Neg >= Floor,
    accurate(Accuracy, Pos, Neg),
    MinusBound is Neg - Pos,
    template(Rule, Number, _, _).

agenda(Run, Floor, Agenda) :-
    Run = run(_, Ledger, _, _, _),
    findall(Rule, frequent_rule(Ledger, Floor, Rule), Rules),
    empty_heap(Heap),
    foldl(schedule(Run), Rules, agenda(Floor, Heap), Agenda).

schedule(Run, Rule, agenda(Floor, Heap0), agenda(Floor, Heap)) :-
    (   rank(Run, Floor, Rule, Rank)
    ->  add_to_heap(Heap0, Rank, Rule, Heap)
    ;   Heap = Heap0
    ).

%!  tags(-Tags, +State0, -State) is det.
%
%   The request for the tags as they stand now.

tags(Tags, State, State) :-
    State = run(Text, _, _, _, _)-_,
    text_tags(Text, Tags).
