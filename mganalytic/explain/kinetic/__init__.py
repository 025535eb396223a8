"""Sec. V in words: the `gaps`, `kinetic_sampling`, the `large_delta_series` and `waiting`."""
