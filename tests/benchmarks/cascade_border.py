"""Where the cascade overtakes the mean field, by the table of errors, beside the border in use.

Run from the checkout: python tests/benchmarks/cascade_border.py
"""

from collections import defaultdict
from fractions import Fraction
from statistics import fmean

from mganalytic.game.parameters import Point
from mganalytic.theory.default import borders
from mganalytic.trust.measured_errors import discrepancies

field, cascade = discrepancies("variance:mean-field"), discrepancies("variance:cascade")
errors = defaultdict(list)
for site in field.keys() & cascade.keys():
    delta = Point(site.N, "R", Fraction(max(1, site.R))).approximate()["Delta"]
    if site.game == "linear" and delta >= borders.SMALL_SWINGS and 4 * 2**site.m <= site.N:
        errors[site.m, site.N].append((abs(field[site].error), abs(cascade[site].error)))

print("m      N    N/D  error: mean field  cascade  weight of the cascade")
for (m, N), pairs in sorted(errors.items()):
    means = [fmean(column) for column in zip(*pairs, strict=True)]
    weight = borders.cascade(m).at({"N": N})
    print(f"{m} {N:6.0f} {N / 2**m:6.0f} {means[0]:18.0%} {means[1]:8.0%} {weight:8.2f}")
