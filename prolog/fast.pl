:- encoding(utf8).
:- module(fast, []).
:- use_module(library(apply)).
:- use_module(library(heaps)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(ledger).
:- use_module(match_counts).
:- use_module(orders).
:- use_module(session).
:- use_module(text).
:- use_module(workers).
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

Several threads can do this side by side (workers.pl), each with a share of the
templates. The best of their winners is the best of all.
*/

:- public start/5, best/4, apply_rule/4, set_tags/4, set_cells/5, tags/3.

%   The state is state(Run, Agenda, Winners), with the last answer of best/4.

%!  start(+Goal, +Shares, -Answer, +Text, -State) is det.
%
%   The request to start, once the text is in. Shares has the text of the
%   ledger's clauses for each thread.

start(Goal, [Share|Others], [], Text, State) :-
    maplist(working(Goal, Text), Others, Workers),
    start_workers(Workers),
    first_state(Goal, Share, Text, State).

working(Goal, Text, Share, (first_state(Goal, Share, Text, State), follow(waiting, State))).

waiting(state(Run, Agenda, _)) :-
    count_ahead(Run, Agenda).

first_state(goal(Threshold, Accuracy, Order), Share, Text, state(Run, Agenda, [])) :-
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

%!  best(+Count, -Answer, +State0, -State) is det.
%
%   The request for the Count best rules, or as many as are good enough. It
%   changes no tag. Answer is a string, which Python reads sooner than a term.
%   It lists [TemplateNumber, [], Arguments, Pos, Neg, Positions] for each.

best(Count, Answer, state(Run, Agenda0, _), state(Run, Agenda, Winners)) :-
    to_workers(best(Count)),
    winners(Count, Run, Agenda0, Winners, Agenda),
    maplist(winner_row, Winners, Rows),
    term_string(Rows, Answer).

winner_row(winner(Rank, _, Positions), [Number, [], Arguments, Pos, Neg, Positions]) :-
    Rank = rank(MinusScore, Neg, Number, Rule),
    Pos is Neg - MinusScore,
    Rule =.. [_|Arguments].

%!  apply_rule(+Place, -Answer, +State0, -State) is det.
%
%   The request to apply the rule at this Place in the last answer of best/4.

apply_rule(Place, [], state(Run, Agenda0, Winners), state(Run, Agenda, [])) :-
    to_workers(apply_rule(Place)),
    nth1(Place, Winners, winner(_, B, Positions)),
    give_tag(Run, B-Positions, Agenda0, Agenda).

%!  set_tags(+Pairs, -Answer, +State0, -State) is det.
%
%   The request to give Position another Tag, for each Tag-Position in Pairs.
%   That is how a rule of the user's is applied, and how a rule is undone.

set_tags(Pairs, [], state(Run, Agenda0, _), state(Run, Agenda, [])) :-
    to_workers(set_tags(Pairs)),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(give_tag(Run), Groups, Agenda0, Agenda).

give_tag(Run, B-Positions, Agenda0, Agenda) :-
    Run = run(Text, Ledger, _, _, _),
    Agenda0 = agenda(Floor, _),
    retag(Text, Ledger, Positions, B, Floor, Risen),
    foldl(schedule(Run), Risen, Agenda0, Agenda).

%!  set_cells(+Cells, +Seeing, -Answer, +State0, -State) is det.
%
%   The request to change some Cells of features, as in text_updates.pl.
%   Seeing has each position from which a template can see one of them.

set_cells(Cells, Seeing, [], state(Run, Agenda0, _), state(Run, Agenda, [])) :-
    to_workers(set_cells(Cells, Seeing)),
    Run = run(Text, Ledger, _, _, _),
    Agenda0 = agenda(Floor, _),
    change_cells(Text, Ledger, Cells, Seeing, Floor, Risen),
    foldl(schedule(Run), Risen, Agenda0, Agenda).

%!  winners(+Count, +Run, +Agenda0, -Winners, -Agenda) is det.
%
%   Winners holds winner(Rank, NewTag, Positions) for the Count best rules of
%   all the threads. The floor is lowered while there are too few.

winners(Count, Run, Agenda0, Winners, Agenda) :-
    Run = run(_, _, Threshold, _, _),
    Agenda0 = agenda(Floor, _),
    search(Count, Run, Agenda0, [], Mine, Agenda1),
    all_gather(Mine, count_ahead(Run, Agenda1), All),
    msort(All, Sorted),
    length(Sorted, Found),
    (   Found >= Count
    ->  length(Winners, Count),
        prefix(Winners, Sorted),
        Agenda = Agenda1
    ;   Floor > Threshold
    ->  Lower is Floor // 6,
        agenda(Run, Lower, Agenda2),
        winners(Count, Run, Agenda2, Winners, Agenda)
    ;   Winners = Sorted,
        Agenda = Agenda1
    ).

%!  search(+Count, +Run, +Agenda0, +Taken, -Winners, -Agenda) is det.
%
%   Winners are the best rules of this thread that reach the floor, at most
%   Count. Taken holds the rules that go back on the agenda at the end: the
%   winners, and those that scored higher but, applied immediately, gain too
%   little. They may do better in a later round.

search(Count, Run, agenda(Floor, Heap0), Taken, Winners, Agenda) :-
    Run = run(Text, Ledger, Threshold, _, Order),
    (   Count > 0,
        get_from_heap(Heap0, Rank, Rule, Heap)
    ->  Rest = agenda(Floor, Heap),
        (   (   min_of_heap(Heap, Rank, _)      % it is on the agenda twice
            ;   memberchk(Rule, Taken)
            )
        ->  search(Count, Run, Rest, Taken, Winners, Agenda)
        ;   rank(Run, Floor, Rule, Rank),       % the entry is still current
            Rank = rank(_, Neg, _, _),
            recount(Text, Ledger, Rule, Counted),
            Counted =:= Neg
        ->  template(Rule, _, _, Form),
            (   changes(Text, Order, Threshold, Form, Positions)
            ->  Form = form(_, B, _),
                Winners = [winner(Rank, B, Positions)|Others],
                Fewer is Count - 1,
                search(Fewer, Run, Rest, [Rule|Taken], Others, Agenda)
            ;   search(Count, Run, Rest, [Rule|Taken], Winners, Agenda)
            )
        ;   schedule(Run, Rule, Rest, Agenda1),
            search(Count, Run, Agenda1, Taken, Winners, Agenda)
        )
    ;   Winners = [],
        foldl(schedule(Run), Taken, agenda(Floor, Heap0), Agenda)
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
    State = state(run(Text, _, _, _, _), _, _),
    text_tags(Text, Tags).
