:- encoding(utf8).
:- module(facts,
          [ tag/2,                      % ?Position, ?Tag
            tag/3,                      % ?Tag, ?Truth, ?Position
            retag/2                     % +Position, +Tag
          ]).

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
