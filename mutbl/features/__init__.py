"""All that a condition can test. The table has each derived feature under its name."""

from mutbl.apps.dialogue.features import OF_UTTERANCES
from mutbl.features.lookups import OF_ENTRIES, OF_PHRASES
from mutbl.features.words import OF_PAIRS, OF_WORDS

FEATURES = OF_WORDS | OF_UTTERANCES | OF_PAIRS | OF_ENTRIES | OF_PHRASES
