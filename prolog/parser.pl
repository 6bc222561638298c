:- encoding(utf8).
:- module(parser,
          [ begin_round/5,              % +Bounds, +Limits, -Step, +State0, -State
            examined/5,                 % +Action, +Sets, -Step, +State0, -State
            applied/4,                  % +Action, -Step, +State0, -State
            next_step/3                 % -Step, +State0, -State
          ]).
:- use_module(library(apply)).
:- use_module(library(heaps)).
:- use_module(library(lists)).
:- use_module(refine).
:- set_prolog_flag(optimise, true).

/** <module> The search for a parser's rules

An action, such as "attach a determiner to the next noun", becomes a rule
when refine.pl has grown a body for it. There are thousands of actions, and
every rule changes what the others would do. But it mostly changes little,
so the actions wait on an agenda with the score that they last had, and only
the one on top is examined again. If it is still on top then, it is the next
rule.

Python keeps the trees. Each request is answered by the next step, which is

  - [examine, Action], to ask for the action's examples as they now stand;
  - [rule, Action, Conditions, Pos, Neg], for the rule to apply; or
  - [], when the round is over, as no action reaches the least score.

Actions and conditions are numbers, and -N is the negation of condition N.
The state is round(Limits, Age, Agenda), where Age counts the rules applied.
*/

%!  begin_round(+Bounds, +Limits, -Step, +State0, -State) is det.
%
%   Bounds has the number of positives of each action, from action 0 on. No
%   rule can score more, so that is its place on the agenda at first. Limits
%   is as for best_body/5.

begin_round(Bounds, Limits, Step, _, State) :-
    Limits = limits(_, _, Least, _),
    findall(Priority-unexamined,
            ( nth0(Action, Bounds, Bound),
              Bound >= Least,
              priority(Bound, Action, Priority)
            ),
            Entries),
    list_to_heap(Entries, Agenda),
    next_step(Step, round(Limits, 0, Agenda), State).

%   The heap gives its least member first. A tie goes to the earlier action.

priority(Score, Action, Rank-Action) :-
    Rank is -float(Score).

%!  next_step(-Step, +State0, -State) is det.
%
%   Take the top action off the agenda. So if Python declines a rule, and
%   just asks for the next step, that action rests until the next round.

next_step(Step, round(Limits, Age, Agenda0), round(Limits, Age, Agenda)) :-
    (   get_from_heap(Agenda0, _-Action, Entry, Agenda)
    ->  (   Entry = found(Age, Conditions, Pos, Neg)
        ->  Step = [rule, Action, Conditions, Pos, Neg]
        ;   Step = [examine, Action]
        )
    ;   Step = [],
        Agenda = Agenda0
    ).

%!  applied(+Action, -Step, +State0, -State) is det.
%
%   The rule for Action was applied, so all scores are stale. The same action
%   may well have another good body.

applied(Action, [examine, Action], round(Limits, Age0, Agenda), round(Limits, Age, Agenda)) :-
    Age is Age0 + 1.

%!  examined(+Action, +Sets, -Step, +State0, -State) is det.
%
%   Put Action back on the agenda with its best body, if it has one.
%
%   Sets is sets(Pos, Neg, Holds), for Pos positives and Neg negatives. Holds
%   has holds(Condition, Cost, CostOfNegation, Positives, Negatives) for each
%   condition. A cost is `no` if that form is not to be tried.

examined(Action, sets(AllPos, AllNeg, Holds), Step, round(Limits, Age, Agenda0), State) :-
    Positives is (1 << AllPos) - 1,
    Negatives is (1 << AllNeg) - 1,
    candidates(Holds, Positives, Negatives, Plain, Negated),
    append(Plain, Negated, Candidates),
    (   best_body(Candidates, Positives, Negatives, Limits, best(Score, Conditions, Pos, Neg))
    ->  priority(Score, Action, Priority),
        add_to_heap(Agenda0, Priority, found(Age, Conditions, Pos, Neg), Agenda)
    ;   Agenda = Agenda0
    ),
    next_step(Step, round(Limits, Age, Agenda), State).

%   The negations are kept apart, so that they come last and lose a tie.

candidates([], _, _, [], []).
candidates([holds(Condition, Cost, CostOfNegation, Ps, Ns)|Holds],
           AllPositives, AllNegatives, Plain0, Negated0) :-
    joined(Ps, Positives),
    joined(Ns, Negatives),
    (   Cost == no
    ->  Plain0 = Plain
    ;   Plain0 = [candidate(Condition, Cost, Positives, bits(Negatives))|Plain]
    ),
    (   CostOfNegation == no
    ->  Negated0 = Negated
    ;   Negation is -Condition,
        OtherPositives is AllPositives xor Positives,
        OtherNegatives is AllNegatives xor Negatives,
        Negated0 = [candidate(Negation, CostOfNegation, OtherPositives, bits(OtherNegatives))|Negated]
    ),
    candidates(Holds, AllPositives, AllNegatives, Plain, Negated).

%   A set comes in pieces of 1024 bits, the highest first.

joined([Piece|Pieces], Bits) :-
    foldl(with_piece, Pieces, Piece, Expression),
    Bits is Expression.

with_piece(Piece, Higher, (Higher << 1024) \/ Piece).
