:- encoding(utf8).
:- module(user_values, []).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(user_features).

/** <module> The values of the user's features, which may read the tags

The program stands in a module of its own for as long as the session lasts,
beside a fact for each cell of the corpus. The true tags never come here.

No analysis of the clauses could tell which features read the current tags,
since a goal may be built while the program runs. So tag/2 itself notes
each token that it is asked about. A value can change only if the tag of
such a token does, provided that the program remembers nothing from one
call to the next. Its tables are therefore emptied, and any other memory
is refused.

The state of the session is the module.
*/

:- public new_module/3, in_module/2, load/7, fixed_values/4, set_tags/4, changed_values/5.
:- public current_tag/2.

:- thread_local token/1.                % Position
:- thread_local tagged/2.               % Position, Tag
:- thread_local has_tags/0.
:- thread_local told/3.                 % Position, Feature, Values

%!  new_module(-Answer, +State0, -State) is det.
%
%   The first request. The module is gone when the session ends, and so is
%   any clause that the program gave the module user.

new_module([], _, within(user_values:in_module(Module), Module)).

in_module(Module, Session) :-
    in_temporary_module(Module, true, call_cleanup(Session, unload_file(Module))).

%!  load(+File, +Program, +Positions, +Columns, -Answer, +Module, -Module) is det.
%
%   The request to load the corpus, and then Program, which is the text of
%   File. Columns are Predicate-Cells pairs. If a column or the program has
%   taken the name tag/2, it keeps it.

load(File, Program, Positions, Columns, [], Module, Module) :-
    forall(member(P, Positions), assertz(token(P))),
    maplist(add_column(Module, Positions), Columns),
    load_program(Module, Module, File, Program),
    (   predicate_property(Module:tag(_, _), defined)
    ->  true
    ;   assertz(Module:(tag(Q, Tag) :- user_values:current_tag(Q, Tag)))
    ).

add_column(Module, Positions, Name-Cells) :-
    (   current_predicate(system:Name/2)
    ->  true
    ;   maplist(add_cell(Module, Name), Positions, Cells)
    ).

add_cell(Module, Name, P, Cell) :-
    Fact =.. [Name, P, Cell],
    assertz(Module:Fact).

%!  current_tag(?Position, ?Tag) is nondet.
%
%   This is the user's tag/2. The global variable has the first and the
%   last position that it was asked about, or else it is []. Another thread
%   or an engine has no tokens, and must not conclude that there are no tags.

current_tag(P, Tag) :-
    (   token(_)
    ->  true
    ;   permission_error(call, tags_in_another_thread, tag/2)
    ),
    token(P),
    nb_getval('$tags_read', Read),
    (   Read = [First0, Last0]
    ->  First is min(P, First0),
        Last is max(P, Last0),
        nb_setval('$tags_read', [First, Last])
    ;   nb_setval('$tags_read', [P, P])
    ),
    (   has_tags
    ->  tagged(P, Tag)
    ;   throw(no_tags_yet)
    ).

%   Read is the stretch of positions whose tags Goal asks about.

watch(Goal, Read) :-
    nb_setval('$tags_read', []),
    catch(Goal, no_tags_yet, true),
    nb_getval('$tags_read', Read),
    (   Read == []
    ->  true
    ;   abolish_all_tables
    ).

%!  fixed_values(+Name, -Answer, +Module, -Module) is det.
%
%   The request for a feature's values before there are any tags: a list of
%   atoms for each token. Answer is `live` if it asks for a tag anywhere.

fixed_values(Name, Answer, Module, Module) :-
    findall(P, token(P), Positions),
    memory(Module, Before),
    naming(Name, watch(maplist(cell_values(Module:Name), Positions, Cells), Read)),
    (   Read == []
    ->  Answer = Cells
    ;   check_memory(Module:Name, Before),
        Answer = live
    ).

%!  set_tags(+Pairs, -Answer, +Module, -Module) is det.
%
%   The request to give each Position its list of Tags, for Position-Tags in Pairs.

set_tags(Pairs, [], Module, Module) :-
    retractall(has_tags),
    assertz(has_tags),
    forall(member(P-Tags, Pairs),
           ( retractall(tagged(P, _)),
             forall(member(Tag, Tags), assertz(tagged(P, Tag)))
           )).

%!  changed_values(+Name, +Sentences, -Answer, +Module, -Module) is det.
%
%   The request to work a feature out again in Sentences, each First-Last.
%   Answer has [Read, Changes] for each. Changes has [Place|Values] for each
%   token, counted from 0 in its sentence, whose values Python does not know.

changed_values(Name, Sentences, Answer, Module, Module) :-
    memory(Module, Before),
    naming(Name, maplist(sentence_values(Module:Name), Sentences, Answer)),
    check_memory(Module:Name, Before).

sentence_values(Feature, First-Last, [Read, Changes]) :-
    watch(findall([Place|Values],
                  ( between(First, Last, P),
                    new_values(Feature, P, Values),
                    Place is P - First
                  ),
                  Changes),
          Read).

new_values(Module:Name, P, Values) :-
    cell_values(Module:Name, P, Values),
    (   told(P, Name, Old)
    ->  Old \== Values,
        retractall(told(P, Name, _))
    ;   Values \== []
    ),
    assertz(told(P, Name, Values)).

cell_values(Feature, P, Atoms) :-
    findall(Atom,
            ( call(Feature, P, Value),
              must_be(ground, Value),
              format(atom(Atom), '~w', [Value])
            ),
            Found),
    sort(Found, Atoms).

%   What a program could remember: its clauses, records and global variables.
%   The keys of Prolog and its libraries begin with a dollar sign.

memory(Module, Generation-Records-Variables) :-
    module_property(Module, last_modified_generation(Generation)),
    findall(Record, ( recorded(Key, _, Record), \+ system_key(Key) ), Records),
    findall(Key-Value,
            ( nb_current(Key, Value), Value \== [], \+ system_key(Key) ),
            Variables).

system_key(Key) :-
    atom(Key),
    sub_atom(Key, 0, _, _, '$').

check_memory(Module:Name, Before) :-
    memory(Module, After),
    (   After =@= Before
    ->  true
    ;   refuse(Name, 'it reads the tags, so what it asserts or keeps in a global \c
                      variable would go stale. Use :- table to remember answers')
    ).

naming(Name, Goal) :-
    catch(Goal, error(Formal, Context), feature_error(Name, error(Formal, Context))).

feature_error(_, error(resource_error(What), Context)) :-
    !,
    throw(error(resource_error(What), Context)).
feature_error(Name, Error) :-
    error_line(Error, Line),
    (   Error = error(existence_error(procedure, _), _)
    ->  Hint = '. A feature can call its own file, the columns other than the target, \c
               and tag(Position, Tag) for the current tags'
    ;   Hint = ''
    ),
    atom_concat(Line, Hint, Text),
    refuse(Name, Text).

refuse(Name, Text) :-
    format(atom(Message), 'in the feature ~q: ~w', [Name, Text]),
    throw(message(Message)).
