"""The result when no regime is named: the `crossover` of the paper's regimes, and `any_memory`.

That passes at the `borders` to the mean field, corrected for the `lockstep` of the visits.
The `linear_payoff` passes from the mean field to the cascade.
"""
