"""These modules judge how far to believe a number, and say so in notes and warnings.

Of the theory: its `ranges`, `moved_points`, and the `accuracy` read from `measured_errors`;
the `placing` of a request in a regime, and the `advice` that comes with a refusal.
Of simulated games: `doubts`. Of the one beside the other: `verdicts`.
"""
