:- begin_tests(matching).
:- use_module('../../prolog/match_counts').
:- use_module('../../prolog/matching').
:- use_module('../../prolog/orders').
:- use_module('../../prolog/text').
:- use_module('../../prolog/text_updates').

%   One sentence at positions 3 to 8. The tags are 2 and 3, the words 4 and
%   5. Word 5 is rare, and the others are frequent.

example(Text) :-
    Tags   = c(1,  1,  2, 2, 2, 2, 2, 2, 1,  1),
    Truths = c([], [], 2, 3, 3, 2, 3, 3, [], []),
    Words  = c(1,  1,  4, 5, 4, 4, 4, 4, 1,  1),
    text:open_text(5, [], _, [Tags, Truths, Words], Text).

slow_matches(Text, Conditions, Positions) :-
    text_columns(Text, Columns),
    findall(P,
            ( between(3, 8, P),
              forall(member(Condition, Conditions), holds(Condition, P, Columns))
            ),
            Positions).

conditions([]).
conditions([at(3, 5, [-1, -2])]).
conditions([at(3, 4, [1]), at(1, 2, [-2])]).
conditions([at(1, 1, [1, 2])]).
conditions([nearest(3, 4, [-1, -2], 1, 2)]).
conditions([nearest(3, 5, [1, -2], 3, 5)]).
conditions([\+ at(3, 5, [-1, -2])]).
conditions([scan(one_of(3, [1, 5]), [-1], none, none)]).
conditions([scan(has(3, 5), from(-1, -1), none, none)]).
conditions([scan(has(3, 4), from(1, 1), none, has(3, 5))]).
conditions([\+ scan(same(3), [1], none, none)]).

test(a_condition_has_a_set_of_tokens, Bits == 0b111011000) :-
    example(Text),
    condition_bits(\+ at(3, 5, [-1]), Text, Expression),
    text_tokens(Text, Tokens),
    Bits is Tokens /\ Expression.

test(a_scan_finds_each_value_once, Words == [4, 5]) :-
    example(Text),
    text_columns(Text, Columns),
    findall(Word, holds_distinctly(scan(has(3, Word), from(-1, -1), none, none), 8, Columns), Words).

test(as_the_slow_way, [forall(conditions(Conditions)), Positions == Expected]) :-
    example(Text),
    matches(Text, form(2, 3, Conditions), Set),
    set_positions(Set, Positions),
    slow_matches(Text, Conditions, Expected).

test(counts, Pos-Neg == 4-1) :-
    example(Text),
    Form = form(any, 3, [at(1, 2, [-1])]),
    matches(Text, Form, Set),
    positives(Text, Form, Set, Pos),
    negatives(Text, Form, Set, Neg).

test(orders, [ forall(member(Order-Expected, [ delayed-[4, 5, 6, 7, 8],
                                               'left-to-right'-[4, 6, 8],
                                               'right-to-left'-[8, 7, 6, 5, 4],
                                               stored-[4, 6, 8] ])),
               Positions == Expected ]) :-
    example(Text),
    changes(Text, Order, 1, form(2, 3, [at(1, 2, [-1])]), Positions).

test(a_rule_that_gains_too_little_is_refused, fail) :-
    example(Text),
    changes(Text, 'left-to-right', 2, form(2, 3, [at(1, 2, [-1])]), _).

give(Text, Tag, P) :-
    set_tag(Text, P, Tag).

test(retagging_keeps_the_index, Tags-Wrong-Bits == [2,3,2,3,2,2]-[5,6,7,8]-0b1010000) :-
    example(Text),
    retag_all(Text, [6, 4], 3, give(Text, 3)),
    text_tags(Text, Tags),
    wrong_positions(Text, Wrong),
    value_bits(Text, 1, 3, Bits).

:- end_tests(matching).
