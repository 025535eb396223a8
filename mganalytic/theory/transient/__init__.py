"""Secs. VII to IX: what the way to the attractor determines.

`convergence` and `wealth` give the paper's two quantities. The other modules serve them:
`time_at_m1` and `mean_time_at_m1` give the exact time at m = 1, `flow_balance` the time from far
away, and `sampled_starts` random starting cells. `fast_times` is only an optimisation.
"""
