"""Games played agent by agent, apart from the theory that they judge.

The `plain` game and its `biases`; its `kernel`, made by `compiling` `loops` over `lanes`;
`measure`, `averages` and `settling`; an `ensemble` on `workers` or a `cluster`, within `memory`,
and its `stopping`.
"""
