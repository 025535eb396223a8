"""This package derives the kinetic sampling regime, Sec. V of the paper.

Three modules hold the paper's derivation. `classes` sorts the fickle agents into independent
Poisson counts, `poisson` averages products of those counts by Eq. (49), and `kinetic_sampling`
makes Eqs. (46), (56), (64) and (67) from the averages.

The other modules go past the paper: `averages` of any polynomial, whole `distributions`, a
`large_delta_series`, the `smallest_attractors`, and the `waiting` limit. `fast_moments` is an
optimisation, and holds no physics of its own.
"""
