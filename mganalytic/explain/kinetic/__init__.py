"""These modules explain Sec. V, and are named after those of `theory.kinetic`.

`gaps` has the steps that they share, and `polynomials` writes out the user's own polynomial.
"""
