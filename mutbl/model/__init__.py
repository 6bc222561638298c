"""A finished model: its stages, its public face, and its file."""

ENTRIES = {"notations": {"mutbl": "rule_lines:lines", "english": "english:lines"}}
