"""These modules explain the mean field: the `transition`, and the results in `both_phases`."""
