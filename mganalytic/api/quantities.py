"""Each quantity of the theory has its public function here, and its entries in the catalogue."""

from typing import Unpack

from mganalytic import inputs
from mganalytic.api.answers import answered
from mganalytic.api.options import Options, TransientOptions, spelled_out
from mganalytic.catalogue.fickle import FICKLE
from mganalytic.catalogue.predictability import PREDICTABILITY
from mganalytic.catalogue.transient import CONVERGENCE, RELAXATION, WEALTH
from mganalytic.catalogue.variance import VARIANCE
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_DIGITS
from mganalytic.inputs.lists import Numbers
from mganalytic.results.critical import Critical
from mganalytic.results.result import Result
from mganalytic.results.sweep import Results


@spelled_out
def variance(
    m: Numbers | None = None, regime: str | None = None, **options: Unpack[Options]
) -> Result | Results:
    """Return σ²/N, where σ² is the variance of the number of agents choosing 1.

    The paper's results are Eqs. (26) and (27) in the multinomial regime, Eqs. (32) to (34) in the
    scaling regime, and Eqs. (46) and (56) in the kinetic regime.

    Without a regime, the result is the crossover if N and a diversity are given, and otherwise the
    paper's three regimes. `m`, `N`, `alpha` and the diversity each take a list, an array or a
    range such as "1e-3:1e4:29". A sweep, or several regimes, gives a list of results. `samples` and
    `seed` apply where the result is sampled, and `series` to the kinetic regime.

    >>> variance(m=1, regime="kinetic").evaluate(N=1023, delta=1)
    25/26784
    """
    return answered(VARIANCE, m, regime, **options)


@spelled_out
def fickle(
    m: Numbers | None = None, regime: str | None = None, **options: Unpack[Options]
) -> Result | Results:
    """Return the fraction of agents who switch strategy on the attractor.

    The arguments are those of `variance`.

    >>> fickle(m=1, regime="multinomial", R=1).exact
    25/64
    """
    return answered(FICKLE, m, regime, **options)


@spelled_out
def convergence(
    m: Numbers | None = None, regime: str | None = None, **options: Unpack[TransientOptions]
) -> Result | Results:
    """Return the mean number of steps before the attractor is reached.

    The arguments are those of `variance`. With `cell`, which has one whole number for each state,
    the result is the time from those cells and the state `mu`.

    >>> convergence(m=1, cell=(2, 3)).exact
    13
    """
    return answered(CONVERGENCE, m, regime, **options)


@spelled_out
def relaxation(
    m: Numbers | None = None, regime: str | None = None, **options: Unpack[TransientOptions]
) -> Result | Results:
    """Return the mean number of steps until every state has been won by both bits, less 2D.

    This is the time to come near the origin, and needs no cycle. It takes the arguments of
    `convergence`.

    >>> relaxation(m=2, regime="multinomial").exact
    83/32
    """
    return answered(RELAXATION, m, regime, **options)


@spelled_out
def wealth(
    m: Numbers | None = None, regime: str | None = None, **options: Unpack[TransientOptions]
) -> Result | Results:
    """Return the variance of wealth among agents with two equal strategies.

    The arguments are those of `convergence`.

    >>> wealth(m=1, regime="scaling").limits
    {'rho -> 0': 5/8, 'rho -> oo': pi*rho}
    """
    return answered(WEALTH, m, regime, **options)


@spelled_out
def predictability(
    m: Numbers | None = None, regime: str | None = None, **options: Unpack[Options]
) -> Result | Results:
    """Return H, which is N/4 times the mean over states of ⟨A | μ⟩².

    The arguments are those of `variance`.

    >>> round(4 * predictability(alpha=1).value, 5)  # the literature's H is four times ours
    0.14825
    """
    return answered(PREDICTABILITY, m, regime, **options)


def critical(
    *, digits: Number | None = None, explain: bool = False, method: str = "replica"
) -> Critical:
    """Return α_c, the value of α = 2^m/N above which the game is predictable.

    The `method` "replica" is the literature's, and "steps" is the paper's, from Eq. (23).

    >>> round(critical().value, 9), critical(method="steps").exact
    (0.337400189, 1/pi)
    """
    count = None if digits is None else inputs.integer("digits", digits, 1, MAX_DIGITS)
    return Critical(count, bool(explain), inputs.choice("method", method, ("replica", "steps")))
