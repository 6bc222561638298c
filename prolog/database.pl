:- encoding(utf8).
:- module(database,
          [ set_column/4,               % +Module, +Name, +Values, -Predicate
            set_tags/4                  % +Module, +Sets, +Truths, -Reply
          ]).
:- use_module(library(apply)).
:- use_module(library(gensym)).
:- use_module(library(lists)).
:- use_module(library(prolog_stream)).
:- use_module(user_features).

/** <module> A learner's corpus as facts, for the user's own goals

Each learner has two modules. One holds the facts, and the other imports them
and holds what the user consults. So no learner sees another's, and a program
cannot redefine the corpus by accident.

Each query has a thread, which puts its answers in a short queue for Python to
fetch. To stop the thread stops the query, and harms nothing else.

Python calls these predicates directly. The last argument is the reply.
*/

:- public has_objective/2, close_database/2.
:- public open_query/4, messages/2, close_query/2, stream_write/2, stream_close/1.

:- dynamic facts/2.                     % Module, Head
:- dynamic query/4.                     % Number, Module, Thread, Queue
:- thread_local answers/1.              % Queue

%!  set_column(+Module, +Name, +Values, -Predicate) is det.
%
%   Predicate(P, Value) is true for the value at each position, from 1.
%   Predicate is Name, unless Prolog has a built-in of that name.

set_column(Module, Name, Values, Predicate) :-
    (   current_predicate(system:Name/2)
    ->  atom_concat(has_, Name, Predicate)
    ;   Predicate = Name
    ),
    Fact =.. [Predicate, P, Value],
    set_facts(Module, Fact, nth1(P, Values, Value)).

%!  set_tags(+Module, +Sets, +Truths, -Reply) is det.
%
%   Each position has the tags of its list in Sets, and should have its Truth.

set_tags(Module, Sets, Truths, []) :-
    compound_name_arguments(Column, truths, Truths),
    Tagged = ( nth1(P, Sets, Set), member(Tag, Set) ),
    set_facts(Module, tag(P, Tag), Tagged),
    set_facts(Module, tag(Tag, Truth, P), ( Tagged, arg(P, Column, Truth) )).

set_facts(Module, Fact, Goal) :-
    atom_concat(Module, '_facts', Home),
    (   \+ facts(Module, Home:Fact)
    ->  functor(Fact, Name, Arity),
        dynamic(Home:Name/Arity),
        Home:export(Name/Arity),
        Module:import(Home:Name/Arity),
        assertz(facts(Module, Home:Fact))
    ;   retractall(Home:Fact)
    ),
    forall(Goal, assertz(Home:Fact)).

%!  has_objective(+Module, -Reply) is det.

has_objective(Module, Reply) :-
    (   current_predicate(Module:objective/3),
        predicate_property(Module:objective(_, _, _), number_of_clauses(Count)),
        Count > 0
    ->  Reply = true
    ;   Reply = false
    ).

%!  close_database(+Module, -Reply) is det.

close_database(Module, []) :-
    forall(query(Number, Module, _, _), close_query(Number, _)),
    forall(retract(facts(Module, Fact)), retractall(Fact)).

%!  open_query(+Module, +Number, +Task, -Reply) is det.
%
%   Begin Task, which is goal(Text) or consult(File, Text).

open_query(Module, Number, Task, []) :-
    message_queue_create(Queue, [max_size(256)]),
    thread_create(query_thread(Task, Module, Queue), Thread, [detached(true)]),
    assertz(query(Number, Module, Thread, Queue)).

%!  messages(+Number, -Messages) is det.
%
%   Wait a moment for the query, and take what it has sent: [answer, Bindings],
%   [output, Text], [error, Text] or [end, []].

messages(Number, Messages) :-
    (   query(Number, _, Thread, Queue)
    ->  (   is_thread(Thread)
        ->  Otherwise = []
        ;   Otherwise = [[error, 'the goal was aborted']]
        ),
        (   thread_get_message(Queue, First, [timeout(0.02)])
        ->  message_queue_property(Queue, size(Size)),
            length(Others, Size),
            maplist(thread_get_message(Queue), Others),
            Messages = [First|Others]
        ;   Messages = Otherwise
        )
    ;   Messages = [[error, 'the learner was closed before the query had ended']]
    ).

