:- begin_tests(session).
:- use_module('../../prolog/session').

reply(Id, Request, Reply) :-
    ask(Id, Request, First),
    settled(First, Id, Reply).

settled([busy, _], Id, Reply) :-
    !,
    await(Id, Next),
    settled(Next, Id, Reply).
settled(Reply, _, Reply).

swap(New, Old, Old, New).

grow(List, State, State) :-
    numlist(1, 10000000, List).

spin(_, _, _) :-
    repeat,
    fail.

test(state_passes_from_request_to_request, Reply == [ok, first]) :-
    open_session(8000000, Id),
    reply(Id, swap(first), _),
    reply(Id, swap(second), Reply),
    close_session(Id, wait, _).

test(an_overflow_is_a_reply, Reply == [error, memory]) :-
    open_session(8000000, Id),
    reply(Id, grow, Reply),
    close_session(Id, wait, _).

test(a_busy_session_can_be_closed, Replies == [[busy, []], [ok, []]]) :-
    open_session(8000000, Id),
    ask(Id, spin, Busy),
    close_session(Id, wait, Closed),
    Replies = [Busy, Closed].

test(two_requests_in_turn, Reply == [ok, first]) :-
    open_session(8000000, Id),
    reply(Id, in_turn(swap(first), swap(second)), Reply),
    close_session(Id, wait, _).

:- end_tests(session).
