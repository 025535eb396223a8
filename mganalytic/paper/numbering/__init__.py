"""The words for each of the paper's equations and claims. Nothing here loads SymPy."""
