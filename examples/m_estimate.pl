% An objective for the lite learner: precision, as if each rule had M more instances, of which
% the share Prior were positive. With M = 2 and Prior = 0.5 this is Laplace's estimate.

objective(Pos, Neg, Score) :-
    M = 20,
    Prior = 0.1,                % about the share of the first tags that are wrong
    Score is (Pos + M*Prior) / (Pos + Neg + M).
