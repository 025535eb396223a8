"""The default in words: the `crossover`, and `any_memory`."""
