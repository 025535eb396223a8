"""The mean field in words: the `transition`, and the results in `both_phases`."""
