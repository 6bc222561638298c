:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module('../../prolog/parser', []).

:- begin_tests(parser).

round(Bounds, Step, State) :-
    parser:begin_round(Bounds, limits(3, 4, 2, 0), Step, none, State).

test(no_action_has_enough_positives, Step == []) :-
    round([1, 0], Step, _).

test(the_most_positives_come_first_and_then_the_earlier, Step == [examine, 1]) :-
    round([3, 5, 5], Step, _).

test(a_fresh_score_on_top_is_the_rule, Step == [rule, 0, [], 5, 1]) :-
    round([5, 3], _, State),
    parser:examined(0, sets(5, 1, []), Step, State, _).

test(a_stale_score_is_examined_again, Steps == [[examine, 1], [rule, 1, [], 4, 0], [examine, 1],
                                                [examine, 0], []]) :-
    Steps = [A, B, C, D, E],
    round([5, 4], _, S0),
    parser:examined(0, sets(5, 2, []), A, S0, S1),
    parser:examined(1, sets(4, 0, []), B, S1, S2),
    parser:applied(1, C, S2, S3),
    parser:examined(1, sets(0, 4, []), D, S3, S4),
    parser:examined(0, sets(1, 2, []), E, S4, _).

test(a_negation_is_tried_only_with_a_cost, Steps == [[rule, 0, [-7], 4, 0], []]) :-
    round([4], _, State),
    findall(Step,
            ( member(Cost, [1, no]),
              parser:examined(0, sets(4, 3, [holds(7, 1, Cost, [0], [0b111])]), Step, State, _)
            ),
            Steps).

test(a_set_comes_in_pieces, Bits =:= (3 << 2048) + 5) :-
    parser:joined([3, 0, 5], Bits).

:- end_tests(parser).
