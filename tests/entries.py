"""Every entry of the catalogue, and arguments that reach it."""

import pytest

import mganalytic as mg
from mganalytic import catalogue
from mganalytic.catalogue.entry import SAMPLED

_DEPARTURES = {"payoff": "linear", "history": "exogenous", "s": 3, "bias": "uniform"}


def game(entry):
    """The first game that the entry serves."""
    return {name: _DEPARTURES[name] for name in sorted(entry.games[0])}


def name(entry):
    return "-".join([entry.quantity.name, entry.regime, *game(entry)])


def ask(entry, m, **options):
    """A result above the transition has too few agents for whatever N is given."""
    if entry.above_transition and "N" in options:
        options["N"] = min(options["N"], 2 ** (m + 1) + 1)
    if entry.reach.beyond_exact == SAMPLED and m > entry.reach.exact:
        options.setdefault("samples", 100)  # the default takes much longer, and shows no more
    return getattr(mg, entry.quantity.name)(m, entry.regime, **game(entry) | options)


every_entry = pytest.mark.parametrize("entry", catalogue.ALL, ids=name)
