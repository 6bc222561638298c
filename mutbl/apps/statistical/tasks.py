"""The presets whose first guess is learnt."""

from dataclasses import replace

from mutbl.lexicon.lexicon import LEARNT
from mutbl.training import tasks
from mutbl.training.tasks import Task

PLAIN_POS = replace(tasks.POS, unknown_words="clues")
POS = PLAIN_POS.learnt(own_threshold=3, min_accuracy=0.65, pruned=True)
CG = Task(
    "cg", "lexicon", LEARNT, threshold=6, min_accuracy=0.99, order="left-to-right", all_tags=True
)
