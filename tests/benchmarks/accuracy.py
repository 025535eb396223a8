"""Measure every result against simulated games, and rewrite the table of errors.

The games' means are kept in means.csv, so a change of theory costs no games. Without --cached,
the script first plays wherever a mean is missing or was only recovered. That takes hours, and can
be stopped and resumed. After a change of the game itself, delete the rows of means.csv.
"""

import argparse
import csv
import random
import sys
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from math import ceil, exp, hypot, log

import grid
import means

from mganalytic import catalogue
from mganalytic.api.answers import answer
from mganalytic.catalogue.question import Question
from mganalytic.errors import InputError
from mganalytic.game.parameters import Point
from mganalytic.trust import accuracy, measured_errors, ranges
from mganalytic.trust.measured_errors import Site
from mganalytic.trust.placing import placed
from mganalytic.trust.verdicts import TOLERANCE

SECONDS, SECONDS_IN_DOUBT = 0.6, 2.5  # of CPU time, at one site
FARTHEST = 100  # a value so many times the games' is outside its range by a long way
DERIVED = defaultdict(dict)  # by column: the derivations that its sites share


@cache
def columns():
    """Return what to ask for, for each column of the table."""
    found = {}
    for quantity, entries in catalogue.ENTRIES.items():
        for regime in entries:
            for method in catalogue.METHODS:
                asked = {"quantity": quantity, "regime": regime, "method": method}
                found.setdefault(accuracy.column(quantity, regime, method), asked)
    linear = catalogue.serving("variance", grid.GAMES["linear"].traits, by_default=True)
    closer = {"quantity": "variance", "regime": "mean-field", "by_default": True}
    return found | {linear["mean-field"].column: closer}


def quantity_of(name):
    return columns()[name]["quantity"]


@cache
def question(name, site):
    """Return the question for a column at a site, or None if that result does not serve there."""
    rules, point = grid.setup_of(*site).rules, Point(site.N, "R", Fraction(site.R))
    asked = Question(**columns()[name], rules=rules, point=point)
    entry = catalogue.serving(asked.quantity, rules.traits, asked.by_default).get(asked.regime)
    serves = entry and entry.only_by_default == asked.by_default and ranges.answers(asked)
    return asked if serves else None


@cache
def theory(name, site):
    try:
        return (asked := question(name, site)) and answer(placed(asked), DERIVED[name])
    except InputError:
        return None


def difference(name, site, mean):
    """Return theory/simulation − 1 and its standard error, or None if they cannot be told."""
    found = theory(name, site) if mean and mean.value != 0 else None
    if found is None or found.value is None or (mean.value is None and found.value):
        return None
    ratio, own = (x and x / mean.value for x in (found.value, found.stderr or 0))
    return None if ratio - 1 > FARTHEST else (ratio - 1, hypot(mean.error * max(ratio, 0.5), own))


def cell(name, site, mean):
    """Return the table's text for a result at a site; it is empty if nothing can be said."""
    if (found := difference(name, site, mean)) is None:
        return ""
    error, spread = found
    if mean.lower_bound:
        return f"{100 * error:.0f}/?" if error < -accuracy.TRUSTED else ""
    if 2 * spread > accuracy.TRUSTED and abs(error) - 2 * spread < TOLERANCE:
        return ""  # too few games to tell good from bad
    shown = round(100 * error)
    return f"{shown}/{max(1, ceil(100 * (abs(error) + 2 * spread)) - abs(shown))}"


def in_doubt(games):
    """Return whether more games could still decide whether a value here needs a warning."""
    site, names = games.site, (x for x in columns() if quantity_of(x) in games.wanted)
    here = (x for x in names if question(x, site) and ranges.in_range(question(x, site)))
    found = (difference(name, site, games.mean(quantity_of(name))) for name in here)
    return any(
        abs(abs(error) - accuracy.TRUSTED) < 2 * spread + 0.01 and spread > 0.01
        for error, spread in filter(None, found)
    )


