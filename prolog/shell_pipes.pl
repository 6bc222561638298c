:- encoding(utf8).
:- module(shell_pipes,
          [ open_pipes/0,
            has_pipes/0,
            ask/4                       % +Command, +Argument, -Text, -Answer
          ]).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module(operators).

/** <module> The two pipes between `mutbl shell` and its Python

A request is a number and a line of text. Its reply has the same number, some
text to print and a term. The other end is mutbl/tools/shell.py.
*/

%!  open_pipes is det.
%
%   Open the pipes that the command line names.

open_pipes :-
    current_prolog_flag(argv, Arguments),
    once(append(_, [Requests, Replies], Arguments)),
    open(Requests, write, _, [alias(mutbl_requests)]),
    open(Replies, read, _, [alias(mutbl_replies), encoding(utf8), bom(false)]).

%!  has_pipes is semidet.
%
%   This Prolog is a shell, and has not merely loaded its files.

has_pipes :-
    is_stream(mutbl_replies).

%!  ask(+Command, +Argument, -Text, -Answer) is semidet.
%
%   Python replies with Text and Answer, or with a Message that is raised as
%   mutbl(Message).

ask(Command, Argument, Text, Answer) :-
    flag(mutbl_request, Number, Number + 1),
    format(codes(Codes), "~w ~w", [Command, Argument]),
    flush_output,
    sig_atomic(( format(mutbl_requests, "~w~n", [[Number|Codes]]),
                 flush_output(mutbl_requests)
               )),
    reply(Number, Reply),
    (   Reply = error(Message)
    ->  throw(mutbl(Message))
    ;   Reply = ok(Text, Answer)
    ).

%   Ctrl-C may have left a reply to an earlier request, or the rest of one.

reply(Number, Reply) :-
    read_line_to_string(mutbl_replies, Line),
    format(string(Start), "reply ~d ", [Number]),
    (   Line == end_of_file
    ->  halt(1)
    ;   string_concat(Start, Text, Line)
    ->  term_string(Reply, Text, [module(shell_pipes)])
    ;   reply(Number, Reply)
    ).

:- multifile prolog:message//1.

prolog:message(mutbl(Message)) -->
    [ '~w'-[Message] ].
prolog:message(unhandled_exception(mutbl(Message))) -->
    [ '~w'-[Message] ].
