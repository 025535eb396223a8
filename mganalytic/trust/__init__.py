"""These modules judge how far to believe a number, and say so in notes and warnings.

For the theory they give its `ranges`, its `accuracy` from the `measured_errors`, the `placing` of a
question in a regime, and the `advice` in a refusal. They raise `doubts` about simulated games, and
give `verdicts` on the theory beside the games.
"""
