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

%   Before `where` and `until`, the offsets stand nearest first.

holds(First & Others, P) :-
    once(holds(First, P)),
    holds(Others, P).
holds(\+ Condition, P) :-
    \+ holds(Condition, P).
holds(Test@Offsets, P) :-
    holds(Test@Offsets where Test, P).
holds(Test@Offsets where Other, P) :-
    holds(Test@Offsets where Other until false, P).
holds(Test@Offsets until Barrier, P) :-
    holds(Test@Offsets where Test until Barrier, P).
holds(Test@Offsets where Other until Barrier, P) :-
    once(( position(Offsets, P, Q), passes(any_of([Other, Barrier]), P, Q) )),
    passes(Other, P, Q),
    passes(Test, P, Q).

position(Offsets, P, Q) :-
    (   Offsets = [Offset..End]
    ->  First is P + Offset,
        onwards(First, End, Q)
    ;   member(Offset, Offsets),
        Q is P + Offset
    ).

onwards(First, End, Q) :-
    waiting(First),
    (   Q = First
    ;   memberchk(End-Step, [start-(-1), end-1]),
        Next is First + Step,
        onwards(Next, End, Q)
    ).

%   Position Q passes a test in a rule that would change P.

passes(Feature:Value, _, Q) :-
    has(Feature, Q, Value).
passes(any_of(Tests), P, Q) :-
    member(Test, Tests),
    passes(Test, P, Q).
passes(same(Feature), P, Q) :-
    has(Feature, P, Value),
    has(Feature, Q, Value).
passes(spelt(Pattern), _, Q) :-
    value(wd, Q, Word),
    atom_chars(Word, Chars),
    phrase(spelling(Pattern), Chars).

has(Feature, Q, Value) :-
    (   \+ waiting(Q)
    ->  edge(Value)
    ;   Feature = Column/Key
    ->  value(Column, Q, Text),
        part(Text, '|', Pair),
        atomic_list_concat([Key, =], Start),
        atom_concat(Start, Values, Pair),
        part(Values, ',', Value),
        Value \== ''
    ;   value(Feature, Q, Value)
    ).

part(Text, Separator, Part) :-
    atomic_list_concat(Parts, Separator, Text),
    member(Part, Parts).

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
