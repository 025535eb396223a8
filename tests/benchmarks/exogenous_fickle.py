"""Measure how many more agents are fickle with an exogenous history than in the paper's game.

Run from the checkout: python tests/benchmarks/exogenous_fickle.py
"""

import mganalytic as mg

N = 1023
DIVERSITIES = (1, 33, 1023, 41641)  # the last is Δ = 4

if __name__ == "__main__":
    print("| m |", " | ".join(f"R = {R}" for R in DIVERSITIES), "|")
    print("| --- " * (len(DIVERSITIES) + 1) + "|")
    for m in (1, 2, 3, 4):
        cells = []
        for R in DIVERSITIES:
            run = {"R": R, "samples": 800 >> m, "seed": 1, "workers": 1}
            papers, other = (
                mg.simulate(m, N, history=history, **run).fickle
                for history in ("endogenous", "exogenous")
            )
            ratio = other.mean / papers.mean
            error = ratio * sum((x.stderr / x.mean) ** 2 for x in (papers, other)) ** 0.5
            cells.append(f"{ratio:.2f} ± {error:.2f}")
        print(f"| {m} |", " | ".join(cells), "|", flush=True)
