"""The explanations of Sec. V, with a module for each one in `theory.kinetic`.

`gaps` has the steps that they share, and `polynomials` writes out the user's own polynomial.
"""
