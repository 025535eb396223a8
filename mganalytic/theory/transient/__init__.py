"""Secs. VII and VIII: the `convergence` time and the `wealth` spread.

Times come from `time_at_m1` and `mean_time_at_m1`, or by `flow_balance` from `sampled_starts`.
"""
