"""The default in words: the `crossover`, `any_memory`, and the `linear_payoff`."""
