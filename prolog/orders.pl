:- encoding(utf8).
:- module(orders,
          [ changes/5                   % +Text, +Order, +Threshold, +Form, -Positions
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(actions).
:- use_module(match_counts).
:- use_module(matching).
:- use_module(text).
:- use_module(text_updates).
:- set_prolog_flag(optimise, true).

/** <module> What a rule really changes, in each order of application

Rules are ranked by their counts on the tags as they stand. Before the best
one is applied, this module finds out what it will do.
*/

%!  changes(+Text, +Order, +Threshold, +Form, -Positions) is semidet.
%
%   Applied in Order, the rule changes Positions, one after another. Under
%   an immediate order a rule that sees its own changes can gain less than
%   it scored: fail if it gains less than Threshold.

changes(Text, Order, Threshold, Form, Positions) :-
    matches(Text, Form, Set),
    set_positions(Set, Matches),
    (   Order == delayed
    ->  Positions = Matches
    ;   suspects(Text, Form, Matches, Suspects, Offsets),
        visits(Text, Order, Suspects, Visits),
        findall(Ps, rehearse(Visits, Text, Order, Form, Offsets, Ps), [Positions]),
        positives(Text, Form, list(Positions), Pos),
        negatives(Text, Form, list(Positions), Neg),
        Pos - Neg >= Threshold
    ),
    progress(Text, Form, Positions).

%   In a set, a positive may mend one fault where a negative makes two, and
%   rules that all score could then undo each other for ever. So the faults
%   must fall.

progress(Text, form(_, Action, _), Positions) :-
    (   integer(Action)
    ->  true
    ;   aggregate_all(sum(Before - After),
                      ( token_at(Text, Positions, _, Old, Truth),
                        acted(Action, Old, New),
                        faults(Old, Truth, Before),
                        faults(New, Truth, After)
                      ),
                      Mended),
        Mended > 0
    ).

%   The rule may apply at the Suspects, and at tokens that have one of its
%   changes at one of the Offsets. A scan may see a change anywhere.

suspects(Text, Form, Matches, Suspects, Offsets) :-
    Form = form(A, B, Conditions),
    (   forall(member(Condition, Conditions), is_simple(Condition))
    ->  Suspects = Matches,
        tag_offsets(Form, Offsets)
    ;   matches(Text, form(A, B, []), Set),
        set_positions(Set, Suspects),
        Offsets = []
    ).

is_simple(at(_, _, _)).
is_simple(nearest(_, _, _, _, _)).

tag_offsets(form(_, B, Conditions), Offsets) :-
    (   integer(B)
    ->  Tags = [1]
    ;   Tags = [1, 3]
    ),
    findall(Offset,
            ( member(Condition, Conditions),
              once(( ( arg(1, Condition, Feature) ; arg(4, Condition, Feature) ),
                     memberchk(Feature, Tags) )),
              arg(3, Condition, Reach),
              member(Offset, Reach)
            ),
            Offsets).

%   Visits holds Time-Position pairs, in the order of the visits.

visits(Text, Order, Positions, Visits) :-
    map_list_to_pairs(visit_time(Order, Text), Positions, Pairs),
    sort(Pairs, Visits).

visit_time('left-to-right', _, P, P).
visit_time('right-to-left', _, P, Time) :-
    Time is -P.
visit_time(stored, Text, P, Time) :-
    last_change(Text, P, Time).

%   Apply the rule for a moment: backtracking undoes try_tag/3. Beside the
%   tokens that it matched at first, only those that see a change and have
%   yet to be visited can match.

rehearse([], _, _, _, _, []).
rehearse([Time-P|Visits], Text, Order, Form, Offsets, Changed) :-
    text_columns(Text, Columns),
    (   applies(Form, P, Columns)
    ->  Form = form(_, B, _),
        try_tag(Text, P, B),
        Changed = [P|Rest],
        findall(Q, ( member(Offset, Offsets), Q is P - Offset ), Seeing),
        visits(Text, Order, Seeing, Near),
        include(@<(Time-P), Near, Later),
        ord_union(Later, Visits, Next)
    ;   Changed = Rest,
        Next = Visits
    ),
    rehearse(Next, Text, Order, Form, Offsets, Rest).
