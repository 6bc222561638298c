:- encoding(utf8).
:- module(facts,
          [ tag/2,                      % ?Position, ?Tag
            tag/3,                      % ?Tag, ?Truth, ?Position
            retag/2,                    % +Position, +Tag
            confused/2,                 % ?Tag, ?Truth
            check_corpus/0
          ]).
:- use_module(library(aggregate)).
:- use_module(library(error)).
:- use_module(library(lists)).

/** <module> The tags of the corpus, as facts

Positions run through the whole corpus. The words are wd/2 facts beside
these, and any other feature F is has_F/2. Each run of the learner has a
thread to itself, so the facts are local to the thread.
*/

%!  tag(?Position, ?Tag) is nondet.
%
%   Position is now tagged Tag.

:- thread_local tag/2.

%!  tag(?Tag, ?Truth, ?Position) is nondet.
%
%   Position is tagged Tag and should be tagged Truth. This repeats tag/2
%   on purpose: with the tags in front, Prolog indexes the tokens by tag.

:- thread_local tag/3.

%!  retag(+Position, +Tag) is det.
%
%   Position is tagged Tag from now on. Its facts move to the end.

retag(P, B) :-
    once(retract(tag(P, A))),
    once(retract(tag(A, Truth, P))),
    assertz(tag(P, B)),
    assertz(tag(B, Truth, P)).

%!  confused(?Tag, ?Truth) is nondet.
%
%   Some token is tagged Tag but should be Truth. pos/1 starts from these
%   pairs, and so never visits a right tag. They are worked out once for
%   each generation of tag/3, that is, again whenever a fact has changed.

:- thread_local known_confusions/2.

confused(A, B) :-
    predicate_property(tag(_, _, _), last_modified_generation(Now)),
    confusions(Now, Pairs),
    member(A-B, Pairs).

confusions(Generation, Pairs) :-
    known_confusions(Generation, Known),
    !,
    Pairs = Known.
confusions(Generation, Pairs) :-
    aggregate_all(set(A-B), ( tag(A, B, _), A \== B ), Pairs),
    retractall(known_confusions(_, _)),
    assertz(known_confusions(Generation, Pairs)).

%!  check_corpus is det.
%
%   Raise an error unless there are tag/3 facts, each with its tag/2 fact.

check_corpus :-
    (   \+ tag(_, _, _)
    ->  existence_error(corpus, tag/3)
    ;   tag(A, _, P),
        \+ tag(P, A)
    ->  existence_error(fact, tag(P, A))
    ;   true
    ).
