"""Secs. VII and VIII in words: `convergence` and `wealth`."""
