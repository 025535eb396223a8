"""Sec. V: `classes` of fickle agents, their `poisson` moments, and `kinetic_sampling`.

Past the paper: a `large_delta_series`, the `smallest_attractors`, and the `waiting` limit.
"""
