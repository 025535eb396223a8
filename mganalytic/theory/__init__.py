"""The derivations: one module for each section of the paper."""
