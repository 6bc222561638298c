"""A dependency parser made of rules: one stage gives each word a head, and the next a label.

`rules` says what a rule is, and `stages` applies them to the `forest` of each sentence.
"""

ENTRIES = {"stages": {"unattached": "stages:HeadStage", "usual labels": "stages:LabelStage"}}
