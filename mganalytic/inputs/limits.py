"""These limits on input hold for every result. The catalogue has each result's own limits."""

MAX_M = 1000
MAX_N = MAX_R = 10**15 + 1  # so that 1e15 has both its odd neighbours
MAX_COMPONENT = 10**15  # of k, and of a starting cell
MAX_RATIO = 10**18  # of rho and Delta, and of their inverses
MAX_DIGITS = 1000
MAX_CONVERGENCE_DIGITS = 50
MAX_SOLVED_DIGITS = 100  # of a mean-field value that needs quadrature
MAX_SERIES_TERMS = 20
MAX_SWEEP = 200_000
MAX_SAMPLED_SWEEP = 10_000  # of points that are each sampled, or simulated
MAX_SAMPLES = 10**7
MAX_SIMULATED_M = 16
MAX_SIMULATED_N = 10**9  # so that the square of N·A fits in 64 bits
MAX_STEPS = 10**9
MAX_LISTED_M = 4
MAX_SEQUENCE_M = 16
