"""The public home of the scikit-learn classifier."""

from mutbl.apps.tables.classifier import TBLClassifier

__all__ = ["TBLClassifier"]
