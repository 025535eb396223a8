"""The SymPy and mpmath machinery, with no physics in it.

`unfolding` functions show as one of the `symbols`: `binomials`, `gaussian_sums`, `solved` ones.
`guards` keep a formula to its region, and `code_printing` writes it out. Values come by
`arithmetic`, `intervals` and `rounding`.
"""
