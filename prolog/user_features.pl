:- encoding(utf8).
:- module(user_features,
          [ load_program/4,             % +Module, +Id, +File, +Program
            forbid_halt/1,              % +Module
            error_line/2                % +Error, -Text
          ]).
:- use_module(library(error)).
:- use_module(library(gensym)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(occurs)).
:- use_module(session).

/** <module> Features and objectives that the user has written in Prolog

The one place where a user's code is loaded. It goes into a module of its
own, and is gone when its session ends. user_values.pl works out the features.
*/

:- public defined/5, load_objective/5.

:- thread_local loading/0, problem/1.

%!  defined(+File, +Program, -Predicates, +State0, -State) is det.
%
%   The request for [Name, Arity] of each predicate that Program defines.
%   Program is the text of File.

defined(File, Program, Predicates, State, State) :-
    in_temporary_module(
        Module,
        true,
        user_features:with_program(Module, File, Program, predicates(Module, Predicates))).

predicates(Module, Predicates) :-
    findall([Name, Arity],
            ( current_predicate(Module:Name/Arity),
              functor(Head, Name, Arity),
              \+ predicate_property(Module:Head, imported_from(_))
            ),
            Predicates).

%!  load_objective(+File, +Program, -Module, +State0, -State) is det.
%
%   The request to load Program into a new Module, for this session to use.

load_objective(File, Program, Module, State, State) :-
    gensym(user_objective_, Module),
    at_close(unload_file(Module)),
    load_program(Module, File, Program).

%!  error_line(+Error, -Text) is det.
%
%   Prolog's own message would name our modules, and take several lines.

error_line(error(existence_error(procedure, _:Predicate), _), Text) :-
    !,
    format(atom(Text), 'Unknown procedure ~q', [Predicate]).
error_line(error(permission_error(_, imported_procedure, _:Predicate), _), Text) :-
    !,
    format(atom(Text), '~q is taken; give your predicate another name', [Predicate]).
error_line(error(permission_error(call, procedure, halt), _), Text) :-
    !,
    Text = 'halt cannot be used inside mutbl'.
error_line(error(permission_error(change, shared_module, Module), _), Text) :-
    !,
    format(atom(Text),
           'the module ~q belongs to mutbl or to Prolog, and cannot be changed',
           [Module]).
error_line(Error, Text) :-
    session:error_message(Error, Lines),
    normalize_space(atom(Text), Lines).

%   Unloading also takes back any clause that Program gave the module user.

with_program(Module, File, Program, Goal) :-
    call_cleanup(( load_program(Module, File, Program), once(Goal) ),
                 unload_file(Module)).

load_program(Module, File, Program) :-
    load_program(Module, Module, File, Program).

%!  load_program(+Module, +Id, +File, +Program) is det.
%
%   Load Program, the text of File, into Module. unload_file/1 knows it as Id.
%   load_files/2 prints an error and goes on, so catch the messages.

load_program(Module, Id, File, Program) :-
    forbid_halt(Module),
    setup_call_cleanup(
        ( open_program(File, Program, In), assertz(loading) ),
        load_files(Module:Id, [stream(In), silent(true)]),
        ( close(In), retractall(loading) )),
    (   retract(problem(Place-Text))
    ->  ignore(Place = File:1),
        Place = Where:Line,
        format(atom(Message), '~w:~w: ~w', [Where, Line, Text]),
        throw(message(Message))
    ;   true
    ).

%!  forbid_halt(+Module) is det.
%
%   Prolog cannot be started again in this process, so in Module halt is an error.

forbid_halt(Module) :-
    forall(( member(Halt, [halt, halt(_)]),
             \+ predicate_property(Module:Halt, dynamic)
           ),
           ( redefine_system_predicate(Module:Halt),
             assertz(Module:(Halt :- throw(error(permission_error(call, procedure, halt), _))))
           )).

%   The files that Program includes or loads are sought beside the stream's
%   file, and are read as UTF-8 whatever the locale. An included file takes
%   the encoding of the stream, which is Latin-1 without a wider character.

open_program(File, Program, In) :-
    set_prolog_flag(encoding, utf8),
    string_concat(Program, "\n% \x100\\n", Wide),
    open_string(Wide, In),
    prolog_to_os_filename(Path, File),
    set_stream(In, file_name(Path)).

%   Prolog loads a file that is no module into just one module at a time. If
%   another session has it, this one loads a copy under a name of its own.

:- multifile user:prolog_load_file/2.

user:prolog_load_file(Module:File, Options) :-
    loading,
    \+ shared_module(Module),
    absolute_file_name(File, Path, [file_type(prolog), access(read), file_errors(fail)]),
    \+ source_file_property(Path, module(_)),
    source_file_property(Path, load_context(Other, _, _)),
    Other \== Module,
    atomic_list_concat([Path, Module], @, Copy),
    (   memberchk(if(not_loaded), Options),
        source_file_property(Copy, load_count(_))
    ->  true
    ;   setup_call_cleanup(open(Path, read, In),
                           load_files(Module:Copy, [stream(In), silent(true)]),
                           close(In))
    ).

%   All sessions share the learner's modules and Prolog's libraries, so a
%   user's clause or directive that changed one would change later runs.

:- multifile system:term_expansion/2.

system:term_expansion(Term, _) :-
    loading,
    prolog_load_context(module, Source),
    \+ shared_module(Source),
    changed_module(Term, Module),
    shared_module(Module),
    permission_error(change, shared_module, Module).

changed_module((:- module(Module, _)), Module) :-
    !,
    own_module(Module).
changed_module((:- Directive), Module) :-
    !,
    sub_term(Term, Directive),
    subsumes_term(_:_, Term),
    Term = Module:_,
    own_module(Module).
changed_module((Head :- _), Module) :-
    !,
    changed_module(Head, Module).
changed_module((Head --> _), Module) :-
    !,
    changed_module(Head, Module).
changed_module(Module:Head, Module) :-
    \+ predicate_property(Module:Head, multifile).

shared_module(Module) :-
    (   own_module(Module)
    ->  true
    ;   atom(Module),
        module_property(Module, class(Class)),
        memberchk(Class, [library, system])
    ).

%   One of ours may not have been loaded yet, so look for its file.

own_module(Module) :-
    atom(Module),
    module_property(user_features, file(ThisFile)),
    file_directory_name(ThisFile, Folder),
    atomic_list_concat([Folder, /, Module, '.pl'], File),
    exists_file(File).

:- multifile user:message_hook/3.

user:message_hook(Term, Kind, _) :-
    loading,
    memberchk(Kind, [error, warning]),
    (   Kind == error
    ->  problem_place(Term, Place, Bare),
        error_line(Bare, Text),
        assertz(problem(Place-Text))
    ;   true
    ).

problem_place(error(syntax_error(What), file(File, Line, _, _)), File:Line,
              error(syntax_error(What), _)) :-
    !.
problem_place(Term, Place, Term) :-
    ignore(( source_location(File, Line), Place = File:Line )).
