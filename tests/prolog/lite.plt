:- begin_tests(lite).
:- use_module('../../prolog/facts').
:- use_module('../../prolog/lite').

%   Load Tag-Truth pairs, and the template tag:A>B <- tag:C@Offsets.

corpus(Pairs, Offsets) :-
    forall(member(Head, [tag(_, _), tag(_, _, _), pos(_), neg(_), app(_)]),
           retractall(lite:Head)),
    forall(nth1(P, Pairs, Tag-Truth),
           ( assertz(tag(P, Tag)), assertz(tag(Tag, Truth, P)) )),
    Near = (member(O, Offsets), Q is P + O, tag(Q, C)),
    assertz(lite:(pos(t(A, B, C)) :- confused(A, B), tag(A, B, P), Near)),
    assertz(lite:(neg(t(A, _, C)) :- tag(A, A, P), Near)),
    assertz(lite:(app(t(A, B, C)) :- forall((tag(A, _, P), once(Near)), retag(P, B)))).

test(count0_counts, N == 3) :-
    count0(member(_, [a, b, c]), 3, N).

test(count0_gives_up_on_an_endless_goal, fail) :-
    count0(repeat, 5, _).

test(retag_moves_the_facts_to_the_end, Facts == [2-a, 1-b]) :-
    corpus([a-b, a-a], [-1]),
    retag(1, b),
    findall(P-A, tag(A, _, P), Facts).

test(turn, Winner-Left == (t(v, n, d)-3-0)-[]) :-
    corpus([d-d, v-n, d-d, v-n, d-d, v-n], [-1]),
    turn(2, Winner),
    findall(P, tag(v, _, P), Left).

test(each_matching_offset_counts, Winner == t(v, n, d)-2-0) :-
    corpus([d-d, d-d, v-n], [-1, -2]),
    turn(1, Winner).

test(pos_equal_to_the_threshold_is_not_enough, fail) :-
    corpus([d-d, v-n, d-d, v-n], [-1]),
    turn(2, _).

test(but_one_more_with_a_negative_is, Winner == t(v, n, d)-3-1) :-
    corpus([d-d, v-n, d-d, v-n, d-d, v-n, d-d, v-v], [-1]),
    turn(2, Winner).

test(a_later_rule_with_a_negative_wins_a_tie, Winner == t(a, n, d)-3-1) :-
    corpus([d-d, v-n, d-d, v-n, d-d, v-n, d-d, v-v,
            d-d, a-n, d-d, a-n, d-d, a-n, d-d, a-a], [-1]),
    turn(1, Winner).

test(tbl_ends_where_the_loop_repeats, true(Lines > 1)) :-
    corpus([a-b, b-a, b-a, a-a, a-b, b-b, a-b], [-1, -2, -3]),
    with_output_to(string(Text), tbl(2)),
    split_string(Text, "\n", "", Parts),
    length(Parts, Lines).

:- end_tests(lite).
