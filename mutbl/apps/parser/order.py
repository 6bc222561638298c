"""The stages of a model that parses, in their order, each with whether it cuts text into words."""

from collections.abc import Mapping

from mutbl.corpus.data import DEPREL, HEAD
from mutbl.registry import Registry

# Every command that learns reads this, so it must not fail if the treebank's part is removed.
_OF_TREEBANK = Registry[Mapping[str, bool]]("orders of stages").get("treebank", {})

OWN_STAGES = HEAD, DEPREL
CUTS = {**_OF_TREEBANK, **dict.fromkeys(OWN_STAGES, False)}
