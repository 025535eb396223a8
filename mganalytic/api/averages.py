"""These functions give a user's own averages over the attractors, and whole distributions."""

from fractions import Fraction
from math import comb, prod

from mganalytic import catalogue, inputs
from mganalytic.api.answers import gathered
from mganalytic.api.options import how_shown
from mganalytic.catalogue.averages import MOST_M, AverageQuestion
from mganalytic.errors import InputError, LimitError
from mganalytic.game.rules import Rules
from mganalytic.game.sequences import count_sequences
from mganalytic.inputs import Number, polynomials
from mganalytic.inputs.limits import MAX_DIGITS
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.points import Allowed, read_grid, read_point
from mganalytic.inputs.polynomials import Polynomial
from mganalytic.notes import Note, announce
from mganalytic.results.averages import Averaged
from mganalytic.results.distribution import Distribution
from mganalytic.results.result import Result
from mganalytic.results.sweep import Results
from mganalytic.symbolic.rounding import decimal_at
from mganalytic.symbolic.symbols import Delta, missing
from mganalytic.theory.kinetic import distributions

_MOST_WORK = 6 * 10**8  # products of two long integers: at worst, about half a minute
_OVERHEAD = 50  # of one split of a term, in those products
_SHORT_DEGREE = 4  # past it, a product takes longer as the square of the degree
_MOST_DELTA = 10**4  # the table of the attendance has about this many rows
_STEP_DIGITS = 25


def _polynomial(typed: object, m: int) -> Polynomial:
    D = 2**m
    names = [*(f"S{t}" for t in range(2 * D)), *(f"G{state}" for state in range(D)), "F"]
    described = f"the steps S0 to S{2 * D - 1}, the gaps G0 to G{D - 1} and F, at m = {m}"
    return polynomials.polynomial(typed, names, described)


def _sequence(typed: Number | None, polynomial: Polynomial, m: int) -> int | None:
    """Return the number of the sequence to average over, or None for all of them.

    A step's number means something else on each sequence, so naming a step selects the first.
    """
    if typed is not None:
        return inputs.integer("sequence", typed, 1, count_sequences(m))
    return 1 if any(token.startswith("S") for token in polynomial.tokens) else None


def _check_work(polynomial: Polynomial, m: int, sequence: int | None, poisson: bool) -> None:
    """Refuse a polynomial whose moments would take more than about half a minute."""
    terms = [term for term, _ in polynomial.terms]
    splits = sum(prod(comb(term.count(name) + 2, 2) for name in set(term)) for term in terms)
    length = max([_SHORT_DEGREE, *map(len, terms)]) / _SHORT_DEGREE
    sequences = 1 if sequence else count_sequences(m)
    work = splits * sequences * (_OVERHEAD + (0 if poisson else 3**2**m * length**2))
    if work > _MOST_WORK:
        fewer = ", or give --sequence" if sequences > 2 else ""
        raise LimitError(
            f"an average is limited to about half a minute's work, and at m = {m} this needs "
            f"more; use fewer terms, or fewer names in a term{fewer}"
        )


def _method(typed: str | None, m: int) -> str:
    method = catalogue.METHODS[inputs.choice("method", typed or "midpoint", catalogue.METHODS)]
    if method.most is not None and m > method.most:
        raise LimitError(
            f"--m is limited to {method.most} for --method {method.name}, "
            f"since {method.why_no_further}"
        )
    return method.name


