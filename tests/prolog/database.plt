:- encoding(utf8).
:- use_module('../../prolog/database').

:- begin_tests(database).

all_messages(Module, Text, Messages) :-
    gensym(query, Number),
    database:open_query(Module, Number, goal(Text), _),
    until_end(Number, Messages),
    database:close_query(Number, _).

until_end(Number, Messages) :-
    database:messages(Number, Some),
    (   ( memberchk([end, _], Some) ; memberchk([error, _], Some) )
    ->  Messages = Some
    ;   until_end(Number, Rest),
        append(Some, Rest, Messages)
    ).

test(new_tags_replace_the_old, Messages == [[answer, [['P', 2]]], [end, []]]) :-
    set_tags(one, [[a], [b]], [a, a], _),
    set_tags(one, [[b], [a, c]], [a, a], _),
    all_messages(one, "tag(a, a, P), tag(P, c)", Messages).

test(a_module_has_only_its_own_facts, Messages == [[error, 'Unknown procedure wd/2']]) :-
    set_column(two, wd, [the], wd),
    all_messages(three, "wd(_, _)", Messages).

test(a_built_in_keeps_its_name, Predicate == has_length) :-
    set_column(four, length, ['1'], Predicate).

:- end_tests(database).
