:- encoding(utf8).
:- module(tagger,
          [ tagged/2                    % +Tokens, -Tags
          ]).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(operators).

/** <module> Applying a model's rules

`mutbl rules --as prolog` prints these clauses after the facts that they read.
*/

:- thread_local rule/1, order/1, edge/1, reads/1.
:- thread_local value/3.                % Feature, Position, Value
:- thread_local waiting/1.              % Position, in the stored order

%!  tagged(+Tokens, -Tags) is det.
%
%   Tags are the tags of Tokens after the rules. A token is a list of
%   Feature:Value with its first tag, such as [wd:can, tag:'MD'].

tagged(Tokens, Tags) :-
    retractall(value(_, _, _)),
    retractall(waiting(_)),
    forall(nth1(P, Tokens, Token), add_token(P, Token)),
    forall(rule(Rule), apply_rule(Rule)),
    findall(Tag, ( nth1(P, Tokens, _), value(tag, P, Tag) ), Tags).

add_token(P, Token) :-
    forall(( reads(Feature), \+ memberchk(Feature:_, Token) ),
           existence_error(feature, Feature, Token)),
    forall(member(Feature:Value, Token),
           ( atom_string(Text, Value), assertz(value(Feature, P, Text)) )),
    assertz(waiting(P)).

%   A delayed rule finds all its positions before it changes any. In the
%   other orders, it tests each position when it comes to it.

apply_rule(Rule) :-
    order(Order),
    findall(P, waiting(P), Stored),
    (   Order == delayed
    ->  include(fires(Rule), Stored, Positions),
        maplist(change(Rule), Positions)
    ;   visits(Order, Stored, Positions),
        forall(( member(P, Positions), fires(Rule, P) ), change(Rule, P))
    ).

visits(stored, Positions, Positions).
visits('left-to-right', Stored, Positions) :-
    sort(0, @<, Stored, Positions).
visits('right-to-left', Stored, Positions) :-
    sort(0, @>, Stored, Positions).

fires(Head <- Conditions, P) :-
    fires(Head, P),
    once(holds(Conditions, P)).
fires(tag:Old>New, P) :-
    \+ \+ value(tag, P, Old),
    \+ value(tag, P, New).

change(Head <- _, P) :-
    change(Head, P).
change(tag:_>New, P) :-
    retractall(value(tag, P, _)),
    assertz(value(tag, P, New)),
    retractall(waiting(P)),
    assertz(waiting(P)).

%   The offsets before `where` stand nearest first.

holds(First & Others, P) :-
    once(holds(First, P)),
    holds(Others, P).
holds(Test@Offsets, P) :-
    passes_at(Test, Offsets, P, _).
holds(Test@Offsets where Other, P) :-
    once(passes_at(Other, Offsets, P, Q)),
    passes(Test, Q).

passes_at(Test, Offsets, P, Q) :-
    member(Offset, Offsets),
    Q is P + Offset,
    passes(Test, Q).

passes(Feature:Value, P) :-
    (   waiting(P)
    ->  value(Feature, P, Value)
    ;   edge(Value)
    ).
passes(spelt(Pattern), P) :-
    value(wd, P, Word),
    atom_chars(Word, Chars),
    phrase(spelling(Pattern), Chars).

%   A pattern has the letters that may stand at each place, or [] for any text.

spelling([]) -->
    [].
spelling([[]|Pattern]) -->
    string(_),
    spelling(Pattern).
spelling([Letters|Pattern]) -->
    { atom(Letters) },
    [Char],
    { sub_atom(Letters, _, 1, _, Char) },
    spelling(Pattern).
