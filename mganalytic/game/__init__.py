"""This package holds the game's parameters, strategies, attractor sequences and payoff walk."""
