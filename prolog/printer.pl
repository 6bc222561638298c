:- encoding(utf8).
:- module(printer,
          [ print_rule/1,               % +Rule
            print_part/1                % +Part
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(operators).

/** <module> Printing a rule so that mutbl can read it

writeq/1 will not do, since mutbl wants quotes on more atoms than Prolog.
*/

%!  print_rule(+Rule) is det.
%
%   Print Rule as its template spells it out, and then as a comment the
%   term that pos/1, neg/1 and app/1 take. Without a template, print that.

print_rule(Rule) :-
    (   clause(Rule # Statement, true)
    ->  print_part(Statement),
        format(".  % ~q~n", [Rule])
    ;   format("~q~n", [Rule])
    ).

%!  print_part(+Part) is det.
%
%   Print a rule in the rule language, or a Part of one, without a full stop.

print_part(Part) :-
    var(Part),
    !,
    write('_').
print_part('$VAR'(Name)) :-
    !,
    write(Name).
print_part(Feature:Number) :-
    number(Number),
    Feature \== tag,
    !,
    atom_string(Text, Number),
    print_part(Feature:Text).
print_part(Test@Offsets) :-
    !,
    print_part(Test),
    format("@~w", [Offsets]).
print_part(\+ Condition) :-
    !,
    format("\\+ ~@", [print_part(Condition)]).
print_part({Values}) :-
    !,
    format("{~@}", [print_part(Values)]).
print_part(Column/Key) :-
    !,
    format("~@.~@", [print_part(Column), print_part(Key)]).
print_part(Part) :-
    Part =.. [Name, Argument],
    !,
    format("~w(~@)", [Name, print_part(Argument)]).
print_part(Part) :-
    Part =.. [Operator, Left, Right],
    !,
    (   memberchk(Operator, [<-, &, where, until])
    ->  format("~@ ~w ~@", [print_part(Left), Operator, print_part(Right)])
    ;   format("~@~w~@", [print_part(Left), Operator, print_part(Right)])
    ).
print_part(Part) :-
    (   ( number(Part) ; Part == [] ; is_plain_word(Part) )
    ->  write(Part)
    ;   atom_chars(Part, Chars),
        format("'~@'", [maplist(print_quoted_char, Chars)])
    ).

is_plain_word(Atom) :-
    atom_codes(Atom, [First|Codes]),
    between(0'a, 0'z, First),
    forall(member(Code, Codes), ( Code < 128, code_type(Code, csym) )).

print_quoted_char(Char) :-
    char_code(Char, Code),
    (   memberchk(Char, ['\\', ''''])
    ->  format("\\~w", [Char])
    ;   ( Code < 0x20 ; between(0x7F, 0x9F, Code) ; between(0x2028, 0x2029, Code) )
    ->  format("\\x~16r\\", [Code])
    ;   write(Char)
    ).
