"""This is the SymPy and mpmath machinery, with no physics in it.

Formulas are written in `symbols` and in `unfolding` functions, which are `binomials`,
`gaussian_sums` or `solved` from equations. `guards` keep a formula to its region, and
`code_printing` writes it in other languages. For a value, `rounding` narrows `intervals`, which use
`arithmetic`.
"""
