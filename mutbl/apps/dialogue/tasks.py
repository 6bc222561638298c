"""The preset for dialogue acts."""

from mutbl.corpus.layout import DIALOGUE
from mutbl.training.tasks import Task

_PLAIN = Task("dialogue", "lexicon", format=DIALOGUE, threshold=3)
TASK = _PLAIN.learnt(own_threshold=6, in_context=True, pruned=True)
