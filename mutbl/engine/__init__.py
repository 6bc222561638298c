"""The Prolog side of learning: templates to clauses, a corpus to facts, one rule at a time."""
