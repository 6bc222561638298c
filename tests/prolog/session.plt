:- begin_tests(session).
:- use_module('../../prolog/session').

reply(Id, Request, Reply) :-
    ask(Id, Request, 1, First),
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
    ask(Id, spin, 1, Busy),
    close_session(Id, wait, Closed),
    Replies = [Busy, Closed].

down([N], N0, N) :-
    N0 > 0,
    !,
    N is N0 - 1.
down(done, 0, 0).

test(replies_that_wait_come_together_and_in_order, Flat == [ok, [1], ok, [0], ok, done]) :-
    open_session(8000000, Id),
    reply(Id, swap(2), _),
    ask(Id, down, 9, First),
    once(until_done(First, Id, Flat)),
    close_session(Id, wait, _).

until_done([], Id, Flat) :-
    sleep(0.01),
    await(Id, Next),
    until_done(Next, Id, Flat).
until_done([busy, _], Id, Flat) :-
    until_done([], Id, Flat).
until_done([ok, Answer|Later], Id, [ok, Answer|Flat]) :-
    (   Answer == done
    ->  Flat = []
    ;   until_done(Later, Id, Flat)
    ).

:- end_tests(session).
