"""The public functions: they check input, call a derivation or a simulation, and add notes."""
