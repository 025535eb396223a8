"""These modules explain the default: the `crossover`, `any_memory` and the `linear_payoff`."""
