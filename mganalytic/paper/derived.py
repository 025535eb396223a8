"""Our own value for each result that the paper prints, under the audit's names."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import sympy as sp
from sympy.utilities.iterables import multiset_partitions

from mganalytic.api.attractors import numbered_attractors
from mganalytic.api.moments import poisson_moment
from mganalytic.game import sequences
from mganalytic.game.basins import basin_weights
from mganalytic.game.strategies import decisions, dot
from mganalytic.game.walk import Attractor, settle
from mganalytic.symbolic.binomials import p
from mganalytic.symbolic.symbols import Delta, N, R, cell_symbols, in_terms_of, rational, rho
from mganalytic.theory import fickle, multinomial, scaling, steps
from mganalytic.theory.kinetic import classes as kinds, kinetic_sampling, smallest_attractors
from mganalytic.theory.kinetic.classes import fickle_classes, gap_classes, shared_agents
from mganalytic.theory.transient import convergence, flow_balance, wealth

Pairs = Iterator[tuple[str, Any]]

A, D, x, y = sp.symbols("A D x y")
IN_PAPERS_NAMES = dict(zip(cell_symbols(2), (y, x), strict=True))


def _first(m: int) -> sequences.States:
    return next(sequences.attractor_sequences(m))


def _pair_share(m: int) -> sp.Expr:
    """The chance of holding strategies 0 and 1, in either order."""
    draws = list(product(range(2 ** (2**m)), repeat=2))
    return sp.Rational(sum(set(draw) == {0, 1} for draw in draws), len(draws))


def _prefer_ones(m: int) -> sequences.States:
    states = [0]
    while len(states) < 2 ** (m + 1):
        states.append(sequences.successor(states[-1], int(states[-1] not in states[:-1]), 2**m))
    return tuple(states)


def _mean_and_variance(trials: sp.Symbol, chance: sp.Rational) -> tuple[sp.Expr, ...]:
    """Of the number of successes in independent trials, from its generating function."""
    cumulants = sp.log((chance * sp.exp(x) + 1 - chance) ** trials)
    return tuple(cumulants.diff(x, n).subs(x, 0) for n in (1, 2))


def _the_game() -> Pairs:
    yield "bias-moments-s3", _mean_and_variance(R, sp.Rational(1, 3))
    yield "type-population-m2", N * _pair_share(2) * p(R, 1)
    yield "period", tuple(len(settle((0,) * 2**m, 0).attractor.sequence) for m in (1, 2, 3))
    first, second = sequences.attractor_sequences(2)
    yield "sequence-m1", _first(1)
    yield "sequence-m2-first", first
    yield "sequence-m2-second", second
    yield "sequences-conjugate", sequences.conjugate(first) == second
    yield "prefer-ones-rule", all(_prefer_ones(m) == _first(m) for m in range(1, 6))
    yield "sequence-count", tuple(sequences.count_sequences(m) for m in range(1, 6))
    yield "agents-choosing-1", sp.solve(x - (N - x) - N * A, x)[0]
    yield "random-variance", _mean_and_variance(N, sp.Rational(1, 2))[1] / N
    yield "step-size", in_terms_of(N * steps.large_R_limit(steps.mean_position((1, 0), 0), 2), rho)
    (signs,) = {
        preference * difference * sign
        for preference, difference, sign in product((-1, 1), (-2, 0, 2), (-1, 1))
        if preference * (preference - difference * sign) < 0
    }
    yield "switching-signs", signs


def _multinomial() -> Pairs:
    yield "cluster-sizes", (N * _pair_share(1), N * _pair_share(1) * p(1, 1))
    arrival = settle((0, 0), state=0)
    path = [k[::-1] for k in arrival.attractor.payoffs()]
    yield "first-quadrant-payoffs", tuple(path[arrival.entry :] + path[: arrival.entry])
    yield "unit-position", steps.in_central_binomials(steps.mean_position((-1, 1, 0, -1), 0), 4)
    for m in (1, 2):
        yield f"attractor-count-m{m}", sum(a.sequence == _first(m) for a in basin_weights(m))
        yield f"multinomial-variance-m{m}", multinomial.variance(m).expr
        yield f"multinomial-limit-m{m}", multinomial.variance(m).limits["R -> oo"]
    yield "periodic-average-a", multinomial.period_means(numbered_attractors(_first(1))["(a)"])[0]
    yield (
        "periodic-average-mean",
        sum(n * multinomial.period_means(a)[0] for a, n in basin_weights(2).items()),
    )


def _scaling() -> Pairs:
    moves = (steps.mean_step((2, -1, 0, 3), 0, 0, state, None) for state in (0, 1))
    yield "scaling-steps", tuple(steps.large_R_limit(move, 4) for move in moves)
    yield "first-appearances", tuple(_first(2).index(state) for state in range(4))
    yield "scaling-prefactor", scaling.variance(1).expr / scaling.f(rho, 2)
    small, large = scaling.f_limits(D)
    yield "f-small-rho", sp.expand(small)
    yield "f-large-rho", sp.expand(large)
    yield "f-range-m1", scaling.f_limits(2)
    prefactor = scaling.variance(1).expr / scaling.f(rho, 2)
    yield "scaling-large-m", prefactor * sp.expand(large).subs(D, sp.oo)


def _set_identity_holds() -> bool:
    regions = {bits: sp.Symbol(f"r{bits}") for bits in range(1, 8)}
    sets = [{bits for bits in regions if bits >> i & 1} for i in range(3)]
    by_partitions = sum(
        sp.prod(
            sum(map(regions.get, set.intersection(*(sets[i] for i in block)))) for block in blocks
        )
        for blocks in multiset_partitions(3)
    )
    return sp.expand(by_partitions) == poisson_moment(regions, *sets)


def count_positions(up: int, down: int) -> int:
    """In how many ways a step `up` and a step `down` in N·A can have the same midpoint.

    N·A is odd, and a step points towards zero: up from below it, and down from above.
    """
    reach = range(-(up + down), up + down + 1)
    return sum(
        low < 0 < high and low + (low + up) == high + (high - down)
        for low, high in product((value for value in reach if value % 2), repeat=2)
    )


def _kinetic() -> Pairs:
    one, two = (kinetic_sampling.poisson_averages(_first(m), "midpoint") for m in (1, 2))
    shared = {times: Delta * weight / 4**4 for times, weight in shared_agents(_first(2)).items()}
    yield "switchers-per-step", shared[0,]
    classes = gap_classes(_first(1), "midpoint")
    yield "class-means-m1", tuple(Delta * classes[gaps] / 16 for gaps in ((2, 2), (2, 0), (0, 2)))
    yield "poisson-weight-m1", one.weight.as_expr() / N**2
    yield "poisson-numerator-m1", one.gap_squares.as_expr() / (2 * N**4)
    yield "attdelta", sp.factor(one.gap_squares.as_expr() / (2 * N**2 * one.weight.as_expr()))
    for name, m in (("attvar", 1), ("m2var", 2)):
        squares = sp.Add(*((N * gap) ** 2 for gap in sp.symbols(f"G:{2**m}")))
        yield name, sp.factor(kinetic_sampling.variance_from_gaps(2**m, squares) / N)
        yield f"m{m}kinetic", kinetic_sampling.variance(m).expr
        yield f"kinetic-large-delta-m{m}", kinetic_sampling.variance(m).limits["Delta -> oo"]
        yield f"kinetic-small-delta-m{m}", kinetic_sampling.variance(m).limits["Delta -> 0"]
    alone = list(smallest_attractors.attractors_of(1, 1))
    yield (
        "lone-agent-strategies",
        tuple(smallest_attractors.strategy_pair(a.agents[0].direction) for a in alone),
    )
    yield "lowest-variance", rational(min(a.variance for a in alone)) / N
    # A single ratio must serve for every pair of steps that can share a midpoint.
    pairs = ((up, down) for up, down in product(range(2, 21, 2), repeat=2) if (up - down) % 4 == 0)
    (positions,) = {sp.Rational(count_positions(up, down), up + down) for up, down in pairs}
    yield "positions-per-step-sum", positions
    yield "positions-restated", positions
    yield "set-identity", _set_identity_holds()
    yield "step-6-formula", shared[6,]
    yield "b2-b6-b26", (shared[2,], shared[6,], shared[2, 6])
    yield "identical-steps", tuple(kinds.identical_steps(_first(2)))
    # The paper's weight has the sums of the steps along A¹ and A², which are twice the gaps.
    yield "poisson-weight-m2", 4 * two.weight.as_expr() / N**4
    other = kinetic_sampling.poisson_averages(sequences.conjugate(_first(2)), "midpoint")
    yield "both-sequences-agree", (two.weight, two.gap_squares) == (other.weight, other.gap_squares)


def _fickle() -> Pairs:
    yield "mean-types-m1", tuple(fickle.mean_type_counts(1).values())
    for m in (1, 2):
        (count,) = {len(fickle.types(attractor)) for attractor in basin_weights(m)}
        yield f"fickle-type-count-m{m}", count
        yield f"m{m}fickle", fickle.multinomial(m).expr
        yield f"m{m}scale", fickle.scaling(m).expr
        yield f"m{m}ficklek", kinetic_sampling.fickle(m).expr
        yield f"fickle-limits-m{m}", tuple(kinetic_sampling.fickle(m).limits.values())
    yield "fewest-agents-m2", len(smallest_attractors.fewest_agents(2)[1])
    made = [set(agent.steps()) for agent in fickle_classes(_first(2))]
    parts = ({0, 1, 2, 3, 4}, {5, 6, 7})
    yield "two-agent-example", all(any(part <= times for times in made) for part in parts)


def _transient() -> Pairs:
    quadrants = numbered_attractors(_first(1)).values()
    yield "quadrant-times", tuple(settle(a.cells, state=0).time for a in quadrants)
    yield "time-distribution", tuple((convergence.multinomial(1).distribution or {}).values())
    yield "multinomial-time", convergence.multinomial(1).expr
    forms = (form.xreplace(IN_PAPERS_NAMES) for form in flow_balance.continuum_forms(2))
    yield "continuum-times", tuple(sorted(forms, key=lambda form: (form.coeff(x), form.coeff(y))))
    yield "scaling-time", flow_balance.large_rho_law()
    yield "multinomial-wealth", wealth.multinomial(1).expr
    at_origin = map(rational, Attractor(_first(1), (0, 0)).mean_payoffs())
    means = [k - cell for k, cell in zip(at_origin, (y, x), strict=True)]
    yield "strategy-wealth", tuple(dot(means, decisions(label, 2)) for label in range(4))
    yield "wealth-polynomial", wealth.polynomial(_first(1)).xreplace(IN_PAPERS_NAMES)
    yield "scaling-wealth", wealth.scaling(1).limits["rho -> oo"]


def derived_values() -> dict[str, Any]:
    sections = (_the_game, _multinomial, _scaling, _kinetic, _fickle, _transient)
    return {name: value for section in sections for name, value in section()}
