"""What training text says of words, phrases and sentence ends, for features and first guesses."""
