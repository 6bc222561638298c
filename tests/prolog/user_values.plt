:- begin_tests(user_values).
:- use_module('../../prolog/session').
:- use_module('../../prolog/user_values').

%   Answers are those to Requests, for Program and a text of two sentences.

answers(Program, Requests, Answers) :-
    Load = load('mine.pl', Program, [1, 2, 5, 6], [wd-[a, b, a, c]]),
    setup_call_cleanup(open_session(8000000, Id),
                       maplist(answer(Id), [new_module, Load|Requests], [_, _|Answers]),
                       close_session(Id, wait, _)).

answer(Id, Request, Answer) :-
    ask(Id, user_values:Request, Reply),
    settled(Reply, Id, Answer).

settled([busy, _], Id, Answer) :-
    !,
    await(Id, Reply),
    settled(Reply, Id, Answer).
settled([ok, Answer], _, Answer).

test(a_feature_that_asks_for_no_tag_is_fixed, Answers == [[[a], [b], [a], [c]]]) :-
    answers("f(P, V) :- wd(P, V) -> true ; tag(P, V).", [fixed_values(f)], Answers).

test(one_question_makes_a_feature_live, Answers == [live]) :-
    answers("f(P, V) :- wd(P, c), ignore(catch(tag(P, V), _, V = x)).", [fixed_values(f)], Answers).

test(only_changes_are_told, [First, Second] == [ [[[1, 1], [[1, x]]], [[5, 5], [[1, x, y]]]],
                                                 [[[1, 1], []]] ]) :-
    answers("f(P, V) :- Q is P - 1, tag(Q, V).",
            [ set_tags([1-[x], 2-[x], 5-[x, y], 6-[]]), changed_values(f, [1-2, 5-6]),
              set_tags([2-[y]]), changed_values(f, [1-2])
            ],
            [_, First, _, Second]).

:- end_tests(user_values).
