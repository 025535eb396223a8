"""Random requests, and their values worked out without the package's numerics.

Only the tree of each formula is taken from the package. The functions in it are written here a
second time, by other routes, and evaluated in plain mpmath with many spare digits.
"""

import csv
import re
from collections import Counter
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import log10

import mpmath

import mganalytic as mg

mp = mpmath.MPContext()
SPARE = 70  # digits; a formula's next term can be as small as 10^-66
REGIMES = ("multinomial", "scaling", "kinetic", "crossover", "waiting")


def binomial_chance(R, omega=0):
    tails = (R - abs(omega)) / 2
    if tails <= -1:
        return mp.zero
    with mp.extradps(80):
        return mp.gamma(R + 1) / (mp.gamma(tails + 1) * mp.gamma(R - tails + 1) * 2**R)


def cells(sigma):
    """Each cell x ≥ 0 that matters, and the Gaussian's moments 0 and 1 over it."""
    edges = range(int(sigma * mp.sqrt(5 * mp.dps)) + 2)
    tails = [mp.ncdf(-x / sigma) for x in edges]
    heights = [sigma**2 * mp.npdf(x, 0, sigma) for x in edges]
    return [(x, tails[x] - tails[x + 1], heights[x] - heights[x + 1]) for x in edges[:-1]]


def waves(rho, extra):
    ns = range(1, int(mp.sqrt(mp.dps / (13 * rho))) + 2)
    return mp.fsum((extra + 1 / (mp.pi * n) ** 2) * mp.exp(-(mp.pi**3) * n * n * rho) for n in ns)


def by_cells(rho):
    """Near the package's own change of route, take the route that it does not."""
    return rho < 1e-3 or (0.05 < rho < 1 and mp.dps < 200)


def f(rho, D):
    if by_cells(rho):
        inside = cells(mp.sqrt(mp.pi * rho / 2))
        centred = mp.fsum((x + 0.5) ** 2 * mass - (2 * x + 1) * mean for x, mass, mean in inside)
        offset = mp.pi * rho / 2 + 2 * centred
    else:
        offset = mp.one / 12 + waves(rho, 0)
    return (1 - 1 / D) * (offset + 0.25) + 1 / (4 * D)


def V(rho):
    if by_cells(rho):
        return 2 * mp.fsum((x + 0.5) ** 2 * mass for x, mass, _ in cells(mp.sqrt(mp.pi * rho / 2)))
    return mp.pi * rho / 2 + mp.one / 12 + waves(rho, 2 * mp.pi * rho)


def row_of_times(x1):
    """For this second cell: the first x0 of the right-hand piece, and its slope and constant.

    To the left of it the time is −3 x0 − x1 − 4.
    """
    return (-1 - x1, 1, 3 * x1 + 2) if x1 >= 0 else (0, 1, 0) if x1 == -1 else (-1, 1, 1 - x1)


def summed_time(sigma):
    half = [mass for _, mass, _ in cells(sigma)] + [0, 0]
    chance = dict(enumerate(half[::-1] + half, -len(half)))
    mass = dict(zip(chance, accumulate(chance.values(), initial=0), strict=False))
    moments = accumulate((x * chance[x] for x in chance), initial=0)
    moment = dict(zip(chance, moments, strict=False))
    total, last = 0, len(half) - 1
    for x1 in chance:
        first, slope, constant = row_of_times(x1)
        left = -3 * moment[first] - (x1 + 4) * mass[first]
        right = slope * (moment[last] - moment[first]) + constant * (1 - mass[first])
        total += chance[x1] * (left + right)
    return total


@cache
def time_nodes(count):
    with mp.workdps(20 + 2 * count):
        return {mp.one / s: summed_time(mp.mpf(s)) / s for s in range(6, 6 + count)}


def tau(rho):
    """The sum over cells, or else Richardson's extrapolation of it in 1/σ."""
    sigma = mp.sqrt(mp.pi * rho / 2)
    if sigma < 6:
        return summed_time(sigma)
    nodes = time_nodes(18 if mp.dps <= SPARE + 17 else 48)
    with mp.extradps(40):
        return sigma * mp.fsum(
            value * mp.fprod((1 / sigma - x) / (node - x) for x in nodes if x != node)
            for node, value in nodes.items()
        )


def above(function):
    """f, V and tau exceed their limits, even where the excess is past any precision."""
    return lambda *xs: function(*xs) * (1 + mp.mpf(10) ** (6 - mp.dps))