def play(known, sites, quantities):
    """Play wherever a mean that has a theory is missing or recovered, saving after each site."""
    for site in sites:
        served = {quantity_of(name) for name in columns() if question(name, site)}
        played = {x for x in served if (site, x) in known and not known[site, x].recovered}
        if not (wanted := tuple(x for x in quantities if x in served - played)):
            continue
        games = grid.Games(site, wanted)
        games.fill(SECONDS)
        while games.seconds < SECONDS_IN_DOUBT and in_doubt(games):
            games.play(1 + games.games // 3)
        known |= {(site, x): games.mean(x) for x in wanted}
        means.write(known)


def table(known, sites, quantities):
    """Return the cells by site and column. Those of other quantities stay as they are."""
    before = measured_errors.rows()
    return {
        site: {
            name: cell(name, site, known.get((site, quantity_of(name))))
            if quantity_of(name) in quantities
            else before.get(site, {}).get(name, "")
            for name in columns()
        }
        for site in sites
    }


def write(cells, allow_losses=False):
    """Write the table, unless a cell that is now filled would be lost."""
    lost = [
        (name, site)
        for site, row in measured_errors.rows().items()
        for name, text in row.items()
        if text and name not in Site._fields and not cells.get(site, {}).get(name)
    ]
    if lost and not allow_losses:
        sys.exit(
            f"The table was not written, since it would lose {len(lost)} measured points: "
            f"{dict(Counter(name for name, _ in lost))}. The first is at {tuple(lost[0][1])}. "
            "If that is meant, add --allow-losses."
        )
    with measured_errors.TABLE.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*Site._fields, *columns()])
        writer.writerows([*site, *row.values()] for site, row in cells.items())


def random_sites(count):
    draw, sites = random.Random(2005), []
    while len(sites) < count:
        game, m = draw.choice([*["step"] * 4, "linear", *grid.GAMES]), draw.choice(grid.MEMORIES)
        N = int(exp(draw.uniform(log(63), log(max(grid.SIZES.get(game, [4095])))))) | 1
        R = int(exp(draw.uniform(0, log(grid.odd_R(N, grid.LEAST_DELTA))))) | 1
        if grid.schedule(grid.setup_of(game, m, N, R)).burn_in <= 10**6:
            sites.append(Site(game, m, N, R))
    return sites


def judge_table(count):
    """Count the values that fresh games put beyond their quoted accuracy, or wrongly warned."""
    tally = Counter()
    for site in random_sites(count):
        games = grid.Games(site)
        games.fill(SECONDS)
        for name in columns():
            asked = question(name, site)
            if not asked or ranges.broken_bound(asked.entry, site.m, asked.effective):
                continue
            if not (found := difference(name, site, games.mean(asked.quantity))):
                continue
            said, (error, spread) = theory(name, site), found
            least, most, bound = abs(error) - 2 * spread, abs(error) + 2 * spread, said.accuracy
            faults = {
                "beyond the accuracy quoted": bound is not None and least > bound,
                "over 15% with no warning": least > accuracy.TRUSTED and not said.warnings,
                "within 10% with a warning": most < 0.1 and bool(said.warnings),
            }
            tally.update(faults | {"values": 1, "with an accuracy": bound is not None})
            for fault in filter(faults.get, faults):
                print(f"{name} {tuple(site)}: {error:+.1%} ± {spread:.1%}, {fault} ({bound})")
    print(dict(tally))


def verify_recovered(known, count):
    """Play again at a random sample of sites, and compare with the means recovered there."""
    usable = {key: x for key, x in known.items() if x.recovered and x.value and not x.lower_bound}
    tally = Counter()
    for site in random.Random(2005).sample(sorted({site for site, _ in usable}), count):
        games = grid.Games(site, tuple(x for x in grid.QUANTITIES if (site, x) in usable))
        games.fill(SECONDS)
        for quantity in games.wanted:
            old, new = usable[site, quantity], games.mean(quantity)
            if not new.value or new.lower_bound:
                continue
            apart = abs(log(new.value / old.value)) - old.rounding
            far = apart > 3 * hypot(old.error, new.error)
            tally.update({"means": 1, "over three standard errors apart": far})
            if far:
                print(f"{quantity} {site}: recovered {old[:2]}, played {new[:3]}")
    print(dict(tally))


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--cached", action="store_true", help="play no games")
    add("--only", nargs="+", choices=grid.QUANTITIES, default=grid.QUANTITIES)
    add("--allow-losses", action="store_true", help="write even if measured points are lost")
    add("--test", nargs="?", const=200, type=int, help="judge the table at so many new sites")
    add("--verify", nargs="?", const=200, type=int, help="replay so many recovered sites")
    asked = parser.parse_args(arguments)
    if asked.test:
        return judge_table(asked.test)
    if asked.verify:
        return verify_recovered(means.read(), asked.verify)
    sites = [Site(*site) for game in grid.GAMES for site in grid.nodes(game)]
    if not asked.cached:
        play(means.read(), sites, asked.only)
    return write(table(means.read(), sites, asked.only), asked.allow_losses)


if __name__ == "__main__":
    main()
