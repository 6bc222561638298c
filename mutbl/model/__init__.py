"""A finished model: its first guesses, its rules, how it applies them, and its file."""
