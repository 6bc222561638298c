:- encoding(utf8).
:- module(lazy, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(match_counts).
:- use_module(matching).
:- use_module(orders).
:- use_module(random_numbers).
:- use_module(sampling).
:- use_module(session).
:- use_module(text).
:- use_module(text_updates).
:- set_prolog_flag(optimise, true).

/** <module> Samuel's lazy learner: draw a few rules for each error

In each round, each wrong token draws some rules that would correct it: a
random template, filled in at random there. The rules drawn are scored
exactly and the best is applied. A good rule corrects many tokens, so it has
many chances to be drawn.

A template may have options, any subset of which may join its conditions.
The subsets are never listed, so the work does not grow with their number.
*/

:- public start/6, best/4, apply_rule/4, set_cells/4, tags/3.

%!  template(?Number, ?Variables, ?Form, ?Options) is nondet.
%
%   Python adds one such fact for each template. Variables is a list, Form
%   is as in matching.pl, and Options is a compound term of conditions.

:- thread_local template/4.

%!  patience(-Rounds) is det.
%
%   Learning ends after this many rounds in a row without a good rule.

patience(5).

%!  start(+Goal, +Samples, +Seed, -Answer, +Text, -State) is det.
%
%   The request to start, once the text and the templates are in. The
%   State is state(Run, Random, Winners), with the last answer of best/4.

start(Goal, Samples, Seed, [], Text, state(Run, Random, [])) :-
    Run = run(Text, Templates-Varied, Samples, Supports, Goal),
    text_columns(Text, Columns),
    varied(Columns, Varied),
    new_generator(Seed, Random),
    lasting_trie(Trie),
    text_values(Text, Values),
    Supports = Trie-Values,
    findall(Form-Options, template(_, _, Form, Options), List),
    compound_name_arguments(Templates, templates, List).

%!  best(+Count, -Answer, +State0, -State) is det.
%
%   The request for at most Count good rules. Answer is as in fast.pl, with
%   the numbers of a template's options in second place. It draws from a copy
%   of the generator, so asking changes nothing that is learnt later.

best(Count, Answer, state(Run, Random, _), state(Run, Random, Winners)) :-
    winners(Count, Run, Random, none, Winners),
    maplist(winner_row, Winners, Rows),
    term_string(Rows, Answer).

winner_row(winner(Rank, _, Positions, _), [Number, Chosen, Arguments, Pos, Neg, Positions]) :-
    Rank = rank(MinusScore, Neg, Number, _, Chosen, Arguments),
    Pos is Neg - MinusScore.

%   Each winner is the best of a new sample that ranks after the one Above.
%   It keeps the generator as it was left by that sample.

winners(Count, Run, Random0, Above, Winners) :-
    duplicate_term(Random0, Random),
    patience(Rounds),
    (   Count > 0,
        between(1, Rounds, _),
        round(Run, Random, Above, leader(Rank, form(_, B, _), Positions))
    ->  Winners = [winner(Rank, B, Positions, Random)|Others],
        Fewer is Count - 1,
        winners(Fewer, Run, Random, Rank, Others)
    ;   Winners = []
    ).

%!  apply_rule(+Place, -Answer, +State0, -State) is det.
%
%   The request to apply the rule at this Place in the last answer of best/4.

apply_rule(Place, [], state(Run, _, Winners), state(Run, Random, [])) :-
    nth1(Place, Winners, winner(_, B, Positions, Random)),
    Run = run(Text, _, _, _, _),
    give_tag(Text, B-Positions).

%!  set_cells(+Cells, -Answer, +State0, -State) is det.
%
%   The request to change some Cells of features, as in text_updates.pl.
%   What the sampling has counted of their values is then out of date.

set_cells(Cells, [], state(Run, Random, _), state(Run, Random, [])) :-
    Run = run(Text, _, _, Supports-_, _),
    set_cells(Text, Cells),
    findall(Key, trie_gen(Supports, Key), Keys),
    forall(member(Key, Keys), trie_delete(Supports, Key, _)).

%!  round(+Run, +Random, +Above, -Leader) is det.
%
%   Leader is leader(Rank, Form, Positions) for the best of this round's
%   rules that ranks after Above, or else `none`.

round(run(Text, Templates-Varied, Samples, Supports, Goal), Random, Above, Leader) :-
    text_columns(Text, Columns),
    wrong_positions(Text, Wrong),
    length(Wrong, Errors),
    Count is min(Errors * Samples, 500 + Errors * Samples // 50),
    shapes(Templates, Columns-Varied, Random, Count, Shapes),
    Goal = goal(Threshold, _, _),
    Round = round(Threshold, none, Random, Text, Supports),
    Slots is 1001 + 4 * Errors,
    contest(Wrong, Samples, Shapes, Slots, Goal-Above, Round),
    arg(2, Round, Leader).

%!  contest(+Wrong, +Samples, +Shapes, +Slots, +Goal-Above, +Round) is det.
%
%   Draw at each Wrong position, and leave the best rule as the leader of
%   Round. As in bestof/4, a rule with too few positives is not counted on.

contest(Wrong, Samples, Shapes, Slots, Goal-Above, Round) :-
    compound_name_arity(Seen, seen, Slots),
    arg(4, Round, Text),
    (   token_at(Text, Wrong, P, Tag, Truth),
        sample(Shapes, Samples, Round, P, Tag, Truth, shape(Form, _, _, Number, Chosen), Hash),
        is_new(Hash, Slots, Seen),
        Round = round(Least, Leader0, _, _, _),
        challenger(draw(Number, Chosen, Form), Text, Goal-Above, Least, Leader0, Leader),
        Leader = leader(rank(MinusScore, _, _, _, _, _), _, _),
        Score is -MinusScore,
        nb_setarg(1, Round, Score),
        nb_setarg(2, Round, Leader),
        fail
    ;   true
    ).

%   Each of the Slots of Seen has the last hash that fell into it. If a rule
%   has been pushed out, it is only counted again.

is_new(Hash, Slots, Seen) :-
    Slot is 1 + Hash mod Slots,
    arg(Slot, Seen, Last),
    Last \== Hash,
    nb_linkarg(Slot, Seen, Hash).

challenger(Draw, Text, Goal-Above, Least, Leader, leader(Rank, Form, Positions)) :-
    Draw = draw(Number, Chosen, Form),
    Goal = goal(Threshold, Accuracy, Order),
    matches(Text, Form, Set),
    positives(Text, Form, Set, Pos),
    Pos >= Least,
    negatives(Text, Form, Set, Neg),
    Pos - Neg >= Least,
    accurate(Accuracy, Pos, Neg),
    MinusScore is Neg - Pos,
    length(Chosen, Size),
    draw_arguments(Draw, Arguments),
    Rank = rank(MinusScore, Neg, Number, Size, Chosen, Arguments),
    Above @< Rank,
    \+ ( Leader = leader(Better, _, _), Better @< Rank ),
    changes(Text, Order, Threshold, Form, Positions).

draw_arguments(draw(Number, Chosen, form(A, B, Conditions)), Arguments) :-
    template(Number, Variables, form(A, B, Fixed), Options),
    chosen_options(Chosen, Options, Fixed, Conditions),
    include(nonvar, Variables, Arguments).

%!  tags(-Tags, +State0, -State) is det.
%
%   The request for the tags as they stand now.

tags(Tags, State, State) :-
    State = state(run(Text, _, _, _, _), _, _),
    text_tags(Text, Tags).
