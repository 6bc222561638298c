:- encoding(utf8).
:- module(operators,
          [ op(850, xfx, #),            % Name # Template
            op(800, xfx, <-),           % Head <- Conditions
            op(780, xfy, &),            % Condition & Conditions
            op(770, xfx, until),        % Test@Offsets until Test
            op(760, xfx, where),        % Test@Offsets where Test
            op(750, xfx, @),            % Test@Offsets
            op(700, xfx, ~),            % Feature~Pattern
            op(700, xfx, >=-),          % Feature >= -Bound
            op(450, xfx, ..),           % First..Last
            op(450, xfx, ..-)           % First.. -Last
          ]).

/** <module> The operators by which a rule or a template is a Prolog term

    t3(A,B,C) # tag:A>B <- tag:C@[-1].

is read as `#(t3(A,B,C), <-(>(tag:A, B), @(tag:C, [-1])))`. Each operator
binds more tightly than the comma, so a rule can be an argument as it stands.

Prolog joins signs that touch into one atom. So `[-3..-1]` holds the term
`..-(-3, 1)`, and `size>=-2` is `>=-(size, 2)`. In `size< -2` the space is
needed, since `<-` is taken. A word that is one of Prolog's own operators
may need quotes, as in `wd:'table'@[0]`. A negation needs brackets around
it, and the attribute `feats.Case` is written `feats/'Case'`.
*/
