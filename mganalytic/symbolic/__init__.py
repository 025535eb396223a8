"""This is the SymPy and mpmath machinery, with no physics in it.

Formulas are written in `symbols` and in `unfolding` functions, which are `binomials`,
`gaussian_sums`, `poisson_chances`, or `solved` from equations by finding `roots`. `guards` keep a
formula to its region, and `code_printing` writes it in other languages. For a value, `rounding`
narrows `intervals`. All of them take their numbers from `arithmetic`.
"""
