"""Sec. V: `classes` of fickle agents, their `poisson` moments, and `kinetic_sampling`.

Past the paper: any `averages`, from `weighted_moments`; whole `distributions`; a
`large_delta_series`, the `smallest_attractors`, and the `waiting` limit.
"""
