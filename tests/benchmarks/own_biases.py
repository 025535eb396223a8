"""Hold the default variance for random laws of biases against games, and exit with 1 on a miss.

A value must be within 15% of the games, allowing two standard errors, or come with a warning. A law
near the binomial must not warn. Seed 1 was used to build the warning, so the default is another.

Run from the checkout: python tests/benchmarks/own_biases.py [LAWS OF EACH SHAPE [SEED]]
"""

import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import random_laws

TARGET = 0.15
GAMES = {1: 1500, 2: 1000, 3: 400, 4: 100, 5: 30, 6: 12}  # by memory


def report(laws=40, seed=2):
    missed = False
    print("| laws | drawn | warned | others over 15% | their largest excess |")
    print("| --- | --- | --- | --- | --- |")
    for shape in random_laws.SHAPES:
        rng, excesses = random.Random(f"{shape} {seed}"), []
        for index in range(laws):
            case = random_laws.draw(rng, shape, (1, 1, 2, 2, 3, 3, 4, 5, 6))
            where = f"{shape} {index}: m = {case.m}, N = {case.N}, p(1) = {case.bias[1] / 2:.3g}"
            if case.theory().warnings:
                print(where, "warns", file=sys.stderr, flush=True)
            else:
                excesses.append(case.excess(GAMES[case.m], seed * laws + index))
                print(where, f"{excesses[-1]:.1%}", file=sys.stderr, flush=True)
        warned, over = laws - len(excesses), sum(x > TARGET for x in excesses)
        print(f"| {shape} | {laws} | {warned} | {over} | {max([0, *excesses]):.1%} |", flush=True)
        missed |= over > 0 or (shape == "near the binomial" and warned > 0)
    return missed


if __name__ == "__main__":
    sys.exit(report(*map(int, sys.argv[1:])))
