"""Learning a model: the options, then the initial state, then the learner, then the `Model`."""
