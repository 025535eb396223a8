"""This package plays games agent by agent, apart from the theory that they judge.

`plain` is the game itself, and `biases` draws its agents' biases. `kernel` is the same game made
fast, by `compiling` the `loops` over `lanes` of agents. `measure`, `averages` and `relaxation`
measure one game, and `settling` judges many. An `ensemble` runs on `workers` or a `cluster`, within
the limits of `memory`, and `stopping` ends it promptly.
"""
