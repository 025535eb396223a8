"""Each of the paper's equations is worked from earlier ones here, in the paper's order.

This file lists the equations, and loads no SymPy. `worked.py` has the form that they all take.
"""

from typing import Any, NamedTuple

RESULT, STEP, DEFINITION = "result", "step", "definition"

# The paper's own names for its sections.
SECTIONS = {
    "II": "The Minority Game",
    "III": "The Multinomial Regime",
    "IV": "The Scaling Regime",
    "V": "The Kinetic Sampling Regime",
    "VI": "The Fraction of Fickle Agents",
    "VII": "Convergence Time",
    "VIII": "Wealth Spread",
    "IX": "Discussions",
}


class Listed(NamedTuple):
    """What is known of an equation before anything is derived, and the module that works it."""

    section: str
    module: str
    number: int
    kind: str
    title: str
    name: str = ""

    @property
    def claim(self) -> str | None:
        """Return the name of the audit's claim about this equation; most definitions have none."""
        return self.name or (None if self.kind == DEFINITION else f"equation-{self.number}")


_CONTENTS: dict[tuple[str, str], list[tuple[Any, ...]]] = {
    ("II", "game"): [
        (1, DEFINITION, "The historical state"),
        (2, DEFINITION, "The label of a strategy"),
        (3, STEP, "Mean number of agents of one type", "type-population-m2"),
        (4, DEFINITION, "The position in phase space"),
        (5, DEFINITION, "How a payoff changes"),
        (6, DEFINITION, "How the state changes"),
        (7, RESULT, "The attractor sequence, $m = 1$", "sequence-m1"),
        (8, RESULT, "The first attractor sequence, $m = 2$", "sequence-m2-first"),
        (9, RESULT, "The second attractor sequence, $m = 2$", "sequence-m2-second"),
        (10, DEFINITION, "The variance of decisions"),
        (11, DEFINITION, "The kinetic step size", "step-size"),
    ],
    ("II", "steps"): [
        (12, STEP, "A step, from the change of preferences"),
        (13, STEP, "A step, from the agents who switch"),
        (14, STEP, "The step along the historical state"),
        (15, STEP, "The step along another state"),
        (16, DEFINITION, "The payoff components"),
    ],
    ("II", "identities"): [
        (17, STEP, "The marginal preference as an integral"),
        (18, STEP, "The losing condition as a polynomial"),
        (19, STEP, "One state's phase as a polynomial"),
        (21, STEP, "Unpaired decisions cancel"),
    ],
    ("II", "mean_steps"): [
        (20, STEP, "The mean step, factorised over the states"),
        (22, STEP, "The mean step along the historical state", "stephist"),
        (23, STEP, "The mean position at given payoffs", "stepsum"),
        (24, STEP, "The mean step along another state", "stepnonh"),
    ],
    ("III", "multinomial"): [
        (25, STEP, "The position when each payoff is 0 or $±1$", "unit-position"),
        (26, RESULT, "Multinomial variance, $m = 1$", "multinomial-variance-m1"),
        (27, RESULT, "Multinomial variance, $m = 2$", "multinomial-variance-m2"),
    ],
    ("IV", "scaling"): [
        (28, RESULT, "The mean step at large $R$", "scaling-steps"),
        (29, STEP, "Motion along one axis at a time"),
        (30, STEP, "The cell that holds an attractor"),
        (31, STEP, "The two values of a component"),
    ],
    ("IV", "scaling_function"): [
        (32, STEP, "The scaling function as an average"),
        (33, STEP, "The scaling function from two moments", "f-integral"),
        (34, STEP, "The moments of the fractional part"),
    ],
    ("V", "kinetic.sampling"): [
        (35, STEP, "The chance of an attractor's steps"),
        (36, STEP, "Each step must cross zero"),
        (37, STEP, "The kinetic sampling weight"),
        (38, STEP, "An attractor average, $m = 1$"),
    ],
    ("V", "kinetic.groups"): [
        (39, STEP, "Shared and unshared agents, $m = 1$"),
        (40, STEP, "The weight as a Poisson sum, $m = 1$", "class-means-m1"),
        (41, RESULT, "The Poisson mean of the weight, $m = 1$", "poisson-weight-m1"),
        (42, RESULT, "The weighted square of a step, $m = 1$", "poisson-numerator-m1"),
        (43, RESULT, "The mean square step, $m = 1$", "attdelta"),
    ],
    ("V", "kinetic.positions"): [
        (44, STEP, "The variance at one position"),
        (45, RESULT, "The variance from the steps, $m = 1$", "attvar"),
        (46, RESULT, "Kinetic variance, $m = 1$", "m1kinetic"),
        (47, RESULT, "The variance from the steps, $m = 2$", "m2var"),
    ],
    ("V", "kinetic.gaps"): [
        (48, DEFINITION, "An attractor average, $m = 2$"),
        (56, RESULT, "Kinetic variance, $m = 2$", "m2kinetic"),
    ],
    ("V", "kinetic.poisson_sets"): [
        (49, STEP, "The mean product of set sizes", "set-identity"),
        (50, STEP, "A product of sizes as a count"),
        (51, STEP, "The mean product of steps"),
    ],
    ("V", "kinetic.shared_agents"): [
        (52, STEP, "The step at $t = 2$"),
        (53, STEP, "The step at $t = 6$", "step-6-formula"),
        (54, STEP, "The agents common to two steps", "b2-b6-b26"),
        (55, RESULT, "The Poisson mean of the weight, $m = 2$", "poisson-weight-m2"),
    ],
    ("VI", "fickle"): [
        (57, STEP, "Which agents are fickle", "switching-signs"),
        (58, STEP, "The bias of a fickle agent"),
        (59, STEP, "The payoffs along a sequence"),
        (60, RESULT, "Multinomial fickle fraction, $m = 1$", "m1fickle"),
        (61, RESULT, "Multinomial fickle fraction, $m = 2$", "m2fickle"),
        (62, RESULT, "Scaling fickle fraction, $m = 1$", "m1scale"),
        (63, RESULT, "Scaling fickle fraction, $m = 2$", "m2scale"),
    ],
    ("VI", "fickle_kinetic"): [
        (64, RESULT, "Kinetic fickle fraction, $m = 1$", "m1ficklek"),
        (65, STEP, "The fickle agents as a union"),
        (66, DEFINITION, "The attractor average of shared agents"),
        (67, RESULT, "Kinetic fickle fraction, $m = 2$", "m2ficklek"),
    ],
    ("VII", "transient"): [
        (68, STEP, "The convergence time as an integral", "continuum-times"),
        (69, RESULT, "Convergence time at large $ρ$, $m = 1$", "scaling-time"),
    ],
    ("VIII", "transient"): [
        (70, RESULT, "Wealth spread at large $ρ$, $m = 1$", "scaling-wealth"),
    ],
}
_LISTED = (Listed(*place, *row) for place, rows in _CONTENTS.items() for row in rows)
CONTENTS = {listed.number: listed for listed in sorted(_LISTED, key=lambda x: x.number)}
