"""Finding the wrong values in an annotated corpus.

`predictions` asks models that have not seen a sentence. `tag_features` and `head_features` add what
the rest of the corpus has in like places, `ranking` weighs it all, and `suspects` makes the list.
"""

from mutbl.tools.audit.suspects import audit

__all__ = ["audit"]
