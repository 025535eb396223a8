"""Any memory: `one_agent`, the equations `below_transition`, the `transition` and above it.

`functions` hands their solutions to SymPy, and `both_phases` gives the results.
"""
