:- encoding(utf8).
:- module(text_updates,
          [ give_tag/2,                 % +Text, +Tag-Positions
            retag_all/4,                % +Text, +Positions, +Tag, :Change
            set_tag/3,                  % +Text, +Position, +Tag
            try_tag/3,                  % +Text, +Position, +Tag
            set_cells/2                 % +Text, +Cells
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(actions).
:- use_module(index).
:- use_module(text).
:- set_prolog_flag(optimise, true).

/** <module> Changing the tags and the features of a text

The arrays of text.pl are changed in place, and their indexes with them. A
change to a bit set copies it, so an index takes all the changes of a rule
at once.

If tokens hold sets of tags, an action (actions.pl) stands for the new Tag.
*/

:- meta_predicate retag_all(+, +, +, 1).

%!  give_tag(+Text, +Tag-Positions) is det.
%
%   As retag_all/4, for a learner that keeps no counts of its own.

give_tag(Text, B-Positions) :-
    retag_all(Text, Positions, B, give(Text, B)).

give(Text, B, P) :-
    set_tag(Text, P, B).

%!  retag_all(+Text, +Positions, +Tag, :Change) is det.
%
%   Give Tag to the tokens at Positions, none of which has it yet. Change
%   is called with each position in turn, and must call set_tag/3 there.

retag_all(Text, Positions, B, Change) :-
    \+ \+ reindex(Text, Positions, B),
    forall(member(P, Positions), call(Change, P)).

reindex(Text, Positions, Action) :-
    compound(Action),
    !,
    text_columns(Text, Columns),
    findall((Feature-Tag)-P,
            ( member(P, Positions), toggles(Columns, P, Action, Feature, Tag) ),
            Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    forall(member((Feature-Tag)-Places, Groups),
           ( feature_index(Text, Feature, Index), toggle(Index, Tag, Places) )).
reindex(Text, Positions, B) :-
    text_columns(Text, Columns),
    arg(1, Columns, Tags),
    arg(2, Columns, Truths),
    msort(Positions, Sorted),
    map_list_to_pairs(tag_at(Tags), Sorted, Pairs),
    keysort(Pairs, ByTag),
    group_pairs_by_key(ByTag, Groups),
    feature_index(Text, 1, Index),
    maplist(toggle_value(Index), [B-Sorted|Groups]),
    include(turns(Tags, Truths, B), Sorted, Turned),
    toggle_right(Text, Turned).

tag_at(Tags, P, Tag) :-
    arg(P, Tags, Tag).

toggle_value(Index, Value-Positions) :-
    toggle(Index, Value, Positions).

%   By Action, Tag comes to column 1 or 3 at P, or leaves it.

toggles(Columns, P, Action, Feature, Tag) :-
    arg(1, Columns, Tags),
    arg(P, Tags, Old),
    acted(Action, Old, New),
    (   Feature = 1,
        ord_symdiff(Old, New, Moved),
        member(Tag, Moved)
    ;   Feature = 3,
        member([Tag], [Old, New])
    ).

%   The token turns from wrong to right, or from right to wrong.

turns(Tags, Truths, B, P) :-
    arg(P, Truths, Truth),
    (   Truth == B
    ->  true
    ;   arg(P, Tags, Truth)
    ).

%!  set_tag(+Text, +Position, +Tag) is det.
%
%   Change one token, and note when. Only for use through retag_all/4.

set_tag(Text, P, B) :-
    text_columns(Text, Columns),
    (   integer(B)
    ->  arg(1, Columns, Tags),
        nb_setarg(P, Tags, B)
    ;   act(nb_setarg, Columns, P, B)
    ),
    note_change(Text, P).

%!  try_tag(+Text, +Position, +Tag) is det.
%
%   Change one token until backtracking. The indexes know nothing of it.

try_tag(Text, P, B) :-
    text_columns(Text, Columns),
    (   integer(B)
    ->  arg(1, Columns, Tags),
        setarg(P, Tags, B)
    ;   act(setarg, Columns, P, B)
    ).

act(Set, Columns, P, Action) :-
    arg(1, Columns, Tags),
    arg(3, Columns, Uniques),
    arg(P, Tags, Old),
    acted(Action, Old, New),
    only_tag(New, Unique),
    call(Set, P, Tags, New),
    call(Set, P, Uniques, Unique).

%!  set_cells(+Text, +Cells) is det.
%
%   Change features that have lists for cells. Cells has Feature-Pairs for
%   each, and Pairs has Position-Values.

set_cells(Text, Cells) :-
    forall(member(Feature-Pairs, Cells), set_feature(Text, Feature, Pairs)).

set_feature(Text, Feature, Pairs) :-
    text_columns(Text, Columns),
    arg(Feature, Columns, Column),
    feature_index(Text, Feature, Index),
    findall(Value-P,
            ( member(P-New, Pairs), arg(P, Column, Old), in_just_one(Old, New, Value) ),
            Moves),
    sort(Moves, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(toggle_value(Index), Groups),
    forall(member(P-New, Pairs), nb_setarg(P, Column, New)).

in_just_one(These, Those, Value) :-
    (   member(Value, These), \+ memberchk(Value, Those)
    ;   member(Value, Those), \+ memberchk(Value, These)
    ).
