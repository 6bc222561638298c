:- encoding(utf8).
:- module(objective,
          [ highest/3                   % :Objective, +Rules, -Winner
          ]).
:- use_module(library(apply)).

/** <module> Choosing a rule by the user's objective

An objective is a predicate from a rule's positives and negatives to its
score, such as

    objective(Pos, Neg, Score) :-
        Score is Pos / (Pos + Neg).

Nothing is known of its shape, so no candidate can be pruned by it.
*/

%!  highest(:Objective, +Rules, -Winner) is semidet.
%
%   Winner is the Rule-Pos-Neg in Rules that Objective scores highest. A rule
%   for which Objective fails is passed over. Ties go as in bestof/4, so the
%   objective Pos - Neg chooses just as that does.

:- meta_predicate highest(3, +, -).

highest(Objective, Rules, Winner) :-
    convlist(objective_scored(Objective), Rules, [First|Others]),
    foldl(leader, Others, First, scored(_, Winner)).

objective_scored(Objective, Rule-Pos-Neg, scored(Score, Rule-Pos-Neg)) :-
    once(call(Objective, Pos, Neg, Score)),
    (   number(Score)
    ->  true
    ;   throw(error(type_error(number, Score), context(objective/3, _)))
    ).

leader(Next, Leader0, Leader) :-
    (   overtakes(Next, Leader0)
    ->  Leader = Next
    ;   Leader = Leader0
    ).

overtakes(scored(Score, _), scored(HiScore, _)) :-
    Score > HiScore.
overtakes(scored(Score, _-_-Neg), scored(HiScore, _)) :-
    Score =:= HiScore,
    Neg > 0.
