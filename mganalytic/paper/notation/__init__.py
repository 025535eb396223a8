"""The paper's notation as SymPy objects, which can be both typeset and evaluated."""
