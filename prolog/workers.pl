:- encoding(utf8).
:- module(workers,
          [ start_workers/1,            % :Goals
            is_my_share/1,              % +Number
            to_workers/1,               % +Message
            from_leader/2,              % :Meanwhile, -Message
            follow/2,                   % :Meanwhile, +State
            all_gather/2,               % +Mine, -All
            all_gather/3                % +Mine, :Meanwhile, -All
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(session).

/** <module> Worker threads

A session may start workers, and is then their leader. Each is a thread with
facts of its own, and with its own copy of every term in its goal. So they
share nothing, and only pass messages.
*/

:- meta_predicate
    start_workers(:),
    from_leader(0, -),
    follow(1, +),
    all_gather(+, 0, -).

%   The queues of this thread's link to each of its workers, or to its leader.

:- thread_local worker/2, leader/2.     % Up, Down
:- thread_local place/1.                % of a worker, from 1

%!  start_workers(:Goals) is det.
%
%   Call each of the Goals in a worker, which ends with this session. The
%   threads divide the session's room for tries.

start_workers(Module:Goals) :-
    length([_|Goals], Size),
    set_prolog_flag(mutbl_threads, Size),
    forall(nth1(Place, Goals, Goal), sig_atomic(start_worker(Place, Module:Goal))).

start_worker(Place, Goal) :-
    message_queue_create(Up),
    message_queue_create(Down),
    current_prolog_flag(stack_limit, Limit),
    thread_create(in_session(work(Place, Up, Down)), Thread, [stack_limit(Limit)]),
    assertz(worker(Up, Down)),
    at_close(join(Thread)),
    at_close(stop_thread(Thread)),
    thread_send_message(Down, Goal).    % it is large, so it waits for room

join(Thread) :-
    thread_join(Thread, _).

work(Place, Up, Down) :-
    assertz(place(Place)),
    assertz(leader(Up, Down)),
    catch(( thread_get_message(Down, Goal),
            ( Goal -> true ; throw(message('a worker failed')) )
          ),
          Error,
          thread_send_message(Up, error(Error))).

%!  is_my_share(+Number) is semidet.
%
%   True for each Number in just one of the threads, the leader included.

is_my_share(Number) :-
    current_prolog_flag(mutbl_threads, Size),
    Place is Number mod Size,
    (   place(Mine)
    ->  Place =:= Mine
    ;   Place =:= 0
    ).

%!  to_workers(+Message) is det.
%
%   Send Message to each worker of this thread. A worker has none.

to_workers(Message) :-
    forall(worker(_, Down), thread_send_message(Down, Message)).

%!  from_leader(:Meanwhile, -Message) is det.
%
%   Wait for the leader's next Message. Each solution of Meanwhile is a small
%   piece of work. They are taken for as long as the wait lasts.

from_leader(Meanwhile, Message) :-
    leader(_, Down),
    next_message(Meanwhile, Down, Message).

%!  follow(:Meanwhile, +State) is det.
%
%   Carry out each request that the leader passes on, in the module of
%   Meanwhile. That is called with the State while the worker waits.

follow(Module:Meanwhile, State0) :-
    from_leader(call(Module:Meanwhile, State0), Request),
    once(call(Module:Request, _, State0, State)),
    follow(Module:Meanwhile, State).

%!  all_gather(+Mine, -All) is det.
%!  all_gather(+Mine, :Meanwhile, -All) is det.
%
%   Wait until each thread has given a list. All is those lists in one, the
%   same for everyone. A worker's error is raised in the leader. Meanwhile
%   is as in from_leader/2.

all_gather(Mine, All) :-
    all_gather(Mine, fail, All).

all_gather(Mine, Meanwhile, All) :-
    (   leader(Up, _)
    ->  thread_send_message(Up, list(Mine)),
        from_leader(Meanwhile, All)
    ;   findall(Up, worker(Up, _), Ups),
        maplist(received(Meanwhile), Ups, Theirs),
        append([Mine|Theirs], All),
        to_workers(All)
    ).

received(Meanwhile, Queue, List) :-
    next_message(Meanwhile, Queue, Message),
    (   Message = error(Error)
    ->  throw(Error)
    ;   Message = list(List)
    ).

%   A thread that sleeps can take longer to wake than a round takes. So look
%   for a millisecond or two before waiting.

next_message(Meanwhile, Queue, Message) :-
    \+ \+ (   ( true ; call(Meanwhile) ; between(1, 10000, _) ),
              message_queue_property(Queue, size(Size)),
              Size > 0
          ->  true
          ;   true
          ),
    thread_get_message(Queue, Message).
