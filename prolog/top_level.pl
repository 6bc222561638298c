:- encoding(utf8).
:- module(top_level,
          [ errors/1,                   % -Count
            accuracy/1,                 % -Share
            candidates/1,               % +Count
            candidates/2,               % +Count, -Candidates
            score/3,                    % +Rule, -Pos, -Neg
            instances/1,                % +Rule
            instance/3,                 % +Rule, ?Position, ?Outcome
            step/0,
            step/1,                     % -Rule
            learn/0,
            apply/1,                    % +Rule
            undo/0,
            rules/0,
            rules/1,                    % -Rules
            save/1,                     % +File
            op(775, fy, \+)             % binds more tightly than &, as in a rule
          ]).
:- reexport(operators).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(terms)).
:- use_module(database).
:- use_module(printer).
:- use_module(shell_pipes).

/** <module> The top level of `mutbl shell`

This Prolog holds the corpus as facts, and the learner lives in the Python
that started it (mutbl/tools/shell.py). Each command here is a request to that
learner, through shell_pipes.pl.
*/

:- public start/0, interrupted/1.

:- dynamic sent_program/1.              % Text

%!  errors(-Count) is det.
%!  accuracy(-Share) is det.
%
%   Count tags are wrong now. Share of those in the --test corpus are right.

errors(Count) :-
    ask(errors, '', _, Count).

accuracy(Share) :-
    ask(accuracy, '', _, Share).

%!  candidates(+Count) is det.
%!  candidates(+Count, -Candidates) is det.
%
%   Print the best rules now, or list them as Rule-Pos-Neg.

candidates(Count) :-
    best(Count, Text, _),
    write(Text).

candidates(Count, Candidates) :-
    best(Count, _, Candidates).

best(Count, Text, Candidates) :-
    must_be(nonneg, Count),
    send_objective,
    ask(candidates, Count, Text, Candidates).

%!  score(+Rule, -Pos, -Neg) is det.
%
%   Rule would fix Pos tags, and break Neg. It is a term, or its text.

score(Rule, Pos, Neg) :-
    rule_text(Rule, Text),
    ask(score, Text, _, Pos-Neg).

%!  instances(+Rule) is det.
%!  instance(+Rule, ?Position, ?Outcome) is nondet.
%
%   Print the places where Rule applies, or visit them. Outcome is `fixed`,
%   `broken` or `neither`.

instances(Rule) :-
    rule_text(Rule, Text),
    ask(instances, Text, Lines, _),
    write(Lines).

instance(Rule, Position, Outcome) :-
    rule_text(Rule, Text),
    ask(instances, Text, _, Instances),
    member(Position-Outcome, Instances).

%!  step is semidet.
%!  step(-Rule) is semidet.
%!  learn is det.
%
%   Learn and apply the best rule, or all the rules that are good enough.

step :-
    step(_).

step(Rule) :-
    send_objective,
    change(step, '', [Learnt]),
    Rule = Learnt.

learn :-
    send_objective,
    change(learn, '', _).

%!  apply(+Rule) is det.
%!  undo is semidet.
%
%   Apply a rule of your own, or take the last rule back.

apply(Rule) :-
    rule_text(Rule, Text),
    change(apply, Text, _).

undo :-
    change(undo, '', [_]).

%!  rules is det.
%!  rules(-Rules) is det.
%
%   Print the rules so far, or list them.

rules :-
    ask(rules, '', Text, _),
    write(Text).

rules(Rules) :-
    ask(rules, '', _, Rules).

%!  save(+File) is det.
%
%   Write the model of the rules so far.

save(File) :-
    must_be(text, File),
    absolute_file_name(File, Path),
    ask(save, Path, _, _).

%!  start is det.
%
%   Set up the terminal, and fetch the corpus.

