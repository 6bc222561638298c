"""The rule language: its terms, its parser and the built-in sets of templates."""
