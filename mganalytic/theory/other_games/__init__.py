"""The games that the paper names and does not solve.

The linear payoff's `swings` and their `cascade`; an `exogenous_history`; `other_biases`; and the
`effective_R` through which those, and more strategies, act as the paper's game does.
"""
