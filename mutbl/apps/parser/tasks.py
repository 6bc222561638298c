"""The task parse: every stage of a treebank, and then the parser's two."""

from dataclasses import replace

from mutbl.apps.parser.order import CUTS
from mutbl.training.tasks import POS

PARSE = replace(POS, stages=tuple(CUTS))
