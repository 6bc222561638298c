:- encoding(utf8).
:- module(loader, []).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(compiler).
:- use_module(facts).
:- use_module(operators).

/** <module> Consulting templates and facts in plain Prolog

Prolog offers each term that it reads from a file to term_expansion/2, and
loads what that gives instead. Once the module user has imported lite.pl,
a template gives its three clauses, and a tag goes to the facts in facts.pl.
Everything else stays in user, where the learner finds it.
*/

%!  expansion(+Term, -Expanded) is semidet.
%
%   The template itself stays as a fact, by which its rules are printed.

expansion(begin_of_file, _) :-
    prolog_load_context(source, File),
    flag(File, _, 0),
    fail.
expansion(Term, [(:- multifile([(#)/2, pos/1, neg/1, app/1])), Template|Clauses]) :-
    is_template(Term),
    named(Term, Template),
    template_clauses(Template, Clauses),
    check_new(Template).
expansion(wd(P, Written), wd(P, Word)) :-
    corpus_value(P, Written, Word).
expansion(tag(P, Written), (:- loader:set_tag(P, Tag))) :-
    corpus_value(P, Written, Tag).
expansion(tag(Tag0, Truth0, P), (:- loader:set_tag(Tag, Truth, P))) :-
    corpus_value(P, Tag0, Tag),
    corpus_value(P, Truth0, Truth).
expansion((:- Declaration), Directives) :-
    without_tags(Declaration, Directives).

is_template(Term) :-
    member(Form, [_ # _, _ <- _, _:_ > _]),
    subsumes_term(Form, Term),
    !.

%   A template without a name is t1, t2 and so on, by its place in the file.

named(Term, Template) :-
    prolog_load_context(source, File),
    flag(File, Earlier, Earlier + 1),
    (   Term = (_ # _)
    ->  Template = Term
    ;   Place is Earlier + 1,
        atom_concat(t, Place, Name),
        prolog_load_context(variable_names, Bindings),
        term_variables(Bindings, Variables),
        Rule =.. [Name|Variables],
        Template = (Rule # Term)
    ).

check_new(Rule # _) :-
    (   clause(user:(Rule # _), true)
    ->  functor(Rule, Name, _),
        throw(error(cannot_compile('a second template of this name', Name), _))
    ;   true
    ).

%   The facts of a corpus stand token by token, and not predicate by predicate.

corpus_value(P, Written, Value) :-
    integer(P),
    style_check(-discontiguous),
    (   number(Written)
    ->  feature_value(wd, Written, Value)
    ;   Value = Written
    ).

%   A position has one tag, so consulting the facts again starts afresh.

:- public set_tag/2, set_tag/3.

set_tag(P, Tag) :-
    retractall(tag(P, _)),
    assertz(tag(P, Tag)).

set_tag(Tag, Truth, P) :-
    retractall(tag(_, _, P)),
    assertz(tag(Tag, Truth, P)).

%   A file that declared tag/2 or tag/3 would hide those of facts.pl.

without_tags(Declaration, Directives) :-
    Declaration =.. [Kind, Listed],
    memberchk(Kind, [dynamic, discontiguous, multifile]),
    ground(Listed),
    comma_list(Listed, Parts),
    flatten(Parts, Predicates),
    subtract(Predicates, [tag/2, tag/3], Others),
    Others \== Predicates,
    Rest =.. [Kind, Others],
    Directives = [(:- Rest)].

learns_in_user :-
    prolog_load_context(module, user),
    current_predicate(user:tbl/1),
    predicate_property(user:tbl(_), imported_from(lite)).

:- multifile user:message_hook/3, user:term_expansion/2.

%   In a template without a name, a variable may well occur only once.

user:message_hook(singletons(Term, _), warning, _) :-
    learns_in_user,
    is_template(Term).

user:term_expansion(Term, Expanded) :-
    nonvar(Term),
    learns_in_user,
    once(expansion(Term, Expanded)).