%!  close_query(+Number, -Reply) is det.
%
%   Stop the query. No catch/3 in its goal can hold up an abort.

close_query(Number, []) :-
    forall(retract(query(Number, _, Thread, Queue)),
           ( catch(thread_signal(Thread, abort), error(_, _), true),
             message_queue_destroy(Queue)
           )).

:- multifile user:message_hook/3.

user:message_hook(abnormal_thread_completion(Goal, _), _, _) :-
    strip_module(Goal, _, query_thread(_, _, _)).

query_thread(Task, Module, Queue) :-
    assertz(answers(Queue)),
    setup_call_cleanup(
        ( open_prolog_stream(database, write, Out, []), set_output(Out) ),
        catch(carry_out(Task, Module), Error, send_error(Error)),
        close(Out, [force(true)])).

carry_out(consult(File, Text), Module) :-
    gensym(consulted_, Id),
    load_program(Module, Id, File, Text),
    send([end, []]).
carry_out(goal(Text), Module) :-
    forbid_halt(Module),
    read_goal(Text, Module, Goal, Bindings),
    transaction(solve(Module:Goal, Bindings, Last)),
    forall(member(Answer, Last), send(Answer)),
    send([end, []]).

%   In a transaction, the goal sees the tags as they were when it began. An
%   answer that is known to be the Last is sent afterwards, so that whoever
%   has it also sees what the goal has asserted.

solve(Goal, Bindings, Last) :-
    (   call_cleanup(Goal, IsLast = true),
        convlist(binding, Bindings, Values),
        (   IsLast == true
        ->  Last = [[answer, Values]]
        ;   send([answer, Values]),
            fail
        )
    ->  true
    ;   Last = []
    ).

%   The full stop may be left out, but nothing may follow it.

read_goal(Text, Module, Goal, Bindings) :-
    string_concat(Text, "\n.", Ended),
    open_string(Ended, In),
    read_term(In, Goal, [module(Module), variable_names(Bindings)]),
    (   catch(read_term(In, Next, [module(Module)]), error(syntax_error(_), _), fail),
        Next \== end_of_file
    ->  throw(message('a query is one goal; join its parts with commas'))
    ;   true
    ).

binding(Name = Term, [Name, Value]) :-
    \+ sub_atom(Name, 0, _, _, '_'),
    value(Term, Value).

value(Term, Value) :-
    (   var(Term)
    ->  Value = [unbound, []]
    ;   is_list(Term)
    ->  maplist(value, Term, Values),
        Value = [list, Values]
    ;   integer(Term), abs(Term) < 1 << 30
    ->  Value = Term
    ;   integer(Term)
    ->  format(atom(Digits), '~d', [Term]),
        Value = [integer, Digits]
    ;   float(Term)
    ->  format(atom(Digits), '~17e', [Term]),
        Value = [float, Digits]
    ;   ( atom(Term) ; string(Term) )
    ->  format(atom(Value), '~w', [Term])
    ;   format(atom(Value), '~q', [Term])
    ).

send_error(Error) :-
    (   memberchk(Error, ['$aborted', unwind(abort)])
    ->  true
    ;   Error = error(resource_error(_), _)
    ->  send([error, 'the goal ran out of memory; does it recurse for ever?'])
    ;   Error = error(syntax_error(What), _)
    ->  error_line(error(syntax_error(What), _), Text),
        send([error, Text])
    ;   error_line(Error, Text),
        send([error, Text])
    ).

send(Message) :-
    flush_output,
    answers(Queue),
    thread_send_message(Queue, Message).

%!  stream_write(+Stream, +Data) is det.
%!  stream_close(+Stream) is det.
%
%   What a goal writes goes to Python, so that a notebook shows it.

stream_write(_, Data) :-
    answers(Queue),
    atom_string(Text, Data),
    thread_send_message(Queue, [output, Text]).

stream_close(_).
