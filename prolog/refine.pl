:- encoding(utf8).
:- module(refine,
          [ best_body/5,                % +Candidates, +Positives, +Negatives, +Limits, -Best
            shared/3                    % +Set, +Bits, -Count
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(bitset).
:- set_prolog_flag(optimise, true).

/** <module> Growing a rule's body, a condition at a time

This is top-down refinement, as in Quinlan's FOIL. An action, such as "make
a verb a noun", is right for some examples, its positives, and wrong for
others, its negatives. The empty body covers them all. Each condition that
is added covers fewer, and a good one loses more negatives than positives.

A body scores its positives, less its negatives, less the cost of its
conditions. That cost keeps rules short, and keeps out those that fit a few
examples by chance. Early bodies cover many negatives and score badly, so
the score cannot guide the search. FOIL's gain does: a beam of the few
bodies with the highest gain is refined again.

Nothing here knows of tags or trees. Examples are numbers, and sets of them
are integers (bitset.pl). Positives and negatives are numbered separately.
*/

%!  best_body(+Candidates, +Positives, +Negatives, +Limits, -Best) is semidet.
%
%   Best is best(Score, Conditions, Pos, Neg) for the best body that the
%   search finds. It fails if none is good enough.
%
%   A candidate is candidate(Condition, Cost, ItsPositives, ItsNegatives).
%   The last is bits(Expression) or list(Positions), and may hold more than
%   the Negatives. Of two candidates that are as good, the earlier wins. The
%   search is quickest if those with most positives come first.
%
%   Limits is limits(Width, Depth, Least, Accuracy): the width of the beam,
%   the most conditions, the least score, and the least Pos/(Pos+Neg).

best_body(Candidates, Positives, Negatives, Limits, Best) :-
    Limits = limits(_, Depth, Least, _),
    Pos is popcount(Positives),
    Pos > 0,
    Neg is popcount(Negatives),
    better(Limits, [], 0, Pos, Neg, best(Least, none, 0, inf), Best0),
    search(Depth, [body([], 0, Positives, Negatives, Candidates)], Limits, Best0, Best1),
    Best1 = best(Score, Reversed, BestPos, BestNeg),
    Reversed \== none,
    reverse(Reversed, Conditions),
    Best = best(Score, Conditions, BestPos, BestNeg).

%   A body on the beam is body(Conditions, Cost, Positives, Negatives,
%   Candidates), with the candidates that are still worth adding to it.

search(Depth, Beam, Limits, Best0, Best) :-
    (   Depth > 0,
        Beam \== []
    ->  foldl(refinements(Limits), Beam, Lists, Best0, Best1),
        append(Lists, Refinements),
        next_beam(Refinements, Limits, Best1, Next),
        Less is Depth - 1,
        search(Less, Next, Limits, Best1, Best)
    ;   Best = Best0
    ).

%!  refinements(+Limits, +Body, -Refinements, +Best0, -Best) is det.
%
%   Try each of its candidates on Body. Refinements has Gain-refinement(...)
%   for each that is promising.

refinements(Limits, Body, Refinements, Best0, Best) :-
    Body = body(_, _, Positives, Negatives, Candidates),
    Pos is popcount(Positives),
    Neg is popcount(Negatives),
    Information is log((Pos + Neg) / Pos),
    Parent = parent(Body, Neg, Information, Left),
    tried(Candidates, Parent, Limits, Left, Refinements, Best0, Best).

%   Left has the candidates that are promising, which the refinements inherit.

tried([], _, _, [], [], Best, Best).
tried([Candidate|Candidates], Parent, Limits, Left, Refinements, Best0, Best) :-
    Parent = parent(body(Conditions, Cost0, Positives, Negatives, _), Neg0, Information, _),
    Candidate = candidate(Condition, ItsCost, ItsPositives, ItsNegatives),
    Pos is popcount(Positives /\ ItsPositives),
    Cost is Cost0 + ItsCost,
    (   could_win(Pos, Cost, Best0),
        shared(ItsNegatives, Negatives, Neg),
        Neg < Neg0
    ->  better(Limits, [Condition|Conditions], Cost, Pos, Neg, Best0, Best1),
        Gain is Pos * (Information - log((Pos + Neg) / Pos)),
        Refinements = [Gain-refinement(Pos, Neg, Cost, Candidate, Parent)|Refinements1],
        Left = [Candidate|Left1]
    ;   Best1 = Best0,
        Refinements = Refinements1,
        Left = Left1
    ),
    tried(Candidates, Parent, Limits, Left1, Refinements1, Best1, Best).

%   No further condition adds a positive, so a body with too few is given up
%   before its negatives are counted. That saves most of the work.

could_win(Pos, Cost, best(Score, _, _, _)) :-
    Pos - Cost >= Score.

%   A tie goes to the body with fewer negatives, and then to the earlier one.

better(limits(_, _, _, Accuracy), Conditions, Cost, Pos, Neg, Best0, Best) :-
    Best0 = best(Score0, _, _, Neg0),
    Score is Pos - Neg - Cost,
    (   (   Score > Score0
        ;   Score =:= Score0,
            Neg < Neg0
        ),
        Pos >= Accuracy * (Pos + Neg)
    ->  Best = best(Score, Conditions, Pos, Neg)
    ;   Best = Best0
    ).

%!  next_beam(+Refinements, +Limits, +Best, -Beam) is det.
%
%   Beam has the refinements with the highest gain. Of those that cover the
%   same positives and as many negatives, one is enough.

next_beam(Refinements, limits(Width, _, _, _), Best, Beam) :-
    sort(1, @>=, Refinements, Ranked),
    distinct_bodies(Ranked, Width, Best, [], Beam).

distinct_bodies(Ranked, Width, Best, Seen, Beam) :-
    (   Width > 0,
        Ranked = [_-refinement(Pos, Neg, Cost, Candidate, Parent)|Others]
    ->  (   Neg > 0,
            could_win(Pos, Cost, Best),
            extended(Parent, Candidate, Body),
            Body = body(_, _, Positives, _, _),
            \+ memberchk(Positives-Neg, Seen)
        ->  Beam = [Body|Rest],
            Narrower is Width - 1,
            distinct_bodies(Others, Narrower, Best, [Positives-Neg|Seen], Rest)
        ;   distinct_bodies(Others, Width, Best, Seen, Beam)
        )
    ;   Beam = []
    ).

extended(parent(body(Conditions, Cost0, Positives0, Negatives0, _), _, _, Left),
         candidate(Condition, ItsCost, ItsPositives, ItsNegatives),
         body([Condition|Conditions], Cost, Positives, Negatives, Left)) :-
    Cost is Cost0 + ItsCost,
    Positives is Positives0 /\ ItsPositives,
    (   ItsNegatives = bits(Expression)
    ->  Negatives is Negatives0 /\ Expression
    ;   ItsNegatives = list(Positions),
        positions_bits(Positions, Bits),
        Negatives is Negatives0 /\ Bits
    ).

%!  shared(+Set, +Bits, -Count) is det.
%
%   A candidate's Set and Bits have Count members in common.

shared(bits(Expression), Bits, Count) :-
    Count is popcount(Bits /\ Expression).
shared(list(Positions), Bits, Count) :-
    count_members(Positions, Bits, Count).
