"""All that an automaton is made from."""

from mutbl.features.available import Features
from mutbl.language.terms import TAG, features_of, tests_of
from mutbl.model.listing import Listing
from mutbl.tools.transducer.tables import digest_of


class Recipe:
    """The rules as they are applied, what they test, and a digest that changes if they do.

    `tags` starts with None, for any tag that no rule names. `tests` has the others by their text.
    """

    def __init__(self, listing: Listing) -> None:
        self.listing, self.rules = listing, listing.applied
        tests = [test for test in tests_of(self.rules) if test.value is not None]
        named = [test.value for test in tests if test.feature == TAG]
        named += [tag for rule in self.rules for tag in (rule.source, rule.target)]
        self.tags = [None, *sorted({tag for tag in named if isinstance(tag, str)})]
        self.tests = {str(test): test for test in tests if test.feature != TAG}
        self.single = [n for n in features_of(self.rules) if has_one_value(listing.features, n)]
        settings = listing.order, listing.edges, listing.has_sets, self.single
        self.digest = digest_of([*map(ascii, settings), *map(str, self.rules)])


def has_one_value(features: Features, name: str) -> bool:
    """Tell whether a feature is a column, or a function of one that gives text and not a tuple."""
    feature = features.derived(name)
    if feature and feature.of_value:
        return isinstance(feature.of_value(features, "a"), str)
    return name in features.layout.inputs
