:- begin_tests(refine).
:- use_module('../../prolog/refine').

%   Six positives and eight negatives. Only a and b together part them.

candidates([ candidate(a, 1, 0b111111, bits(0b00001111)),
             candidate(b, 1, 0b011111, list([4, 5, 6])),
             candidate(c, 1, 0b000011, bits(0))
           ]).

best(Limits, Best) :-
    candidates(Candidates),
    best_body(Candidates, 0b111111, 0b11111111, Limits, Best).

test(two_conditions, Score-Sorted-Pos-Neg == 3-[a, b]-5-0) :-
    best(limits(2, 3, 1, 0), best(Score, Conditions, Pos, Neg)),
    msort(Conditions, Sorted).

test(a_tie_goes_to_fewer_negatives, Best == best(1, [c], 2, 0)) :-
    best(limits(2, 1, 1, 0), Best).

test(none_good_enough, fail) :-
    best(limits(2, 3, 4, 0), _).

test(the_empty_body, Best == best(2, [], 3, 1)) :-
    best_body([], 0b111, 0b1, limits(2, 3, 1, 0), Best).

test(no_positives, fail) :-
    best_body([], 0, 0b1, limits(2, 3, 1, 0), _).

test(not_accurate_enough, fail) :-
    best_body([], 0b111, 0b1, limits(2, 3, 1, 9r10), _).

:- end_tests(refine).
