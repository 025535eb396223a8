"""These are the games that the paper names and does not solve.

The linear payoff has `swings`, which start in a `cascade`. An `exogenous_history` and
`other_biases` have multinomial results of their own. At larger diversity, other biases and more
strategies act as the paper's game does at an `effective_R`.
"""
