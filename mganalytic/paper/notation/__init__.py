"""This package has the paper's notation as SymPy objects, to be both typeset and evaluated."""
