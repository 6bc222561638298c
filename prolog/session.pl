:- encoding(utf8).
:- module(session,
          [ open_session/2,             % +StackLimit, -Id
            ask/3,                      % +Id, :Request, -Reply
            await/2,                    % +Id, -Reply
            close_session/3,            % +Id, +How, -Reply
            settle/1,                   % -Reply
            in_session/1,               % :Goal
            stop_thread/1,              % +Thread
            at_close/1,                 % :Goal
            progress/2,                 % +Done, +Total
            in_turn/5,                  % :First, :Second, -Answer, +State0, -State
            add_clauses/5,              % +Module, +Text, -Answer, +State0, -State
            lasting_trie/1,             % -Trie
            check_room/1                % +Trie
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- set_prolog_flag(optimise, true).

/** <module> A thread for each run of a learner

Python never runs a learner in its own query. It opens a session, which is
a Prolog thread, sends it requests, and waits for each reply a moment at a
time. So Ctrl-C is answered at once, an error cannot harm the next run, and
when the thread ends its stacks and its facts go with it.

A request is called as call(Request, Answer, State0, State), and the session
hands State to the next request. A reply is [ok,Answer], [error,Message] or
[busy,Progress]. An answer is made of lists, atoms and small integers, which
is what pyswip converts reliably. If State is within(Scope, Inner), the rest
of the session runs inside the meta-predicate Scope, with the state Inner.
*/

:- meta_predicate
    ask(+, 3, -),
    in_turn(3, 3, -, +, -),
    in_session(0),
    at_close(0).

:- dynamic session/3.                   % Id, Thread, Replies
:- dynamic ending/1.                    % Thread
:- dynamic reached/2.                   % Thread, [Done, Total]
:- thread_local closing/1.              % Goal

:- create_prolog_flag(mutbl_threads, 1, [keep(true)]).

%!  open_session(+StackLimit, -Id) is det.
%
%   Start a session whose stacks may grow to StackLimit bytes.

open_session(StackLimit, Id) :-
    settle(_),
    flag(mutbl_session, Id, Id + 1),
    message_queue_create(Replies),
    thread_create(in_session(serve(Replies, none)), Thread, [stack_limit(StackLimit)]),
    assertz(session(Id, Thread, Replies)).

%!  in_session(:Goal) is det.
%
%   Call Goal as the life of a thread, until it ends or the thread is stopped.

in_session(Goal) :-
    set_prolog_flag(optimise, true),
    set_prolog_stack(global, factor(1)),        % collect garbage rather than grow
    make_room,
    catch(call_cleanup(Goal, clean_up), closed, true).

%   To resize one stack copies them all, so do that while they are empty.

make_room :-
    current_prolog_flag(stack_limit, Limit),
    Cells is min(2_000_000, Limit // 200),
    First is 3 * Cells,
    forall(member(Stack-Free, [global-First, local-Cells, trail-Cells]),
           set_prolog_stack(Stack, min_free(Free))),
    garbage_collect,
    set_prolog_stack(global, min_free(Cells)).

clean_up :-
    progress(0, 0),
    forall(closing(Goal), Goal).

%!  stop_thread(+Thread) is det.

stop_thread(Thread) :-
    catch(thread_signal(Thread, throw(closed)), error(_, _), true).

serve(Replies, within(Scope, State)) :-
    !,
    call(Scope, session:serve(Replies, State)).
serve(Replies, State0) :-
    thread_get_message(Request),
    (   catch(call(Request, Answer, State0, State), Error, true)
    ->  (   var(Error)
        ->  Reply = [ok, Answer]
        ;   Error == closed
        ->  throw(closed)
        ;   error_message(Error, Message),
            Reply = [error, Message]
        )
    ;   Reply = [error, 'the request failed']
    ),
    thread_send_message(Replies, Reply),
    serve(Replies, State).

error_message(error(resource_error(_), _), memory) :-
    !.
error_message(message(Message), Message) :-
    !.
error_message(Error, Message) :-
    message_to_codes(Error, Codes),
    atom_codes(Message, Codes).

message_to_codes(Error, Codes) :-
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(codes(Codes),
                   print_message_lines(current_output, '', Lines)).

%!  ask(+Id, :Request, -Reply) is det.
%
%   Send Request to the session, and wait a moment for the reply.

ask(Id, Request, Reply) :-
    session(Id, Thread, _),
    thread_send_message(Thread, Request),
    await(Id, Reply).

%!  await(+Id, -Reply) is det.
%
%   Wait a moment more for the reply.

await(Id, Reply) :-
    session(Id, Thread, Replies),
    (   thread_get_message(Replies, Message, [timeout(0.02)])
    ->  Reply = Message
    ;   thread_property(Thread, status(running))
    ->  Reply = [busy, Progress],
        (   reached(Thread, Progress)
        ->  true
        ;   Progress = []
        )
    ;   Reply = [error, memory]
    ).

%!  close_session(+Id, +How, -Reply) is det.
%
%   End the session, even in the middle of a request. If How is `wait`, the
%   next settle/1 waits for it.

close_session(Id, How, [ok, []]) :-
    retract(session(Id, Thread, _)),
    stop_thread(Thread),
    (   How == wait
    ->  assertz(ending(Thread))
    ;   thread_detach(Thread)
    ).

%!  settle(-Reply) is det.
%
%   Return when the memory of the closed sessions is free.

settle([ok, []]) :-
    forall(retract(ending(Thread)),
           ( thread_join(Thread, _), garbage_collect_clauses, garbage_collect_atoms )),
    trim_stacks.

%!  at_close(:Goal) is det.
%
%   Call Goal when this thread's session ends, before any earlier such goal.

at_close(Goal) :-
    asserta(closing(Goal)).

%!  progress(+Done, +Total) is det.
%
%   Let those who wait know how far the request has come.

progress(Done, Total) :-
    thread_self(Me),
    retractall(reached(Me, _)),
    (   Done < Total
    ->  assertz(reached(Me, [Done, Total]))
    ;   true
    ).

%!  lasting_trie(-Trie) is det.
%
%   Trie is new, and is destroyed when this thread's session ends.

lasting_trie(Trie) :-
    trie_new(Trie),
    at_close(trie_destroy(Trie)).

%!  check_room(+Trie) is det.
%
%   A trie does not count towards the stack limit, so give it as much again.
%   Call this for each new key.

check_room(Trie) :-
    trie_property(Trie, value_count(Keys)),
    (   Keys /\ 1023 =:= 0,
        current_prolog_flag(stack_limit, Bytes),
        current_prolog_flag(mutbl_threads, Threads),
        Keys * Threads > Bytes // 150
    ->  resource_error(memory)
    ;   true
    ).

%!  in_turn(:First, :Second, -Answer, +State0, -State) is det.
%
%   Two requests in one message. Answer is that of the Second.

in_turn(First, Second, Answer, State0, State) :-
    once(call(First, _, State0, State1)),
    call(Second, Answer, State1, State).

%!  add_clauses(+Module, +Text, -Answer, +State0, -State) is det.
%
%   The request to add the clauses in Text to Module.

add_clauses(Module, Text, [], State, State) :-
    setup_call_cleanup(open_string(Text, In),
                       read_clauses(In, Module),
                       close(In)).

read_clauses(In, Module) :-
    read_term(In, Clause, [module(session)]),
    (   Clause == end_of_file
    ->  true
    ;   assertz(Module:Clause),
        read_clauses(In, Module)
    ).
