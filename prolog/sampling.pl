:- encoding(utf8).
:- module(sampling,
          [ varied/2,                   % +Columns, -Varied
            shapes/5,                   % +Templates, +Columns-Varied, +Random, +Count, -Shapes
            sample/8,                   % +Shapes, +Samples, +Round, +P, +Tag, +Truth, -Shape, -Hash
            chosen_options/4            % +Numbers, +Options, +Fixed, -Conditions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(match_counts).
:- use_module(matching).
:- use_module(random_numbers).
:- use_module(session).
:- set_prolog_flag(optimise, true).

/** <module> Sampling rules for the lazy learner

A draw is a random shape, which is a template with some of its options,
filled in at random at a wrong token. A round has tens of thousands, so two
things keep them cheap:

  - Its shapes are made beforehand, and a draw picks one of them.
  - A draw is given up at the first value that too few tokens with the
    wanted tag have. Whatever else it holds, that rule could not lead.

A round is round(Least, Leader, Random, Text, Supports-Values). The Leader so
far scores Least. Supports is a trie that remembers those numbers of tokens,
and Values is the highest value.
*/

%!  shapes(+Templates, +Columns-Varied, +Random, +Count, -Shapes) is det.
%
%   Shapes is a compound term of Count random shapes, each of them
%   shape(Form, Steps, Key, TemplateNumber, OptionNumbers). Its Steps fill
%   it in, and Key is a hash of the rest.

shapes(Templates, Columns, Random, Count, Shapes) :-
    length(List, Count),
    maplist(shape(Templates, Columns, Random), List),
    compound_name_arguments(Shapes, shapes, List).

shape(Templates, Columns, Random, shape(Form, Steps, Key, Number, Chosen)) :-
    any_place(Templates, Random, Number),
    arg(Number, Templates, form(A, B, Fixed)-Options),
    compound_name_arity(Options, _, Size),
    random_subset(Size, Random, Chosen),
    chosen_options(Chosen, Options, Fixed, Conditions),
    Form = form(A, B, Conditions),
    maplist(step(Columns), Conditions, Ranked),
    keysort(Ranked, Sorted),
    pairs_values(Sorted, Steps),
    foldl(with_bit, Chosen, 0, Bits),
    Key is (Bits * 4099 + Number) mod 0x7fffffff.

with_bit(Place, Bits0, Bits) :-
    Bits is Bits0 \/ (1 << Place).

%   The steps that may end a draw are sorted to the front, and those that
%   need the values of others to the back.

step(Columns-Varied, Condition, Rank-Step) :-
    (   Condition = at(Feature, Value, [Offset]),
        var(Value)
    ->  arg(Feature, Columns, Column),
        Step = read(Kind, Feature, Column, Offset, Value),
        (   memberchk(Feature-Rank, Varied)
        ->  Kind = varied
        ;   Kind-Rank = plain-0
        )
    ;   Condition = given(_, _)
    ->  Rank-Step = 1-search(Condition, Columns)
    ;   Rank-Step = 0-search(Condition, Columns)
    ).

%!  varied(+Columns, -Varied) is det.
%
%   Varied holds Feature-Rank for each feature that has many values, the
%   lower Rank for more. The tags change, so no count of them would last.

varied(Columns, Varied) :-
    findall(Feature-Rank,
            ( arg(Feature, Columns, Column),
              Feature > 2,
              compound_name_arguments(Column, _, Cells),
              sort(Cells, Distinct),
              length(Distinct, Count),
              Count > 20,
              Rank is -Count
            ),
            Varied).

%!  random_subset(+Size, +Random, -Numbers) is det.
%
%   Numbers is an ordered set of numbers up to Size. Half of the options
%   of a long list would make a rule that fits one token only, so the draw
%   favours small sets, whatever the length of the list: two picks are
%   likeliest, and any set can come up.

random_subset(Size, Random, Numbers) :-
    (   Size > 0,
        random_number(Random, 16, Drawn),
        Drawn > 1
    ->  pick(75, Size, Random, Picked),
        sort(Picked, Numbers)
    ;   Numbers = []
    ).

%   Pick a number, and with a Chance in a hundred some more. One random
%   number settles both.

pick(Chance, Size, Random, [Number|Numbers]) :-
    Max is 100 * Size,
    random_number(Random, Max, Drawn),
    Number is 1 + Drawn mod Size,
    (   Drawn =< Chance * Size
    ->  Less is max(25, Chance - 30),
        pick(Less, Size, Random, Numbers)
    ;   Numbers = []
    ).

%!  chosen_options(+Numbers, +Options, +Fixed, -Conditions) is det.
%
%   Conditions are the Options with these Numbers, and then the Fixed ones.

chosen_options([], _, Fixed, Fixed).
chosen_options([Number|Numbers], Options, Fixed, [Option|Conditions]) :-
    arg(Number, Options, Option),
    chosen_options(Numbers, Options, Fixed, Conditions).

%!  sample(+Shapes, +Samples, +Round, +P, +Tag, +Truth, -Shape, -Hash) is nondet.
%
%   Shape is filled in to a random rule that corrects the Tag at P to Truth,
%   once for each of the Samples but the hopeless ones. The shapes are in
%   random order, so one random number picks them all. Backtracking frees
%   their variables for the next draw. The rule is known by its Hash.

sample(Shapes, Samples, Round, P, Tag, Truth, Shape, Hash) :-
    Round = round(_, _, Random, _, _),
    compound_name_arity(Shapes, _, Size),
    random_number(Random, Size, First),
    between(1, Samples, Sample),
    Place is 1 + (First + Sample) mod Size,
    arg(Place, Shapes, Picked),         % arg/3 is quickest with a new variable
    Picked = shape(form(A, Truth, _), Steps, Key, _, _),
    (   A == any
    ->  Hash0 is Key * 16411 + Truth
    ;   A = Tag,
        Hash0 is Key * 16411 + Truth + Tag * 1021
    ),
    fill_in(Steps, Round, Random, P, Truth, Hash0, Hash),
    Shape = Picked.

%   Bind the variables of each condition so that it holds at P.

fill_in([], _, _, _, _, Hash, Hash).
fill_in([Step|Steps], Round, Random, P, Truth, Hash0, Hash) :-
    (   Step = read(Kind, Feature, Column, Offset, Value)
    ->  Q is P + Offset,
        arg(Q, Column, Cell),
        (   integer(Cell)
        ->  Value = Cell
        ;   nonvar(Value)
        ->  memberchk(Value, Cell)
        ;   any_member(Cell, Random, Value)
        ),
        (   Kind == varied
        ->  hopeful(Round, Feature, Offset, Value, Truth)
        ;   true
        )
    ;   Step = search(Condition, Columns),
        term_variables(Condition, Variables),
        findall(Variables, holds(Condition, P, Columns), Ways),
        any_member(Ways, Random, Variables),
        (   Condition = nearest(_, First, _, _, Second)
        ->  Value is First * 65599 + Second
        ;   Condition = at(_, Value, _)
        ->  true
        ;   foldl(mixed, Variables, 0, Value)
        )
    ),
    Hash1 is (Hash0 mod 0x7fffffff) * 1000003 + Value,
    fill_in(Steps, Round, Random, P, Truth, Hash1, Hash).

mixed(Value, Hash0, Hash) :-
    Hash is (Hash0 * 65599 + Value) mod 0x7fffffff.

%   A trie finds an integer sooner than a term. No offset is over 100.

hopeful(round(Least, _, _, Text, Supports-Values), Feature, Offset, Value, Truth) :-
    Key is ((Feature * 256 + Offset) * Values + Value) * Values + Truth,
    (   trie_lookup(Supports, Key, Known)
    ->  Known >= Least
    ;   support(Text, at(Feature, Value, [Offset]), Truth, Count),
        check_room(Supports),
        trie_insert(Supports, Key, Count),
        Count >= Least
    ).

any_member([First|Others], Random, Member) :-
    (   Others == []
    ->  Member = First
    ;   length([First|Others], Size),
        random_number(Random, Size, Place),
        nth1(Place, [First|Others], Member)
    ).

any_place(Array, Random, Place) :-
    compound_name_arity(Array, _, Size),
    (   Size == 1
    ->  Place = 1
    ;   random_number(Random, Size, Place)
    ).
