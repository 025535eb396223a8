"""Each quantity has a symbol, in plain text and in LaTeX."""

from mganalytic.render.text import Math

VARIANCE = Math("σ²/N", r"\frac{\sigma^2}{N}")
FICKLE = Math("f_fi", r"f_{\mathrm{fi}}")
CONVERGENCE = Math("τ", r"\tau")
RELAXATION = Math("τ_r", r"\tau_r")
WEALTH = Math("W")
PREDICTABILITY = Math("H")
CRITICAL = Math("α_c", r"\alpha_c")

FOUR_TIMES = "The literature's $σ²/N$ and $H$ are four times ours."
