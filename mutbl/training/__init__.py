"""From options and a corpus to a model: `start` prepares the text, and `run` learns rules."""

ENTRIES = {
    "tasks": {"pos": "tasks:POS", "brill": "tasks:BRILL"},
    "preparers": {"correction": "correction:prepared"},
}
