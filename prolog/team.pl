:- encoding(utf8).
:- module(team,
          [ recruit/1,                  % :Goals
            my_turn/1,                  % +Number
            pooled/2,                   % +Mine, -All
            pooled/3                    % +Mine, :Meanwhile, -All
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(session).

/** <module> Threads that work in step

A session may recruit helpers. Each is a thread with facts of its own, and
with its own copy of every term in its goal. So they share nothing, and meet
only in pooled/2.
*/

:- meta_predicate
    recruit(:),
    pooled(+, 0, -).

%   The queues of this thread's link to each of its helpers, or to its leader.

:- thread_local helper/2, leader/2.     % Up, Down
:- thread_local place/1.                % of a helper, from 1

%!  recruit(:Goals) is det.
%
%   Call each of the Goals in a helper, which ends with this session. The
%   team divides the session's room for tries.

recruit(Module:Goals) :-
    length([_|Goals], Size),
    set_prolog_flag(mutbl_team_size, Size),
    forall(nth1(Place, Goals, Goal), sig_atomic(start_helper(Place, Module:Goal))).

start_helper(Place, Goal) :-
    message_queue_create(Up),
    message_queue_create(Down),
    current_prolog_flag(stack_limit, Limit),
    thread_create(in_session(help(Place, Up, Down)), Thread, [stack_limit(Limit)]),
    assertz(helper(Up, Down)),
    at_close(join(Thread)),
    at_close(stop_thread(Thread)),
    thread_send_message(Down, Goal).    % it is large, so it waits for room

join(Thread) :-
    thread_join(Thread, _).

help(Place, Up, Down) :-
    assertz(place(Place)),
    assertz(leader(Up, Down)),
    catch(( thread_get_message(Down, Goal),
            ( Goal -> true ; throw(message('a helper failed')) )
          ),
          Error,
          thread_send_message(Up, error(Error))).

%!  my_turn(+Number) is semidet.
%
%   True for each Number in just one member of the team.

my_turn(Number) :-
    current_prolog_flag(mutbl_team_size, Size),
    Place is Number mod Size,
    (   place(Mine)
    ->  Place =:= Mine
    ;   Place =:= 0
    ).

%!  pooled(+Mine, -All) is det.
%!  pooled(+Mine, :Meanwhile, -All) is det.
%
%   Wait until each member of the team has given a list. All is those lists
%   in one, the same for everyone. A helper's error is raised in the leader.
%
%   Each solution of Meanwhile is a small piece of work. They are taken for
%   as long as the wait lasts.

pooled(Mine, All) :-
    pooled(Mine, fail, All).

pooled(Mine, Meanwhile, All) :-
    (   leader(Up, Down)
    ->  thread_send_message(Up, list(Mine)),
        next_message(Meanwhile, Down, All)
    ;   findall(Up, helper(Up, _), Ups),
        maplist(received(Meanwhile), Ups, Theirs),
        append([Mine|Theirs], All),
        forall(helper(_, Down), thread_send_message(Down, All))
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
