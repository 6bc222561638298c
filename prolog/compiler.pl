:- encoding(utf8).
:- module(compiler,
          [ template_clauses/2,         % +Template, -Clauses
            feature_value/3             % +Feature, +Written, -Value
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(prolog_code)).
:- use_module(operators).

/** <module> From a template to its pos/1, neg/1 and app/1 clauses

The body of a clause is a list of goals, so a DCG can describe it. Every
clause first finds a position P by its tag, and then tests the conditions
around P. The template's variables are the clauses' own: called with them
unbound, pos/1 finds rules, and called with them bound, neg/1 tests one.

This is the language of Lager's paper, with ranges of offsets and `_` for
any old tag. mutbl/engine/lite_clauses.py writes the same clauses, and also
those for the rest of the language.
*/

%!  template_clauses(+Template, -Clauses) is det.
%
%   Clauses are the three clauses of Template, which is `Rule # Head` or
%   `Rule # Head <- Conditions`.
%
%   @error cannot_compile(What, Part) for anything outside the language.

template_clauses(Rule # Statement, Clauses) :-
    statement_parts(Statement, Head, Body),
    head_change(Head, Rule, Change),
    maplist(condition, Body, Conditions),
    check_name(Rule, Change, Conditions),
    maplist(body_clause,
            [pos(Rule), neg(Rule), app(Rule)],
            [pos(Change, Conditions), neg(Change, Conditions), app(Change, Conditions)],
            Clauses).

body_clause(Head, Nonterminal, (Head :- Body)) :-
    phrase(Nonterminal, Goals),
    comma_list(Body, Goals).


                 /*******************************
                 *          THE CLAUSES         *
                 *******************************/

%   A change is one(Old)>New or any(Old)>New, and a condition is
%   at(Feature, Value, Offsets).

pos(From>New, Conditions) -->
    { arg(1, From, Old) },
    [ confused(Old, New), tag(Old, New, P) ],
    tests(Conditions, P).

%   A word is rarer than a tag, so neg/1 looks from a word where it can.

neg(From>New, Conditions) -->
    (   { select(at(wd, Word, Offsets), Conditions, Others) }
    ->  [ wd(Q, Word) ],
        step(Offsets, -, Q, P)
    ;   { Others = Conditions }
    ),
    { arg(1, From, Old) },
    changeable(From>New, Old, P),
    tests(Others, P).

app(From>New, Conditions) -->
    { phrase(( changeable(From>New, _, P), tests_once(Conditions, P) ), Goals),
      comma_list(Fires, Goals)
    },
    [ forall(Fires, retag(P, New)) ].

changeable(one(Old)>_, Truth, P) -->
    [ tag(Old, Truth, P) ].
changeable(any(Old)>New, Truth, P) -->
    [ tag(Old, Truth, P), Old \== New ].

tests_once([], _) -->
    !.
tests_once(Conditions, P) -->
    { phrase(tests(Conditions, P), Goals),
      comma_list(Holds, Goals)
    },
    [ once(Holds) ].

tests([], _) -->
    [].
tests([at(Feature, Value, Offsets)|Conditions], P) -->
    step(Offsets, +, P, Q),
    { Fact =.. [Feature, Q, Value] },
    [ Fact ],
    tests(Conditions, P).

%!  step(+Offsets, +Sign, ?From, ?To)// is det.
%
%   The goals by which To is From plus, or minus, one of the Offsets.

step([0], _, P, P) -->
    !.
step([Offset], Sign, From, To) -->
    !,
    { Shift =.. [Sign, Offset],
      Distance is abs(Offset)
    },
    (   { Shift < 0 }
    ->  [ To is From - Distance ]
    ;   [ To is From + Distance ]
    ).
step(Offsets, Sign, From, To) -->
    { Sum =.. [Sign, From, Offset] },
    [ member(Offset, Offsets), To is Sum ].


                 /*******************************
                 *     READING THE TEMPLATE     *
                 *******************************/

statement_parts(Statement, Head, Body) :-
    (   subsumes_term(_ <- _, Statement)
    ->  Statement = (Head <- Conjunction),
        phrase(conjuncts(Conjunction), Body)
    ;   Head = Statement,
        Body = []
    ).

conjuncts(Conjunction) -->
    (   { subsumes_term(_ & _, Conjunction) }
    ->  { Conjunction = (First & Others) },
        conjuncts(First),
        conjuncts(Others)
    ;   [ Conjunction ]
    ).

%   An old tag that the name does not list is `_`, which stands for any.

head_change(Head, _, _) :-
    \+ subsumes_term(tag:_>_, Head),
    refuse('a head other than tag:Old>New', Head).
head_change(tag:Old>New, _, _) :-
    member(Tag, [Old, New]),
    ( Tag == 0 ; Tag == 1 ),
    refuse('a bare 0 or 1, which is for sets of tags', tag:Old>New).
head_change(tag:Old0>New0, Rule, From>New) :-
    feature_value(tag, Old0, Old),
    feature_value(tag, New0, New),
    (   var(Old),
        free_of_var(Old, Rule)
    ->  From = any(Old)
    ;   From = one(Old)
    ).

condition(Condition, at(Feature, Value, Offsets)) :-
    subsumes_term(_:_@[_|_], Condition),
    Condition = (Feature:Written@Ranges),
    atom(Feature),
    is_list(Ranges),
    !,
    (   current_predicate(system:Feature/2)
    ->  refuse('a feature with the name of a built-in predicate', Feature)
    ;   feature_value(Feature, Written, Value)
    ),
    maplist(range_offsets, Ranges, Lists),
    append(Lists, All),
    list_to_set(All, Offsets).
condition(Condition, _) :-
    other_form(Form, What),
    subsumes_term(Form, Condition),
    refuse(What, Condition).
condition(Condition, _) :-
    compound(Condition),
    compound_name_arity(Condition, subsets, _),
    refuse('subsets(...)', Condition).
condition(Condition, _) :-
    refuse('a condition other than Feature:Value@Offsets', Condition).

other_form(_ where _, where).
other_form(_ until _, 'a barrier').
other_form(\+ _, 'a negation').
other_form(same(_) @ _, 'same(...)').
other_form(_ ~ _ @ _, 'a regular expression').
other_form(_/_ @ _, 'an attribute').
other_form(unique(_), 'unique(...)').
other_form(_ >= _ @ _, 'a comparison').
other_form(_ >=- _ @ _, 'a comparison').
other_form(_ < _ @ _, 'a comparison').

range_offsets(Range, Offsets) :-
    (   ground(Range),
        range_ends(Range, First, Last),
        integer(First),
        integer(Last)
    ->  offsets_between(First, Last, Offsets)
    ;   member(End, [start, end]),
        sub_var(End, Range)
    ->  refuse('a range to an end of the sentence', Range)
    ;   refuse('an offset that is no whole number', Range)
    ).

range_ends(First..Last, First, Last).
range_ends(First..-Distance, First, Last) :-
    integer(Distance),
    Last is -Distance.
range_ends(+Offset, Offset, Offset).
range_ends(Offset, Offset, Offset).

offsets_between(First, Last, Offsets) :-
    (   First =< Last
    ->  numlist(First, Last, Offsets)
    ;   numlist(Last, First, Ascending),
        reverse(Ascending, Offsets)
    ).

%!  feature_value(+Feature, +Written, -Value) is det.
%
%   Words and tags are text, even if they are written as numbers.

feature_value(Feature, Written, Value) :-
    (   subsumes_term({_}, Written)
    ->  refuse('a set of values', Written)
    ;   compound(Written)
    ->  refuse('a value that is a compound term', Written)
    ;   number(Written),
        memberchk(Feature, [wd, tag])
    ->  atom_string(Value, Written)
    ;   Value = Written
    ).

%   A rule is known by its name alone, which must therefore hold all of it.

check_name(Rule, From>New, Conditions) :-
    (   From = one(Old)
    ->  term_variables(Old-New-Conditions, Variables)
    ;   term_variables(New-Conditions, Variables)
    ),
    (   callable(Rule),
        Rule =.. [_|Listed],
        msort(Listed, Sorted),
        msort(Variables, Expected),
        Sorted == Expected
    ->  true
    ;   refuse('a name that does not list each variable once', Rule)
    ).

refuse(What, Part) :-
    throw(error(cannot_compile(What, Part), _)).

:- multifile prolog:error_message//1.

prolog:error_message(cannot_compile(What, Part)) -->
    [ 'The Prolog compiler cannot compile ~w: ~p'-[What, Part] ].
