% An objective for the lite learner: precision, with one more positive and one more negative.
% Of two rules that are equally precise and mostly right, it prefers the more frequent.

objective(Pos, Neg, Score) :-
    Score is (Pos + 1) / (Pos + Neg + 2).
