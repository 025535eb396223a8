"""The SymPy and mpmath machinery, with no physics in it.

`unfolding` functions show as one of the `symbols`: `binomials`, `gaussian_sums`, `solved` ones.
`code_printing` writes them out. Values come by `arithmetic`, `intervals` and `rounding`.
"""
