"""A list of rules as one automaton, whose time for a token does not depend on their number."""

ENTRIES = {"services": {"automata": "tagger:load"}}
