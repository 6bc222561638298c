"""Dialogue acts: a token is an utterance, and a sentence is a dialogue."""

ENTRIES = {
    "tasks": {"dialogue": "tasks:TASK"},
    "features": {"utterances": "features:FEATURES"},
    "context features": {"utterance": "context:utterance_features"},
}
