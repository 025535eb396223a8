"""The default is the result when no regime is named.

`crossover` joins the paper's regimes. `any_memory` passes from that curve, at the `borders`, to the
mean field, which is corrected for the `lockstep` of the visits. `linear_payoff` passes from the
mean field to the cascade.
"""
