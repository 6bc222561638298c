:- encoding(utf8).
:- module(refine_run, []).
:- use_module(library(apply)).
:- use_module(library(heaps)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(covering).
:- use_module(literals).
:- use_module(match_counts).
:- use_module(matching).
:- use_module(orders).
:- use_module(session).
:- use_module(text).
:- use_module(text_updates).
:- use_module(workers).
:- set_prolog_flag(optimise, true).

/** <module> Learning without templates: the agenda

Growing a rule (refine.pl) takes far longer than counting one. So rules are
grown in rounds. A round puts on the agenda all the rules that it finds with
a score of at least some floor (covering.pl).

The first rule on the agenda is counted again, since the tags have changed.
If it is still the best, it wins. When no rule reaches the floor any more,
the floor is lowered for the next round. Learning ends when a round at the
threshold finds nothing.

Workers (workers.pl) share the rounds. All else each does for itself.
*/

:- public start/6, best/4, apply_rule/4, set_tags/4, set_cells/4, tags/3.

%   The state is state(Run, Agenda, History, Winners). Run is run(Text, Goal).
%   Agenda is agenda(Floor, Heap, Age), where Age is `stale` if a tag has
%   changed since the last round, and else `fresh`. History has Tags-Agenda
%   from before each change, so that undoing it leads to the same rules again.

%!  start(+Goal, +Facts, +Workers, -Answer, +Text, -State) is det.
%
%   The request to start with so many Workers, once the text is in. Facts is
%   the text of the heads and the patterns.

start(Goal, Facts, Workers, [], Text, State) :-
    length(Goals, Workers),
    maplist(=((first_state(Goal, Facts, Text, Own), follow(waiting, Own))), Goals),
    start_workers(Goals),
    first_state(Goal, Facts, Text, State).

%   A worker that waits has nothing to do.

waiting(_) :-
    fail.

first_state(Goal, Facts, Text, state(run(Text, Goal), Agenda, [], [])) :-
    add_clauses(covering, Facts, _, _, _),
    index_together(Text),
    first_agenda(Text, Agenda).

first_agenda(Text, agenda(Floor, Heap, stale)) :-
    wrong_positions(Text, Wrong),
    length(Wrong, Errors),
    Floor is Errors // 12,
    empty_heap(Heap).

%!  best(+Count, -Answer, +State0, -State) is det.
%
%   The request for at most Count good rules. Answer is a string with
%   [Head, Literals, Pos, Neg, Positions] for each. The state is as if only
%   the first had been asked for.

best(Count, Answer, state(Run, Agenda0, History, _), state(Run, Agenda, History, Winners)) :-
    to_workers(best(Count)),
    settled(Run, Agenda0, Agenda),
    winners(Count, Run, Agenda, [], Winners),
    maplist(winner_row, Winners, Rows),
    term_string(Rows, Answer).

winner_row(winner(rule(Head, _, Body), Pos, Neg, Positions), [Head, Codes, Pos, Neg, Positions]) :-
    maplist(literal_row, Body, Codes).

literal_row(literal(Number-Kind-Values, _, _), [Number, Name|Values]) :-
    atom_string(Kind, Name).

winners(Count, Run, Agenda0, Seen, Winners) :-
    (   Count > 0,
        settled(Run, Agenda0, agenda(Floor, Heap0, Age)),
        get_from_heap(Heap0, rank(_, Neg, Pos, _), Rule, Heap)
    ->  Rest = agenda(Floor, Heap, Age),
        (   memberchk(Rule, Seen)
        ->  winners(Count, Run, Rest, Seen, Winners)
        ;   rule_changes(Run, Rule, Positions),
            Winners = [winner(Rule, Pos, Neg, Positions)|Others],
            Fewer is Count - 1,
            winners(Fewer, Run, Rest, [Rule|Seen], Others)
        )
    ;   Winners = []
    ).

%!  settled(+Run, +Agenda0, -Agenda) is det.
%
%   The first rule on Agenda is the next winner. If there is none, learning
%   is over.

settled(Run, Agenda0, Agenda) :-
    Run = run(_, goal(Threshold, _, _)),
    Agenda0 = agenda(Floor, Heap0, Age),
    (   get_from_heap(Heap0, Rank, Rule, Heap1),
        Rank = rank(MinusScore, _, _, _),
        -MinusScore >= Floor
    ->  (   \+ rank(Run, Rule, Rank)
        ->  schedule(Run, Rule, Heap1, Heap),
            settled(Run, agenda(Floor, Heap, Age), Agenda)
        ;   rule_changes(Run, Rule, _)
        ->  Agenda = Agenda0
        ;   settled(Run, agenda(Floor, Heap1, Age), Agenda)
        )
    ;   ( Floor > Threshold ; Age == stale )
    ->  Lower is max(Threshold, Floor // 2),
        round(Run, Lower, Heap0, Heap),
        settled(Run, agenda(Lower, Heap, fresh), Agenda)
    ;   Agenda = Agenda0
    ).

round(Run, Floor, Heap0, Heap) :-
    Run = run(Text, goal(_, Accuracy, _)),
    findall(Rule, good_rule(Text, Floor, Accuracy, Rule), Mine),
    all_gather(Mine, All),
    sort(All, Rules),
    foldl(schedule(Run), Rules, Heap0, Heap).

schedule(Run, Rule, Heap0, Heap) :-
    (   rank(Run, Rule, Rank)
    ->  add_to_heap(Heap0, Rank, Rule, Heap)
    ;   Heap = Heap0
    ).

%   The standard order of ranks is the order of merit. A rule that is not
%   good enough has none.

rank(run(Text, goal(Threshold, Accuracy, _)), Rule, rank(MinusScore, Neg, Pos, Rule)) :-
    rule_form(Rule, Form),
    matches(Text, Form, Set),
    positives(Text, Form, Set, Pos),
    negatives(Text, Form, Set, Neg),
    Rule = rule(_, _, Body),
    body_cost(Body, Cost),
    Score is Pos - Neg - Cost,
    Score >= Threshold,
    accurate(Accuracy, Pos, Neg),
    MinusScore is -float(Score).

rule_form(rule(_, form(A, B, Fixed), Body), form(A, B, Conditions)) :-
    maplist(arg(3), Body, Own),
    append(Own, Fixed, Conditions).

rule_changes(run(Text, goal(Threshold, _, Order)), Rule, Positions) :-
    rule_form(Rule, Form),
    changes(Text, Order, Threshold, Form, Positions).

%!  apply_rule(+Place, -Answer, +State0, -State) is det.
%
%   The request to apply the rule at this Place in the last answer of best/4.

apply_rule(Place, [], state(Run, Agenda0, History, Winners), State) :-
    to_workers(apply_rule(Place)),
    nth1(Place, Winners, winner(rule(_, form(_, B, _), _), _, _, Positions)),
    Run = run(Text, _),
    tags_at(Text, Positions, Old),
    give_tag(Text, B-Positions),
    Agenda0 = agenda(Floor, Heap, _),
    State = state(Run, agenda(Floor, Heap, stale), [Old-Agenda0|History], []).

%!  set_tags(+Pairs, -Answer, +State0, -State) is det.
%
%   The request to give Position another Tag, for each Tag-Position in Pairs.
%   After a rule of the user's, the rounds begin again.

set_tags(Pairs, [], state(Run, Agenda0, History0, _), state(Run, Agenda, History, [])) :-
    to_workers(set_tags(Pairs)),
    Run = run(Text, _),
    msort(Pairs, Sorted),
    pairs_values(Sorted, Positions),
    tags_at(Text, Positions, Old),
    group_pairs_by_key(Sorted, Groups),
    maplist(give_tag(Text), Groups),
    (   History0 = [Sorted-Agenda|History]
    ->  true
    ;   History = [Old-Agenda0|History0],
        first_agenda(Text, Agenda)
    ).

%!  set_cells(+Cells, -Answer, +State0, -State) is det.
%
%   The request to change features that follow from the tags
%   (see text_updates.pl).

set_cells(Cells, [], State, State) :-
    to_workers(set_cells(Cells)),
    State = state(run(Text, _), _, _, _),
    set_cells(Text, Cells).

tags_at(Text, Positions, Sorted) :-
    findall(Tag-P, token_at(Text, Positions, P, Tag, _), Pairs),
    msort(Pairs, Sorted).

%!  tags(-Tags, +State0, -State) is det.
%
%   The request for the tags as they stand now.

tags(Tags, State, State) :-
    State = state(run(Text, _), _, _, _),
    text_tags(Text, Tags).
