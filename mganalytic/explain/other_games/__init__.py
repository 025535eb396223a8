"""These modules explain the `cascade`, an `exogenous_history`, and the `effective_R`."""
