"""LaTeX that fits: reading our own formulas back, measuring them, and breaking them."""
