% An objective for the lite learner: the share of a rule's changes that are right.
% It prefers a rule that is never wrong, however seldom it applies.

objective(Pos, Neg, Score) :-
    Score is Pos / (Pos + Neg).
