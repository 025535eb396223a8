"""The other games in words: the `cascade`, an `exogenous_history`, and the `effective_R`."""
