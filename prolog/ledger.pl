:- encoding(utf8).
:- module(ledger,
          [ template/4,                 % ?Rule, ?Number, ?Context, ?Form
            text_ledger/2,              % +Text, -Ledger
            rule_counts/4,              % +Ledger, +Rule, -Pos, -Neg
            frequent_rule/3,            % +Ledger, +Floor, -Rule
            counted/2,                  % +Ledger, +Rule
            recount/4,                  % +Text, +Ledger, +Rule, -Neg
            retag/6,                    % +Text, +Ledger, +Positions, +Tag, +Floor, -Risen
            change_cells/6              % +Text, +Ledger, +Cells, +Seeing, +Floor, -Risen
          ]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(match_counts).
:- use_module(matching).
:- use_module(scans).                   % for the clauses that Python adds
:- use_module(session).
:- use_module(text).
:- use_module(text_updates).
:- set_prolog_flag(optimise, true).

/** <module> The counts of the fast learner, kept up as tags change

Two things are true between rounds:

  - Positives holds, for each rule that corrects an error, how many.
  - Negatives holds, for each rule that was ever counted, a number that is
    not above its negatives. For any other rule, 0 will do.

A changed tag matters only to the tokens that can see it. So before the
change their positives are taken off, and after it put back, as Ngai and
Florian (2001) do. Lost negatives are taken off too, but new ones are never
added: that can only leave the number too low, and saves half the work.

Python compiles the templates to the next three predicates.
*/

%!  template(?Rule, ?Number, ?Context, ?Form) is nondet.
%
%   Rule, such as t3(A,B,C), comes from the template with this Number and
%   has this Form. Its Context is the same without the new tag: c3(A,C).

%!  positive(?Offset, +P, +Columns, -Rule) is nondet.
%
%   Rule corrects the token that has P at this Offset, and the tag at P
%   has a part in that. With Offset 0, each rule that corrects P itself.
%   The Offset `far` is for the templates that look through the sentence.

%!  negative(?Offset, +P, +Columns, -Tag, -Context) is nondet.
%
%   The same for a token that is rightly tagged Tag and stands in Context.
%   With sets of tags, for any token that a rule in Context could harm.

:- thread_local template/4, positive/4, negative/5.

%   watcher(ContextNumber, Tag, Rule): Rule was counted, and gives Tag in
%   the context that has this number in the trie Contexts.

:- thread_local watcher/3.

%!  text_ledger(+Text, -Ledger) is det.
%
%   Count the positives of every rule, by a visit to each wrong token.
%   Like errors are visited together, so that the part of the trie that
%   they share stays in the processor's cache.

text_ledger(Text, ledger(Positives, Negatives, Contexts)) :-
    lasting_trie(Positives),
    lasting_trie(Negatives),
    lasting_trie(Contexts),
    text_columns(Text, Columns),
    wrong_positions(Text, Wrong),
    map_list_to_pairs(confusion(Columns), Wrong, Pairs),
    keysort(Pairs, Sorted),
    length(Sorted, Errors),
    (   nth0(Done, Sorted, _-P),
        (   Done mod 256 =:= 0
        ->  progress(Done, Errors)
        ;   true
        ),
        positive(0, P, Columns, Rule),
        increment(Positives, Rule, _),
        fail
    ;   progress(Errors, Errors)
    ).

confusion(Columns, P, Tag-Truth) :-
    arg(1, Columns, Tags),
    arg(2, Columns, Truths),
    arg(P, Tags, Tag),
    arg(P, Truths, Truth).

increment(Trie, Key, Count) :-
    (   trie_lookup(Trie, Key, Old)
    ->  Count is Old + 1
    ;   Count = 1,
        check_room(Trie)
    ),
    trie_update(Trie, Key, Count).

decrement(Trie, Key) :-
    trie_lookup(Trie, Key, Old),
    Count is Old - 1,
    trie_update(Trie, Key, Count).

%!  rule_counts(+Ledger, +Rule, -Pos, -Neg) is semidet.
%
%   Rule has Pos positives and at least Neg negatives.

rule_counts(ledger(Positives, Negatives, _), Rule, Pos, Neg) :-
    trie_lookup(Positives, Rule, Pos),
    (   trie_lookup(Negatives, Rule, Known)
    ->  Neg = Known
    ;   Neg = 0
    ).

%!  frequent_rule(+Ledger, +Floor, -Rule) is nondet.
%
%   Rule has at least Floor positives.

frequent_rule(ledger(Positives, _, _), Floor, Rule) :-
    trie_gen(Positives, Rule, Pos),
    Pos >= Floor.

%!  counted(+Ledger, +Rule) is semidet.
%
%   Rule's negatives have been counted at some time.

counted(ledger(_, Negatives, _), Rule) :-
    trie_lookup(Negatives, Rule, _).

%!  recount(+Text, +Ledger, +Rule, -Neg) is det.
%
%   Rule has exactly Neg negatives. Note that, and watch its context.

recount(Text, ledger(_, Negatives, Contexts), Rule, Neg) :-
    template(Rule, _, Context, Form),
    matches(Text, Form, Set),
    negatives(Text, Form, Set, Neg),
    (   trie_lookup(Negatives, Rule, _)
    ->  true
    ;   context_number(Contexts, Context, Number),
        Form = form(_, B, _),
        assertz(watcher(Number, B, Rule))
    ),
    trie_update(Negatives, Rule, Neg).

context_number(Contexts, Context, Number) :-
    (   trie_lookup(Contexts, Context, Number)
    ->  true
    ;   trie_property(Contexts, value_count(Number)),
        trie_insert(Contexts, Context, Number)
    ).

%!  retag(+Text, +Ledger, +Positions, +Tag, +Floor, -Risen) is det.
%
%   Give Tag to Positions and bring the ledger up to date. Risen holds
%   each rule whose bound may have risen to Floor or above.

retag(Text, Ledger, Positions, B, Floor, Risen) :-
    risen(retag_all(Text, Positions, B, change(Text, Ledger, B, Floor, Gains, Losses)),
          Ledger, Floor, Gains, Losses, Risen).

risen(Change, Ledger, Floor, Gains, Losses, Risen) :-
    setup_call_cleanup(
        ( trie_new(Gains), trie_new(Losses) ),
        ( call(Change),
          findall(Rule, trie_gen(Gains, Rule), Gained),
          findall(Rule, relieved(Ledger, Losses, Floor, Rule), Rules, Gained)
        ),
        ( trie_destroy(Gains), trie_destroy(Losses) )),
    sort(Rules, Risen).

%   One tag changes. Gains collects rules that gain a positive, and Losses
%   counts the right tokens that leave a watched context.

change(Text, ledger(Positives, _, Contexts), B, Floor, Gains, Losses, P) :-
    text_columns(Text, Columns),
    (   positive(_, P, Columns, Rule),
        decrement(Positives, Rule),
        fail
    ;   negative(_, P, Columns, Tag, Context),
        trie_lookup(Contexts, Context, Number),
        increment(Losses, Number-Tag, _),
        fail
    ;   set_tag(Text, P, B),
        positive(_, P, Columns, Rule),
        increment(Positives, Rule, Pos),
        Pos >= Floor,
        trie_insert(Gains, Rule),
        fail
    ;   true
    ).

%!  change_cells(+Text, +Ledger, +Cells, +Seeing, +Floor, -Risen) is det.
%
%   The same for Cells of features, which the positions in Seeing can see.
%   Those tokens are counted out, and their positives in again.

change_cells(Text, Ledger, Cells, Seeing, Floor, Risen) :-
    risen(recount_tokens(Text, Ledger, Cells, Seeing, Floor, Gains, Losses),
          Ledger, Floor, Gains, Losses, Risen).

recount_tokens(Text, ledger(Positives, _, Contexts), Cells, Seeing, Floor, Gains, Losses) :-
    text_columns(Text, Columns),
    forall(correcting(Seeing, Columns, Rule), decrement(Positives, Rule)),
    forall(watched(Seeing, Columns, Contexts, Key), increment(Losses, Key, _)),
    set_cells(Text, Cells),
    forall(( correcting(Seeing, Columns, Rule), increment(Positives, Rule, Pos), Pos >= Floor ),
           ignore(trie_insert(Gains, Rule))).

correcting(Positions, Columns, Rule) :-
    member(P, Positions),
    positive(0, P, Columns, Rule).

watched(Positions, Columns, Contexts, Number-Tag) :-
    member(P, Positions),
    negative(0, P, Columns, Tag, Context),
    trie_lookup(Contexts, Context, Number).

%   Take the Losses off the negatives of the rules that watch them.

relieved(ledger(Positives, Negatives, _), Losses, Floor, Rule) :-
    trie_gen(Losses, Number-Tag, Lost),
    watcher(Number, B, Rule),
    B \== Tag,
    trie_lookup(Negatives, Rule, Old),
    Old > 0,
    Neg is max(0, Old - Lost),
    trie_update(Negatives, Rule, Neg),
    trie_lookup(Positives, Rule, Pos),
    Pos - Neg >= Floor.
