:- begin_tests(compiler).
:- use_module('../../prolog/compiler').
:- use_module('../../prolog/operators').

test(three_clauses, Clauses =@= Expected) :-
    template_clauses(t(A, B, C) # tag:A>B <- tag:C@[-1], Compiled),
    maplist(copy_term, Compiled, Clauses),
    maplist(copy_term,
            [ (pos(t(A, B, C)) :- confused(A, B), tag(A, B, P), Q is P-1, tag(Q, C)),
              (neg(t(A, B, C)) :- tag(A, A, P), Q is P-1, tag(Q, C)),
              (app(t(A, B, C)) :- forall((tag(A, _, P), once((Q is P-1, tag(Q, C)))), retag(P, B)))
            ],
            Expected).

test(neg_starts_from_the_word, Body =@= (wd(Q, to), P is Q+1, tag(a, a, P))) :-
    template_clauses(t # tag:a>b <- wd:to@[-1], [_, (_ :- Body), _]).

test(a_name_must_hold_the_whole_rule, error(cannot_compile(_, t(_)))) :-
    template_clauses(t(B) # tag:a>B <- wd:_@[0], _).

:- end_tests(compiler).
