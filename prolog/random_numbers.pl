:- encoding(utf8).
:- module(random_numbers,
          [ new_generator/2,            % +Seed, -Random
            random_number/3             % +Random, +Max, -Number
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Random numbers that are the same everywhere

Prolog's own generator differs between builds, so one seed would give
several models. This is Lehmer's, with the constants of Park, Miller and
Stockmeyer (1993). Its products stay under 2^47, and need no big integers.
*/

%!  new_generator(+Seed, -Random) is det.
%
%   Seed is any integer. Small seeds begin with small numbers.

new_generator(Seed, generator(State)) :-
    State is 1 + Seed mod 0x7ffffffe.

%!  random_number(+Random, +Max, -Number) is det.
%
%   Number is a random one of 1 to Max. Backtracking does not undo that.

random_number(Random, Max, Number) :-
    Random = generator(State0),
    State is State0 * 48271 mod 0x7fffffff,
    nb_linkarg(1, Random, State),
    Number is 1 + State mod Max.
