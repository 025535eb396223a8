"""Measure every result against simulated games, and rewrite the table of errors.

    python tests/benchmarks/accuracy.py           play what the cache lacks, and write the table
    python tests/benchmarks/accuracy.py --cached  write the table from the cache alone
    python tests/benchmarks/accuracy.py --keep    likewise, but only fill the cells that are empty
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
from mganalytic.catalogue.request import Derivations, Request

from mganalytic import catalogue
from mganalytic.api.answers import answer
from mganalytic.catalogue.other_games import CLOSER
from mganalytic.errors import InputError
from mganalytic.game.parameters import Point
from mganalytic.trust import accuracy, measured_errors, ranges
from mganalytic.trust.measured_errors import Site
from mganalytic.trust.verdicts import TOLERANCE

SECONDS, SECONDS_IN_DOUBT = 0.6, 2.5  # of CPU time, at one point
FARTHEST = 100  # a value so many times the games' is outside its range by a long way
DERIVE = Derivations()


@cache
def results():
    """What to ask for, for each column of the table."""
    columns = {}
    for quantity, entries in catalogue.ENTRIES.items():
        for regime, method in product(entries, catalogue.METHODS):
            asked = {"quantity": quantity, "regime": regime, "method": method}
            columns.setdefault(accuracy.column(quantity, regime, method), asked)
    closer = {"quantity": "variance", "regime": "mean-field", "by_default": True}
    return columns | {CLOSER["mean-field"].column: closer}


@cache
def request(name, site):
    """None if that result does not serve this game."""
    rules, point = grid.setup_of(*site).rules, Point(site.N, "R", Fraction(site.R))
    asked = Request(**results()[name], rules=rules, point=point)
    served = asked.regime in catalogue.serving(asked.quantity, rules.traits)
    if not served or asked.by_default != asked.takes_closer or not ranges.answers(asked):
        return None
    return asked


def in_range(name, site):
    asked = request(name, site)
    return asked is not None and not ranges.broken_bound(asked.entry, site.m, asked.effective)


@cache
def theory(name, site):
    try:
        return (asked := request(name, site)) and answer(asked, DERIVE)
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


def difference(name, games):
    """theory/simulation − 1, its standard error, and whether games took longer still."""
    if games.games < 2 or not (seen := simulated(results()[name]["quantity"], games)):
        return None
    (mean, error, censored), found = seen, theory(name, Site(*games.key))
    if found is None or found.value is None:
        return None
    spread = hypot(error * max(found.value / mean, 0.5), found.stderr or 0) / mean
    return found.value / mean - 1, spread, censored


def cell(name, games):
    if (found := difference(name, games)) is None or found[0] > FARTHEST:
        return ""
    error, spread, censored = found
    if censored:
        return f"{100 * error:.0f}/?" if error < -accuracy.TRUSTED else ""
    if 2 * spread > accuracy.TRUSTED and abs(error) - 2 * spread < TOLERANCE:
        return ""  # too few games to tell good from bad
    shown = round(100 * error)
    return f"{shown}/{max(1, ceil(100 * (abs(error) + 2 * spread)) - abs(shown))}"


def play_where_in_doubt(points, seconds):
    """More games wherever they could still decide whether a value needs a warning."""

    def in_doubt(games):
        site = Site(*games.key)
        here = (x for x in results() if request(x, site) and ranges.in_range(request(x, site)))
        return any(
            abs(abs(error) - accuracy.TRUSTED) < 2 * spread + 0.01 and spread > 0.01
            for error, spread, _ in filter(None, (difference(name, games) for name in here))
        )

    for games in points:
        while games.seconds < seconds and in_doubt(games):
            more = 1.3 * games.games
            games.play(lambda games, more=more: games.games >= more)


def write(points, kept):
    rows = [[*Site._fields, *results()]]
    for games in points:
        old = kept.get(Site(*games.key), {})
        rows.append([*games.key, *(old.get(name) or cell(name, games) for name in results())])
    with measured_errors.TABLE.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def random_sites(count):
    draw, sites = random.Random(2005), []
    while len(sites) < count:
        game, m = draw.choice([*["step"] * 4, "linear", *grid.GAMES]), draw.choice(grid.MEMORIES)
        N = int(exp(draw.uniform(log(63), log(max(grid.SIZES.get(game, [4095])))))) | 1
        R = int(exp(draw.uniform(0, log(grid.odd_R(N, grid.LEAST_DELTA))))) | 1
        if grid.schedule(grid.setup_of(game, m, N, R)).burn_in <= 10**6:
            sites.append(Site(game, m, N, R))
    return sites


def test_table(count=200):
    """Count the values that fresh games put beyond their quoted accuracy, or wrongly warned."""
    points, tally = grid.load(random_sites(count)), Counter()
    grid.fill(points, SECONDS)
    for games, name in product(points, results()):
        site = Site(*games.key)
        if not in_range(name, site) or not (found := difference(name, games)):
            continue
        said, (error, spread, _) = theory(name, site), found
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
    if not sys.argv[1:]:
        grid.fill(points, SECONDS)
        play_where_in_doubt(points, SECONDS_IN_DOUBT)
    write(points, measured_errors.rows() if "--keep" in sys.argv else {})
