:- begin_tests(lazy).

subsets(Size, Subsets) :-
    random_numbers:new_generator(1, Random),
    findall(Numbers,
            ( between(1, 2000, _), sampling:random_subset(Size, Random, Numbers) ),
            Subsets).

test(every_subset_can_come_up, Count == 16) :-
    subsets(4, Subsets),
    sort(Subsets, Distinct),
    length(Distinct, Count).

test(subsets_of_a_long_list_are_small, true(Mean < 3)) :-
    subsets(60, Subsets),
    append(Subsets, All),
    length(All, Total),
    Mean is Total / 2000.

%   The value by which C++ defines this generator, minstd_rand.

test(the_ten_thousandth_number, Number =:= 1 + 399268537) :-
    random_numbers:new_generator(0, Random),
    forall(between(1, 9999, _), random_numbers:random_number(Random, 6, _)),
    random_numbers:random_number(Random, 0x7fffffff, Number).

:- end_tests(lazy).
