"""These commands are for the user's own averages, for whole distributions, and a diversity."""

import click

from mganalytic import catalogue
from mganalytic.cli.commands.shared import (
    DIGITS,
    DIVERSITY,
    EXPLAIN,
    SERIES,
    agents,
    command,
    examples,
    flag,
    memory,
    option,
)
from mganalytic.inputs.polynomials import MAX_DEGREE, MAX_TERMS

_MOST_EXACT = catalogue.ENTRIES["variance"]["kinetic"].reach.exact
_MOST_COUNTED = catalogue.METHODS["counted"].most

command(
    "average",
    "The exact attractor average of a polynomial.",
    "\b\nEXPR has numbers, + - * / ^, brackets, and these names:\n"
    "  S0, S1, ...  the step N*|dA(t)| at each time t of the period\n"
    "  G0, G1, ...  each state's gap: the distance between its two values of N*A\n"
    "  F            the number of fickle agents\n"
    f"It may have degree {MAX_DEGREE} and {MAX_TERMS} terms. Write -- before one that starts "
    "with -.\n\n"
    + examples(
        "average 'S0^4' --m 1",
        "average 'S2*S6' --m 2 --poisson --explain",
        "average '(G0 - G1)^2' --m 2 --delta 1:100:5",
    ),
    click.argument("expr"),
    memory(f"Memory size, up to {_MOST_EXACT}; or a list."),
    agents(),
    *DIVERSITY,
    EXPLAIN,
    option("--sequence", "K", "Only this sequence. [default: all, or 1 if a step is named]"),
    flag("--poisson", "The plain Poisson mean, without the attractor's weight."),
    DIGITS,
    SERIES,
    option("--method", "NAME", f"midpoint (the paper's), or counted (to m = {_MOST_COUNTED})."),
)
command(
    "distribution",
    "The exact law of a gap, the attendance or the fickle agents.",
    "NAME is gap, attendance (N*A, with its sign) or fickle (their number). Without a diversity "
    "the answer is a formula in Delta.\n\n"
    + examples(
        "distribution gap --m 1",
        "distribution attendance --m 2 --delta 4 --format csv",
        "distribution fickle --m 2 --N 1023 --rho 10",
    ),
    click.argument("name"),
    memory(f"Memory size, up to {_MOST_COUNTED}."),
    option("--state", "MU", "The state. [default: 0 for gap, all for attendance]"),
    agents(),
    DIVERSITY[0],
    option("--rho", "X", "Diversity R/N."),
    DIVERSITY[2],
    EXPLAIN,
)
command(
    "diversity",
    "The diversity that gives a variance.",
    "It inverts the default of the variance command, for the paper's game.\n\n"
    + examples("diversity --m 2 --N 1023 --variance 0.05"),
    memory(),
    agents(required=True),
    option("--variance", "V", "The wanted sigma^2/N; random play gives 0.25.", required=True),
)
