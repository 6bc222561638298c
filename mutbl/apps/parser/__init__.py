"""A dependency parser made of rules: one stage gives each word a head, and the next a label.

`rules` says what a rule is, and `stages` applies them to the `forest` of each sentence. `pipeline`
learns them after a treebank's taggers.
"""

ENTRIES = {
    "tasks": {"parse": "tasks:PARSE"},
    "stages": {"unattached": "stages:HeadStage", "usual labels": "stages:LabelStage"},
    "orders of stages": {"parse": "order:CUTS"},
    "services": {
        "parse": "pipeline:learn_parse",
        "sound trees": "trees:sound_sentences",
        "given columns": "given:with_columns",
        "given trees": "given:kept",
        "check of room for trees": "given:check_room",
        "check of true trees": "scores:check_truth",
        "attachment scores": "scores:attachment_scores",
        "tree scores": "scores:tree_scores",
        "tree instances": "scores:instances",
        "tree explanation": "explanation:explanation",
    },
}
