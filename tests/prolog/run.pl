:- encoding(utf8).

/** <module> Load every Prolog source, check it, and run the plunit tests

`make plunit` runs main/0 so that any warning makes it fail.
*/

:- use_module(library(apply)).
:- use_module(library(check)).
:- use_module(library(plunit)).

:- dynamic here/1.

:- prolog_load_context(directory, Folder),
   assertz(here(Folder)).

main :-
    load_all('../../prolog/*.pl'),
    check,
    load_all('*.plt'),
    run_tests.

load_all(Pattern) :-
    here(Folder),
    directory_file_path(Folder, Pattern, Path),
    expand_file_name(Path, Files),
    Files \== [],
    load_files(Files, [if(not_loaded), imports([])]).