OPERATIONS = {
    "Add": lambda *xs: mp.fsum(xs),
    "Mul": lambda *xs: mp.fprod(xs),
    "Pow": mp.power,
    "Pi": lambda: +mp.pi,
    "c": binomial_chance,
    "p": binomial_chance,
    **{function.__name__: above(function) for function in (f, V, tau)},
}


def evaluate(expr, known):
    if expr not in known:
        if expr.is_Rational:
            known[expr] = mp.mpf(expr.p) / expr.q
        else:
            known[expr] = OPERATIONS[type(expr).__name__](*(evaluate(x, known) for x in expr.args))
    return known[expr]


def value(expr, parameters, digits):
    """The formula's value as a Decimal, just long enough to show a function's excess."""
    with mp.workdps(digits + SPARE):
        given = {name: mp.convert(Fraction(x)) for name, x in parameters.items()}
        N = given.get("N", mp.one)
        R = given.get("R") or N * given.get("rho", 0) or 2 * (N / given["Delta"]) ** 2 / mp.pi
        known = {mg.N: N, mg.R: R, mg.rho: R / N, mg.Delta: N * mp.sqrt(2 / (mp.pi * R))}
        return Decimal(mp.nstr(evaluate(expr, known), mp.dps - 4))


def log_uniform(rng, least, most):
    return 10 ** rng.uniform(log10(least), log10(most))


def random_request(rng, most_m, most_digits):
    """Half the numbers span the whole accepted range, and half stay where ties are likely."""

    def whole():
        most = rng.choice([10**15, 10**4])
        return min(most, int(log_uniform(rng, 1, 2 * most)) + rng.randrange(3)) | 1

    def ratio():
        most = rng.choice([1e18, 1e3])
        return f"{log_uniform(rng, 1 / most, most):.{rng.choice([1, 2, 17])}g}"

    quantity = rng.choice(["variance", "variance", "fickle", "convergence", "wealth"])
    most_m, most_digits = {
        "convergence": (1, min(50, most_digits // 5)),
        "wealth": (2, most_digits),
    }.get(quantity, (most_m, most_digits))
    regime, m = rng.choice(REGIMES), rng.randint(1, most_m)
    if regime == "waiting":
        m = 1
    elif (quantity, regime) == ("variance", "scaling"):
        m = int(log_uniform(rng, 1, 1000))
    diversity = rng.choice([{"R": whole()}, {"rho": ratio()}, {"delta": ratio()}])
    digits = round(log_uniform(rng, 0.6, most_digits))
    return quantity, {"m": m, "regime": regime, "N": whole(), **diversity, "digits": digits}


def same_digits(text, expected, digits):
    """Whether the text is the rounded value, with no digit left out."""
    rounded = Context(prec=digits).plus(expected)
    return Decimal(text) == rounded and len(Decimal(text).as_tuple().digits) >= digits


def judge_quantity(rng, most_m, most_digits):
    quantity, options = random_request(rng, most_m, most_digits)
    try:
        result = getattr(mg, quantity)(**options)
        if result.expr is None:  # the theory has no finite value there
            return "refused"
        expected = value(result.expr, result.parameters, max(17, options["digits"]))
    except mg.InputError:
        return "refused"
    except KeyError:  # the mean-field solver has tests of its own
        return "left out"
    texts = [next(csv.DictReader(result.render("csv").splitlines()))["value"]]
    if rng.random() < 0.1:
        texts += re.findall(r"^ *\S+ ≈ (\S+)$", result.render(), re.MULTILINE)
    right = all(same_digits(text, expected, options["digits"]) for text in texts)
    assert right and result.value == float(expected), (quantity, options, texts, expected)
    return quantity


def judge_steps(rng):
    """The formula in c(R + j), which cancels heavily, against the value from p(ω)."""
    k = [rng.randint(-3, 3) for _ in range(rng.choice([2, 4]))]
    mu, R = rng.randrange(len(k)), int(log_uniform(rng, 31, 1e15)) | 1
    formulas, values = mg.steps(k, mu).steps[1], mg.steps(k, mu, R=R).to_dict()["bit1"]
    for formula, found in zip(formulas, values, strict=True):
        assert found["value"] == float(value(formula, {"R": R}, 60)), (k, mu, R)
    return "steps"


def judge(rng, count, most_m, most_digits):
    """Check this many requests, and count them by kind."""
    tally = Counter()
    while tally.total() - tally["refused"] - tally["left out"] < count:
        steps = rng.random() < 0.03
        tally[judge_steps(rng) if steps else judge_quantity(rng, most_m, most_digits)] += 1
    return tally
