:- encoding(utf8).
:- module(facts,
          [ tag/2,                      % ?Position, ?Tag
            tag/3,                      % ?Tag, ?Truth, ?Position
            retag/2,                    % +Position, +Tag
            confused/2,                 % ?Tag, ?Truth
            accuracy/2,                 % ?Part, -Share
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
%   In a test corpus, Truth is test(Tag). No rule counts such a token as a
%   positive or a negative, but every rule is applied to it.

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
    aggregate_all(set(A-B), ( tag(A, B, _), A \== B, atomic(B) ), Pairs),
    retractall(known_confusions(_, _)),
    assertz(known_confusions(Generation, Pairs)).

%!  accuracy(?Part, -Share) is nondet.
%
%   Share of the tags in Part, which is `train` or `test`, are right now.

accuracy(Part, Share) :-
    member(Part, [train, test]),
    aggregate_all(count, part_tag(Part, _-_), All),
    All > 0,
    aggregate_all(count, part_tag(Part, Tag-Tag), Right),
    Share is float(Right / All).

part_tag(Part, Tag-Truth) :-
    tag(Tag, Given, _),
    (   Given = test(Truth0)
    ->  Part-Truth = test-Truth0
    ;   Part-Truth = train-Given
    ).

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
