:- encoding(utf8).
:- module(lazy, []).
:- use_module(library(apply)).
:- use_module(dice).
:- use_module(drawing).
:- use_module(matching).
:- use_module(orders).
:- use_module(session).
:- use_module(text).
:- set_prolog_flag(optimise, true).

/** <module> Samuel's lazy learner: draw a few rules for each error

In each round, each wrong token draws some rules that would correct it: a
random template, filled in at random there. The rules drawn are scored
exactly and the best is applied. A good rule corrects many tokens, so it has
many chances to be drawn.

A template may have options, any subset of which may join its conditions.
The subsets are never listed, so the work does not grow with their number.
*/

:- public start/6, next_rule/3, tags/3.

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
%   The request to start, once the text and the templates are in.

start(Goal, Samples, Seed, [], Text, run(Text, Templates-Varied, Samples, Dice-Supports, Goal)) :-
    text_columns(Text, Columns),
    varied(Columns, Varied),
    new_dice(Seed, Dice),
    lasting_trie(Trie),
    text_values(Text, Values),
    Supports = Trie-Values,
    findall(Form-Options, template(_, _, Form, Options), List),
    compound_name_arguments(Templates, templates, List).

%!  next_rule(-Answer, +State0, -State) is det.
%
%   The request to find a good rule and apply it. Answer is
%   [TemplateNumber, OptionNumbers, Arguments, Pos, Neg, Changed], or `done`,
%   as in fast.pl.

next_rule(Answer, Run, Run) :-
    patience(Rounds),
    (   between(1, Rounds, _),
        round(Run, Rank, form(_, B, _), Positions)
    ->  Rank = rank(MinusScore, Neg, Number, _, Chosen, Arguments),
        Pos is Neg - MinusScore,
        term_string(Positions, Changed),
        Answer = [Number, Chosen, Arguments, Pos, Neg, Changed],
        Run = run(Text, _, _, _, _),
        retag_all(Text, Positions, B, give(Text, B))
    ;   Answer = done
    ).

give(Text, B, P) :-
    set_tag(Text, P, B).

%!  round(+Run, -Rank, -Form, -Positions) is semidet.
%
%   The best of this round's rules has Rank and Form, and changes Positions.

round(run(Text, Templates-Varied, Samples, Dice-Supports, Goal), Rank, Form, Positions) :-
    text_columns(Text, Columns),
    wrong_positions(Text, Wrong),
    length(Wrong, Errors),
    Count is min(Errors * Samples, 500 + Errors * Samples // 50),
    shapes(Templates, Columns-Varied, Dice, Count, Shapes),
    Goal = goal(Threshold, _, _),
    Round = round(Threshold, none, Dice, Text, Supports),
    Slots is 1001 + 4 * Errors,
    contest(Wrong, Samples, Shapes, Slots, Goal, Round),
    arg(2, Round, leader(Rank, Form, Positions)).

%!  contest(+Wrong, +Samples, +Shapes, +Slots, +Goal, +Round) is det.
%
%   Draw at each Wrong position, and leave the best rule as the leader of
%   Round. As in bestof/4, a rule with too few positives is not counted on.

contest(Wrong, Samples, Shapes, Slots, Goal, Round) :-
    compound_name_arity(Seen, seen, Slots),
    arg(4, Round, Text),
    (   token_at(Text, Wrong, P, Tag, Truth),
        draw(Shapes, Samples, Round, P, Tag, Truth, shape(Form, _, _, Number, Chosen), Hash),
        is_new(Hash, Slots, Seen),
        Round = round(Least, Leader0, _, _, _),
        challenger(draw(Number, Chosen, Form), Text, Goal, Least, Leader0, Leader),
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

challenger(Draw, Text, Goal, Least, Leader, leader(Rank, Form, Positions)) :-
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
    \+ ( Leader = leader(Better, _, _), Better @< Rank ),
    changes(Text, Order, Threshold, Form, Positions).

draw_arguments(draw(Number, Chosen, form(A, B, Conditions)), Arguments) :-
    template(Number, Variables, form(A, B, Fixed), Options),
    chosen_options(Chosen, Options, Fixed, Conditions),
    include(nonvar, Variables, Arguments).

%!  tags(-Tags, +State0, -State) is det.
%
%   The request for the tags as they stand now.

tags(Tags, Run, Run) :-
    Run = run(Text, _, _, _, _),
    text_tags(Text, Tags).