start :-
    open_pipes,
    forall(member(Stream, [user_input, user_output, user_error]),
           set_stream(Stream, encoding(utf8))),
    set_prolog_flag(answer_write_options, [quoted(true), portray(true), max_depth(40)]),
    set_prolog_flag(debug_on_error, false),
    ask(columns, '', _, Columns),
    forall(member(Name-Values, Columns), set_column(user, Name, Values, _)),
    fetch_tags.

%   Before each query, set our handler for Ctrl-C, since the top level puts its
%   own back whenever it starts again. If the query spells out a rule, keep the
%   names of its variables for rule_text/2.

:- multifile user:expand_query/4.

user:expand_query(Query, Expanded, Names, Names) :-
    has_pipes,
    on_signal(int, _, interrupted),
    once(( sub_term(Part, Query), subsumes_term(_:_>_, Part) )),
    b_setval(mutbl_names, Names),
    mapsubterms(attribute(Names), Query, Expanded).

%   Prolog takes feats.Case for a look-up in a dict, by the variable Case.

attribute(Names, Dotted, Column/Key) :-
    compound(Dotted),
    compound_name_arguments(Dotted, '.', [Column, Written]),
    atom(Column),
    (   member(Key = Variable, Names),
        Variable == Written
    ->  true
    ;   Key = Written
    ).

%   Ctrl-C stops a goal without asking what to do, and does nothing at the prompt.

interrupted(_) :-
    prolog_current_frame(Frame),
    (   prolog_frame_attribute(Frame, parent_goal, system:'$raw_read'(_, _))
    ->  true
    ;   abort
    ).

:- multifile user:term_expansion/2.

user:term_expansion(Term, _) :-
    has_pipes,
    prolog_load_context(module, user),
    once(( member(Form, [_ # _, _ <- _, _:_>_]), subsumes_term(Form, Term) )),
    throw(mutbl('the shell takes templates by --templates, and a rule by apply/1')).

%   The facts follow the learner even if Ctrl-C stops the request.

change(Command, Argument, Answer) :-
    call_cleanup(ask(Command, Argument, Text, Reply), fetch_tags),
    write(Text),
    Answer = Reply.

fetch_tags :-
    ask(tags, '', _, Sets-Truths),
    set_tags(user, Sets, Truths, _).

%   An unbound variable is `_`, for any tag. If it has a name, then it is rather
%   a tag without its quotes, which the learner will point out.

rule_text(Rule, Text) :-
    (   atomic(Rule)
    ->  Text = Rule
    ;   nb_current(mutbl_names, Names),
        is_list(Names)
    ->  spelt(Rule, Names, Text)
    ;   spelt(Rule, [], Text)
    ).

spelt(Rule0, Names0, Text) :-
    copy_term(Rule0-Names0, Rule-Names),
    maplist(name_variable, Names),
    catch(with_output_to(string(Text), print_part(Rule)),
          error(type_error(_, _), _),
          format(string(Text), "~p", [Rule])).

name_variable(Name = Variable) :-
    (   var(Variable),
        \+ sub_atom(Name, 0, _, _, '_')
    ->  Variable = '$VAR'(Name)
    ;   true
    ).

%   The learner has a Prolog of its own. So if there is an objective here,
%   send it with every other clause that it might call.

send_objective :-
    (   user_clause((objective(_, _, _) :- _))
    ->  with_output_to(string(Text), forall(user_clause(C), format("~k .~n", [C])))
    ;   Text = ":- abolish(objective/3)."
    ),
    (   ( sent_program(Text) ; \+ sent_program(_), sub_string(Text, 0, _, _, ":- ") )
    ->  true
    ;   ask(consult, Text, _, _),
        retractall(sent_program(_)),
        assertz(sent_program(Text))
    ).

user_clause((Head :- Body)) :-
    current_predicate(_, user:Head),
    \+ ( member(Property, [imported_from(_), multifile, foreign]),
         predicate_property(user:Head, Property)
       ),
    clause(user:Head, Body).
