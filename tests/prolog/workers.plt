:- begin_tests(workers).
:- use_module('../../prolog/session').
:- use_module('../../prolog/workers').

reply(Request, Reply) :-
    open_session(8000000, Id),
    ask(Id, Request, First),
    settled(First, Id, Reply),
    close_session(Id, wait, _),
    settle(_).

settled([busy, _], Id, Reply) :-
    !,
    await(Id, Next),
    settled(Next, Id, Reply).
settled(Reply, _, Reply).

turns(All) :-
    findall(N, ( between(1, 6, N), is_my_share(N) ), Mine),
    all_gather(Mine, All).

lead(Workers, All, State, State) :-
    start_workers(Workers),
    turns(All).

test(alone_every_number_is_my_share, Reply == [ok, [1, 2, 3, 4, 5, 6]]) :-
    reply(lead([]), Reply).

test(each_number_is_one_threads, Reply == [ok, [3, 6, 1, 4, 2, 5]]) :-
    reply(lead([turns(_), turns(_)]), Reply).

test(a_workers_error_is_the_leaders, Reply == [error, broken]) :-
    reply(lead([turns(_), throw(message(broken))]), Reply).

% The worker answers only when the leader has done something meanwhile.

lead_busily(All, State, State) :-
    message_queue_create(Queue),
    start_workers([( thread_get_message(Queue, Word), all_gather([Word], _) )]),
    all_gather([first], thread_send_message(Queue, second), All).

test(a_thread_works_while_it_waits, Reply == [ok, [first, second]]) :-
    reply(lead_busily, Reply).

echo :-
    from_leader(fail, Word),
    all_gather([Word], _).

lead_by_message(All, State, State) :-
    start_workers([echo, echo]),
    to_workers(hello),
    all_gather([], All).

test(each_worker_gets_the_leaders_message, Reply == [ok, [hello, hello]]) :-
    reply(lead_by_message, Reply).

:- end_tests(workers).
