"""The way to the attractor determines the quantities of Secs. VII to IX.

`convergence`, `wealth` and `relaxation` each give a quantity, and `shrinking_steps` gives the
effect of the complexity α. The other modules serve them: `time_at_m1` and `mean_time_at_m1` give
the exact time at m = 1, `flow_balance` the time from far away, and `sampled_starts` random starting
cells. `fast_times` is only an optimisation.
"""
