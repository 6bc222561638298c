:- begin_tests(team).
:- use_module('../../prolog/session').
:- use_module('../../prolog/team').

reply(Request, Reply) :-
    open_session(8000000, Id),
    ask(Id, Request, 1, First),
    settled(First, Id, Reply),
    close_session(Id, wait, _),
    settle(_).

settled([busy, _], Id, Reply) :-
    !,
    await(Id, Next),
    settled(Next, Id, Reply).
settled(Reply, _, Reply).

turns(All) :-
    findall(N, ( between(1, 6, N), my_turn(N) ), Mine),
    pooled(Mine, All).

lead(Helpers, All, State, State) :-
    recruit(Helpers),
    turns(All).

test(alone_it_is_always_my_turn, Reply == [ok, [1, 2, 3, 4, 5, 6]]) :-
    reply(lead([]), Reply).

test(each_number_is_one_members, Reply == [ok, [3, 6, 1, 4, 2, 5]]) :-
    reply(lead([turns(_), turns(_)]), Reply).

test(a_helpers_error_is_the_leaders, Reply == [error, broken]) :-
    reply(lead([turns(_), throw(message(broken))]), Reply).

% The helper answers only when the leader has done something meanwhile.

lead_busily(All, State, State) :-
    message_queue_create(Queue),
    recruit([( thread_get_message(Queue, Word), pooled([Word], _) )]),
    pooled([first], thread_send_message(Queue, second), All).

test(a_member_works_while_it_waits, Reply == [ok, [first, second]]) :-
    reply(lead_busily, Reply).

:- end_tests(team).
