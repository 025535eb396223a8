"""Measure every result against simulated games, and rewrite the table of errors.

    python tests/benchmarks/accuracy.py           play what the cache lacks, and write the table
    python tests/benchmarks/accuracy.py --cached  write the table from the cache alone
    python tests/benchmarks/accuracy.py --test    judge the table on games that it has not seen

The games are kept in build/, so a run can be stopped and resumed, and a change of theory costs
no games. After a change of the game itself, delete the cache.
"""

import csv
import random
import sys
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import ceil, exp, hypot, log

import grid

from mganalytic import catalogue
from mganalytic.api.answers import answer
from mganalytic.catalogue.request import Derivations, Request
from mganalytic.errors import InputError
from mganalytic.game.parameters import Point
from mganalytic.game.rules import Rules
from mganalytic.simulation.plain import Setup
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.trust import accuracy, measured_errors
from mganalytic.trust.measured_errors import Grid, Site
from mganalytic.trust.ranges import failure, out_of_range
from mganalytic.trust.verdicts import TOLERANCE

SECONDS, SECONDS_IN_DOUBT = 0.6, 2.5  # of CPU time, at one point
DERIVE = Derivations()


@cache
def results():
    """One quantity, regime and method for each column of the table."""
    columns = {}
    for quantity, entries in catalogue.ENTRIES.items():
        for regime, method in product(entries, catalogue.METHODS):
            columns.setdefault(
                accuracy.column(quantity, regime, method), (quantity, regime, method)
            )
    return columns


def request(result, site):
    quantity, regime, method = result
    point = Point(site.N, "R", Fraction(site.R))
    return Request(
        quantity=quantity, regime=regime, method=method, m=site.m, point=point, payoff=site.payoff
    )


def in_range(result, site):
    entry = catalogue.ENTRIES[result[0]][result[1]]
    reached = site.payoff in entry.payoffs and site.m <= entry.reach.most
    return reached and not out_of_range(entry, site.m, Point(site.N, "R", Fraction(site.R)))


@cache
def theory(result, site):
    asked = request(result, site)
    if site.R == 0 and not asked.entry.takes_zero:
        return None
    try:
        return answer(asked, DERIVE)
    except InputError:
        return None


def simulated(name, games):
    """The mean and its error, and whether that is only a lower bound; None if it means nothing."""
    mean, error = games.average(name) or (0, 0)
    plan = grid.schedule(games.setup)
    unfinished = 1 - games.count(name) / games.games
    if name == "convergence" and plan.seek_cycle and unfinished > 0.1:
        return (1 - unfinished) * mean + unfinished * plan.burn_in, 0, True
    # A time average of pure noise would show about as much H as was overstated.
    if not mean or (name == "predictability" and mean < 2 * games.average("overstated")[0]):
        return None
    return mean, error, unfinished > 0.01


def difference(result, games):
    """theory/simulation − 1, its standard error, and whether games took longer still."""
    if games.games < 2 or not (seen := simulated(result[0], games)):
        return None
    (mean, error, censored), found = seen, theory(result, Site(*games.key))
    if found is None or found.value is None:
        return None
    spread = hypot(error * max(found.value / mean, 0.5), found.stderr or 0) / mean
    return found.value / mean - 1, spread, censored


def cell(result, games):
    if (found := difference(result, games)) is None:
        return ""
    error, spread, censored = found
    if censored:
        return f"{100 * error:.0f}/?" if error < -accuracy.TRUSTED else ""
    if 2 * spread > accuracy.TRUSTED and abs(error) - 2 * spread < TOLERANCE:
        return ""  # too few games to tell good from bad
    shown = round(100 * error)
    return f"{shown}/{max(1, ceil(100 * (abs(error) + 2 * spread)) - abs(shown))}"


def needed(points):
    """For each column, the sites that the look-up reads from somewhere within the range."""
    sites = [Site(*games.key) for games in points]
    wanted = {name: set() for name in results()}
    for payoff, m in product(grid.SIZES, grid.MEMORIES):
        own = [site for site in sites if site[:2] == (payoff, m)]
        around, sizes = Grid(own).around, sorted({site.N for site in own})
        between = [N * 2 // 3 | 1 for N in sizes] + [AGENTS_PER_STATE * 2**m + 1]
        biases = [0, *(int(1.5**power) | 1 for power in range(66))]
        for N, R in product(sizes + between, biases):
            probe = Site(payoff, m, N, R)
            neighbours = [site for site, _, _ in around(probe)]
            for name, result in results().items():
                if not wanted[name].issuperset(neighbours) and in_range(result, probe):
                    wanted[name].update(neighbours)
    return wanted


def play_where_in_doubt(points, wanted, seconds):
    """More games wherever they could still decide whether a value needs a warning."""

    def in_doubt(games):
        site = Site(*games.key)
        here = (result for name, result in results().items() if site in wanted[name])
        here = (result for result in here if not failure(request(result, site)))
        return any(
            abs(abs(error) - accuracy.TRUSTED) < 2 * spread + 0.01 and spread > 0.01
            for error, spread, _ in filter(None, (difference(result, games) for result in here))
        )

    for games in points:
        while games.seconds < seconds and in_doubt(games):
            more = 1.3 * games.games
            games.play(lambda games, more=more: games.games >= more)


def write(points, wanted):
    rows = [[*Site._fields, *results()]]
    for games in points:
        site = Site(*games.key)
        cells = (cell(x, games) if site in wanted[name] else "" for name, x in results().items())
        rows.append([*site, *cells])
    with measured_errors.TABLE.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def random_sites(count):
    draw, sites = random.Random(2005), []
    while len(sites) < count:
        payoff, m = draw.choice(["step", "step", "linear"]), draw.choice(grid.MEMORIES)
        N = int(exp(draw.uniform(log(63), log(max(grid.SIZES[payoff]))))) | 1
        R = int(exp(draw.uniform(0, log(grid.odd_R(N, grid.LEAST_DELTA))))) | 1
        if grid.schedule(Setup(Rules(m, 2, payoff, "endogenous"), N, R)).burn_in <= 10**6:
            sites.append(Site(payoff, m, N, R))
    return sites


def test_table(count=200):
    """Count the values that fresh games put beyond their quoted accuracy, or wrongly warned."""
    points, tally = grid.load(random_sites(count)), Counter()
    grid.fill(points, SECONDS)
    for games, (name, result) in product(points, results().items()):
        site = Site(*games.key)
        if not in_range(result, site) or not (found := difference(result, games)):
            continue
        said, (error, spread, _) = theory(result, site), found
        least, most, bound = abs(error) - 2 * spread, abs(error) + 2 * spread, said.measured.bound
        faults = {
            "beyond the accuracy quoted": bound is not None and least > bound,
            "over 15% with no warning": least > accuracy.TRUSTED and not said.warnings,
            "within 10% with a warning": most < 0.1 and bool(said.warnings),
        }
        tally.update(faults | {"values": 1, "with an accuracy": bound is not None})
        for fault in filter(faults.get, faults):
            print(f"{name} {tuple(site)}: {error:+.1%} ± {spread:.1%}, {fault} ({bound})")
    print(dict(tally))


if __name__ == "__main__":
    if "--test" in sys.argv:
        test_table()
        sys.exit()
    points = grid.load()
    wanted = needed(points)
    if "--cached" not in sys.argv:
        grid.fill(points, SECONDS)
        play_where_in_doubt(points, wanted, SECONDS_IN_DOUBT)
    write(points, wanted)
