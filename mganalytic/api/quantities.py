"""The four quantities of the theory."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from mganalytic import inputs, limits
from mganalytic.api import notes, ranges
from mganalytic.api.dispatch import derive, is_sampled
from mganalytic.api.result import Result
from mganalytic.api.results import Results
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point, read_points
from mganalytic.inputs import Number
from mganalytic.theory.derivation import Sampling

_WAITING_GAMES = 4000
_WORK = 2**18  # samples times states, by default
_MOST_WORK = 2**27
_MOST_CELL_M = 6
# With more states a walk seldom repeats itself, so it cannot jump and must start nearer.
_MOST_JUMPING_M, _MOST_WALKED_CELL = 4, 100


def variance(
    m: Number,
    regime: str | None = None,
    *,
    method: str | None = None,
    N: Number | None = None,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    digits: Number | None = None,
    explain: bool = False,
    samples: Number | None = None,
    seed: Number | None = None,
) -> Result | Results:
    """σ²/N, where σ² is the variance of the number of agents choosing 1.

    Without a regime: the crossover if N and a diversity are given, and otherwise the paper's
    three. Several regimes, or a sweep such as rho="1e-3:1e4:29", give a list of results.
    `samples` and `seed` apply where the result is sampled.

    >>> variance(m=1, regime="kinetic").evaluate(N=1023, delta=1)
    25/26784
    """
    request = _Request.read("variance", m, method, digits, explain, samples, seed)
    return request.answer(regime, read_points(N, R, rho, delta))


def fickle(
    m: Number,
    regime: str | None = None,
    *,
    method: str | None = None,
    N: Number | None = None,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    digits: Number | None = None,
    explain: bool = False,
    samples: Number | None = None,
    seed: Number | None = None,
) -> Result | Results:
    """The fraction of agents who switch strategy on the attractor. Arguments as for `variance`.

    >>> fickle(m=1, regime="multinomial", R=1).exact
    25/64
    """
    request = _Request.read("fickle", m, method, digits, explain, samples, seed)
    return request.answer(regime, read_points(N, R, rho, delta))


def convergence(
    m: Number,
    regime: str | None = None,
    *,
    method: str | None = None,
    N: Number | None = None,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    digits: Number | None = None,
    explain: bool = False,
    samples: Number | None = None,
    seed: Number | None = None,
    cell: str | Iterable[Number] | None = None,
    mu: Number | None = None,
) -> Result | Results:
    """The mean number of steps before the attractor is reached. Arguments as for `variance`.

    With `cell`, one whole number for each state, it is the time from there and state `mu`.

    >>> convergence(m=1, cell=(2, 3)).exact
    13
    """
    request = _Request.read("convergence", m, method, digits, explain, samples, seed)
    return request.answer(regime, read_points(N, R, rho, delta), cell, mu)


def wealth(
    m: Number,
    regime: str | None = None,
    *,
    method: str | None = None,
    N: Number | None = None,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    digits: Number | None = None,
    explain: bool = False,
    samples: Number | None = None,
    seed: Number | None = None,
    cell: str | Iterable[Number] | None = None,
    mu: Number | None = None,
) -> Result | Results:
    """The variance of wealth among agents with two equal strategies. As for `convergence`.

    >>> wealth(m=1, regime="scaling").limits
    {'rho -> 0': 5/8, 'rho -> oo': pi*rho}
    """
    request = _Request.read("wealth", m, method, digits, explain, samples, seed)
    return request.answer(regime, read_points(N, R, rho, delta), cell, mu)


@dataclass(frozen=True)
class _Request:
    quantity: str
    m: int
    method: str
    digits: int | None
    explain: bool
    samples: int | None
    seed: int

    @classmethod
    def read(
        cls,
        quantity: str,
        m: Number,
        method: str | None,
        digits: Number | None,
        explain: bool,
        samples: Number | None,
        seed: Number | None,
    ) -> "_Request":
        memory = inputs.integer("m", m, 1, limits.MAX_M, f"see {quantity} --help for each regime")
        most_digits = (
            limits.MAX_CONVERGENCE_DIGITS if quantity == "convergence" else limits.MAX_DIGITS
        )
        most_samples = min(limits.MAX_SAMPLES, max(2, _MOST_WORK >> memory))
        return cls(
            quantity,
            memory,
            inputs.choice("method", "midpoint" if method is None else method, limits.METHODS),
            None if digits is None else inputs.integer("digits", digits, 1, most_digits),
            explain,
            None if samples is None else inputs.integer("samples", samples, 2, most_samples),
            inputs.seed(seed, default=0),
        )

    def answer(
        self,
        regime: str | None,
        points: list[Point],
        cell: str | Iterable[Number] | None = None,
        mu: Number | None = None,
    ) -> Result | Results:
        if regime is not None:
            regime = inputs.choice("regime", regime, limits.REGIMES)
        if self.method == "counted":
            if regime not in (None, "kinetic"):
                raise InputError(
                    f"--method counted is for the kinetic regime, not the {regime} one"
                )
            regime = "kinetic"
        if cell is not None:
            if regime not in (None, "scaling") or points != [Point()]:
                raise InputError(
                    "--cell fixes the start, so leave out --regime, --N and the diversity"
                )
            return self._from_cells(cell, mu)
        if mu is not None:
            raise InputError("--mu is the initial state of a walk from --cell: give both")
        if regime is None and not points[0].complete:
            return self._paper_regimes(points)
        results = [self._at(regime or "crossover", point) for point in points]
        return Results(results, swept=True) if points[0].swept else results[0]

    def _paper_regimes(self, points: list[Point]) -> Results:
        results: list[Result] = []
        refusals = {}
        for regime in limits.PAPER_REGIMES:
            try:
                results += [self._at(regime, point) for point in points]
            except LimitError as refusal:
                refusals[regime] = refusal
        if not results:
            raise refusals["scaling"]
        left_out = [f"No {regime} result: {refusal}" for regime, refusal in refusals.items()]
        return Results(results, points[0].swept, left_out)

    def _at(self, regime: str, point: Point) -> Result:
        quantity, m = self.quantity, self.m
        steady = quantity in ranges.STEADY_QUANTITIES
        method = self.method if regime == "kinetic" and steady else None
        limits.check_reach(quantity, regime, m, method or "midpoint")
        warnings: list[str] = []
        if regime == "multinomial":
            point, warnings = point.with_odd_R()
        elif regime == "crossover" and steady:
            point, warnings = _at_least_one_bias(point)
        default = _WAITING_GAMES if regime == "waiting" and steady else _WORK >> m
        sampling = Sampling(self.samples or default, self.seed)
        found = derive(quantity, regime, m, self.method, point, sampling)
        warnings += filter(None, [ranges.out_of_range(quantity, regime, m, point)])
        said = [notes.origin(quantity, regime, m, method), *notes.assumptions(quantity, regime)]
        said += found.notes
        if method:
            said += notes.kinetic_cautions(quantity, m, method, found)
        if regime in ("crossover", "waiting"):
            said += notes.measured_accuracy(quantity, regime, m, point)
        sampled = is_sampled(quantity, regime, m) and found.error is not None
        if sampled:
            said.append(f"Sampled: {sampling.samples} draws with seed {sampling.seed}.")
        return Result(
            quantity,
            m,
            regime,
            method,
            found,
            point,
            tuple(said),
            tuple(warnings),
            sampling if sampled else None,
            self.digits,
            self.explain,
        )

    def _from_cells(self, cell: str | Iterable[Number], mu: Number | None) -> Result:
        from mganalytic.theory import convergence, wealth

        if self.m > _MOST_CELL_M:
            raise LimitError(
                f"--m is limited to {_MOST_CELL_M} with --cell; use --rho for the average"
            )
        farthest = limits.MAX_COMPONENT if self.m <= _MOST_JUMPING_M else _MOST_WALKED_CELL
        cells, D = inputs.integers("cell", cell, farthest), 2**self.m
        if len(cells) != D:
            raise InputError(
                f"--cell takes {D} numbers at m = {self.m}, one for each state, not {len(cells)}"
            )
        state = inputs.integer("mu", 0 if mu is None else mu, 0, D - 1)
        found = (convergence if self.quantity == "convergence" else wealth).from_cells(cells, state)
        said = (
            notes.cell_origin(self.quantity, self.m),
            *notes.assumptions(self.quantity, "scaling"),
        )
        result = Result(self.quantity, self.m, "scaling", None, found, Point(), said)
        return replace(result, _digits=self.digits, _explain=self.explain, _start=(cells, state))


def _at_least_one_bias(point: Point) -> tuple[Point, list[str]]:
    """The crossover is continuous in R, but no game has less diversity than R = 1."""
    bias = point.approximate().get("R", 1)
    if bias < 1:
        note = f"R must be at least 1, so R = 1 stands for R = {bias:.3g}."
        return replace(point, name="R", value=Fraction(1)), [note]
    if bias < 100 and round(bias, 9) % 2 != 1:
        return point, [f"R = {bias:.4g} is not odd, so this interpolates between odd values."]
    return point, []
