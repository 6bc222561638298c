:- begin_tests(lazy).

subsets(Size, Subsets) :-
    set_random(seed(1)),
    findall(Numbers, ( between(1, 2000, _), lazy:random_subset(Size, Numbers) ), Subsets).

test(every_subset_can_come_up, Count == 16) :-
    subsets(4, Subsets),
    sort(Subsets, Distinct),
    length(Distinct, Count).

test(subsets_of_a_long_list_are_small, true(Mean < 3)) :-
    subsets(60, Subsets),
    append(Subsets, All),
    length(All, Total),
    Mean is Total / 2000.

:- end_tests(lazy).
