"""The mean field is a theory for any memory, which the paper leaves open in Sec. IX.

`one_agent` leads to the equations `below_transition`, and `transition` has α_c and the phase above
it. `functions` hands the solutions to SymPy, and `both_phases` gives the results.
"""