def average(
    expr: object,
    m: Numbers,
    *,
    method: str | None = None,
    sequence: Number | None = None,
    poisson: bool = False,
    N: Numbers | None = None,
    R: Numbers | None = None,
    rho: Numbers | None = None,
    delta: Numbers | None = None,
    digits: Number | None = None,
    series: Number | None = None,
    explain: bool = False,
) -> Result | Results:
    """Return the exact average of a polynomial over the kinetic regime's attractors, by Eq. (38).

    `expr` is text, or a SymPy expression, in the steps `S0`, `S1`, ... (`N·|ΔA(t)|` at each t), the
    gaps `G0`, `G1`, ... of the states, and the number `F` of fickle agents. The average is over
    one `sequence`; by default over all, or over the first if a step is named. `poisson` leaves out
    the attractor's weight. The other arguments are as for `variance`.

    >>> average("S0^2", m=1).expr  # N² times Eq. (43)
    (2*Delta**3 + 15*Delta**2 + 20*Delta + 4)/(2*Delta + 1)
    >>> average("S2*S6", m=2, poisson=True, delta=4).exact
    35/2
    """
    past_m = "past it, variance and fickle have the averages that the paper needs"
    grid = read_grid(Allowed(m=MOST_M, past_m=past_m), m=m, N=N, R=R, rho=rho, delta=delta)
    given = {"digits": digits, "series": series, "explain": explain}
    shared = how_shown(MAX_DIGITS, {name: x for name, x in given.items() if x is not None})
    shared |= {"quantity": "average", "regime": "kinetic"}
    questions = []
    for typed in grid.memories:
        memory = inputs.integer("m", typed or "", 1, MOST_M)
        polynomial = _polynomial(expr, memory)
        number = _sequence(sequence, polynomial, memory)
        _check_work(polynomial, memory, number, poisson)
        own = {"rules": Rules(memory), "method": _method(method, memory), **shared}
        questions += [
            AverageQuestion(
                polynomial=polynomial, sequence=number, poisson=bool(poisson), point=x, **own
            )
            for x in grid.points
        ]
    whole = gathered(questions, Results([], grid.many), (m, N, R, rho, delta), Averaged)
    return whole if grid.many else whole[0]


def distribution(
    name: str,
    m: Number,
    *,
    state: Number | None = None,
    N: Number | None = None,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    explain: bool = False,
) -> Distribution:
    """Return the exact law of a "gap", the "attendance" N·A, or the number of "fickle" agents.

    It is over the attractors of the kinetic regime, with counted gaps. A gap is that of `state`,
    by default 0; the attendance is over all steps, or over those in one `state`. The result is a
    formula, and given `delta`, or N and a diversity, also a table.

    >>> chances = dict(distribution("attendance", m=1, delta=4).rows)
    >>> round(chances[-1] + chances[1], 6)
    0.399333
    """
    chosen = inputs.as_text(name).lower()
    if chosen not in ("gap", "attendance", "fickle"):
        raise InputError(f"there is no distribution {chosen[:40]!r}: use gap, attendance or fickle")
    past_m = "past it a counted gap can be negative; average gives moments at m = 3"
    memory = inputs.integer("m", m, 1, catalogue.METHODS["counted"].most or MOST_M, past_m)
    at = None if state is None else inputs.integer("state", state, 0, 2**memory - 1)
    if chosen == "fickle" and at is not None:
        raise InputError("--state is for gap and attendance; fickle agents belong to no one state")
    refusal = "distribution takes one value of each parameter, not a sweep"
    point = read_point(Allowed(), refusal, N=N, R=R, rho=rho, delta=delta)
    step_size = None
    if not missing(Delta, point):
        step_size = Fraction(decimal_at(Delta, point, _STEP_DIGITS).text)
        if step_size > _MOST_DELTA:
            raise LimitError(
                f"a table is limited to Δ = {_MOST_DELTA}, and here Δ = {float(step_size):.6g}; "
                "leave out the diversity for the formula"
            )
    elif point.name is not None:
        raise InputError(f"--{point.name} fixes Δ only with --N: give both, or give --delta")
    if chosen == "gap":
        law = distributions.gap(memory, at := at or 0)
    elif chosen == "attendance":
        law = distributions.attendance(memory, at)
    else:
        law = distributions.fickle(memory)
    found = Distribution(chosen, memory, at, law, point, step_size, bool(explain))
    announce(Note(**warning) for warning in found.warnings)
    return found
