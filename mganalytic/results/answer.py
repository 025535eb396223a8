"""A request with its derivation: all that a `Result` knows, open to the rest of the package."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from mganalytic import catalogue
from mganalytic.catalogue.entry import Biases
from mganalytic.catalogue.request import Request
from mganalytic.explain.shared_steps import framed
from mganalytic.game.rules import in_words
from mganalytic.render.explanation import Explanation
from mganalytic.symbolic.guards import guard, guarded
from mganalytic.symbolic.rounding import decimal_at, exact_length, exact_text, float_at
from mganalytic.symbolic.solved import solved_functions
from mganalytic.symbolic.symbols import (
    Delta,
    R,
    in_terms_of,
    independent,
    missing,
    put_in,
    rho,
    substitute,
)
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.theory.derivation import Derivation
from mganalytic.trust import ranges
from mganalytic.trust.accuracy import Measured, measured, sized
from mganalytic.trust.notes import Note

SOLVED_DIGITS = 12  # floats settle so many of a value that needs quadrature

_CALIBRATED = Note(
    "calibrated",
    "A constant is added to σ, which matters at small Δ. It is calibrated on simulation: one "
    "number for this memory.",
)


@dataclass(frozen=True)
class Answer:
    """`moves` say how the request's point differs from the one that was asked for."""

    request: Request
    found: Derivation[Any]
    moves: tuple[Note, ...] = ()
    versions: dict[str, str] | None = None
    shortened: Explanation | None = None  # when it is read after others

    @property
    def method(self) -> str | None:
        return self.request.method if self.request.entry.has_methods else None

    @property
    def game(self) -> dict[str, Any]:
        """What differs from the paper's game; and the payoff, where a regime has both."""
        request = self.request
        game = {"payoff": request.payoff} if len(request.entry.payoffs) > 1 else {}
        return game | request.rules.described()

    @property
    def effective_R(self) -> float | None:
        return (
            self.request.effective.approximate().get("R") if self.request.entry.effective else None
        )

    @property
    def title(self) -> str:
        request = self.request
        parts = [f"{request.regime} regime"]
        if request.m is not None:
            parts.insert(0, f"m = {request.m}")
        if self.method:
            parts.append(f"{self.method} method")
        return f"{request.entry.quantity.title}: {', '.join(parts + in_words(self.game))}"

    @property
    def sampled(self) -> bool:
        return self.request.sampled and self.found.error is not None

    @cached_property
    def substituted(self) -> sp.Expr:
        return put_in(self.found.expr, self.request.point)

    @property
    def is_number(self) -> bool:
        return not missing(self.found.expr, self.request.point)

    @property
    def formula(self) -> sp.Expr | None:
        """The formula for reading, with each part in the diversity that suits it."""
        return None if self.sampled and self.is_number else self.found.expr

    @property
    def expr(self) -> sp.Expr | None:
        """The formula for computing, whose symbols are independent."""
        formula = self.formula
        if formula is None:
            return None
        formula = independent(formula, self.request.point.name)
        return guarded(formula, self._guard(formula))

    @property
    def computed(self) -> sp.Expr:
        """`substituted`, for computing: while symbols are left, it keeps to its branch."""
        if self.is_number and self.request.point.name:
            return self.substituted
        return guarded(
            self.substituted, substitute(self._guard(self.substituted), self.request.point)
        )

    def _guard(self, formula: sp.Expr) -> sp.Expr:
        """1 where the same call would give this `formula`, and NaN elsewhere, in its diversity."""
        conditions, request = self.found.requires, self.request
        own = [x for x in (R, rho, Delta) if self.found.expr.has(x)]
        if own and request.entry.biases is Biases.AT_LEAST_ONE:
            conditions += ((R, sp.S.One),)
        given = [x for x in (R, rho, Delta) if formula.has(x) or x.name == request.point.name]
        return in_terms_of(guard(conditions), min(given or [rho], key=lambda x: not formula.has(x)))

    @property
    def exact(self) -> sp.Expr | None:
        closed = not (self.sampled or solved_functions(self.found.expr))
        return self.substituted if self.is_number and closed else None

    @cached_property
    def exact_text(self) -> str | None:
        return None if self.exact is None else exact_text(self.exact)

    @cached_property
    def value(self) -> float | None:
        if not self.is_number:
            return None
        if any(function.quick for function in solved_functions(self.found.expr)):
            return float(decimal_at(self.found.expr, self.request.point, SOLVED_DIGITS).text)
        return float_at(self.found.expr, self.request.point)

    @property
    def digits(self) -> int | None:
        """The digits that were asked for, or as many as can be had."""
        most = [function.most_digits for function in solved_functions(self.found.expr)]
        return self.request.digits and min([self.request.digits, *most])

    @property
    def rounded(self) -> float | None:
        """The value for JSON and CSV: a full float, unless digits were asked for."""
        if self.digits is None or not self.is_number:
            return self.value
        return decimal_at(self.found.expr, self.request.point, self.digits)

    @property
    def stderr(self) -> float | None:
        if self.found.error is None:
            return None
        if self.is_number:
            return float_at(self.found.error, self.request.point)
        return float(self.found.error.as_coeff_Mul()[0])

    @cached_property
    def warnings(self) -> tuple[Note, ...]:
        """Whatever means that the number should not be trusted."""
        impossible = None if self.value is None else ranges.impossible(self.request, self.value)
        doubt = self.outside or ranges.failure(self.request)
        return tuple(filter(None, (impossible, doubt, *self.measured.warnings)))

    @cached_property
    def outside(self) -> Note | None:
        warning = ranges.out_of_range(self.request)
        return sized(warning, self.request) if warning and self.is_number else warning

    @cached_property
    def measured(self) -> Measured:
        return measured(self.request) if self.is_number and not self.outside else Measured()

    @property
    def in_range(self) -> bool | None:
        if self.warnings:
            return False
        return True if self.is_number else None

    def formula_notes(self) -> Iterator[Note]:
        """Where the result comes from and what it assumes, whatever the point."""
        request, entry, route = self.request, self.request.entry, self.request.route
        method = catalogue.METHODS[request.method]
        yield Note("origin", entry.origin(request.memory, method))
        yield from (Note("assumption", text) for text in entry.assumes)
        yield from (Note("caution", x) for x in (*route.notes, *entry.cautions(request.memory)))
        remarks: list[str] = []
        if not request.formula_varies:
            remarks += entry.recipe(request).remarks(self.found)
        if entry.has_methods:
            remarks += method.notes
        yield from (Note("remark", text) for text in remarks)

    def point_notes(self) -> Iterator[Note]:
        request = self.request
        if request.formula_varies:
            yield from (
                Note("remark", text) for text in request.entry.recipe(request).remarks(self.found)
            )
        dense = (request.point.N or 0) >> request.memory >= AGENTS_PER_STATE
        if request.entry.spans_regimes and request.point.complete and dense:
            zone = ranges.zone(request.memory, request.effective)
            yield Note("zone", f"The {zone} regime dominates here.")
        yield from self.measured.notes
        if self.sampled:
            samples, seed = request.sampling
            yield Note("sampled", f"Sampled: {samples} draws with seed {seed}.")

    def provisos(self, alone: bool = True) -> Iterator[Note]:
        """What every format must say of a sound value. Points of a sweep say it alike."""
        if self.request.entry.effective:
            from mganalytic.explain.other_games.effective_R import note

            yield Note("effective-R", note(self.request.rules, self.effective_R if alone else None))
        if self.request.takes_closer and self.found.working.weight not in (0, 1):
            from mganalytic.explain.default.linear_payoff import mixture

            yield Note("calibrated", mixture(self.found.working, alone))
        if self.found.calibrated:
            yield _CALIBRATED
        if self.is_number and self.digits != self.request.digits:
            text = f"The equations are solved to at most {self.digits} digits."
            yield Note("digits", text)

    def notes(self) -> Iterator[Note]:
        yield from (*self.warnings, *self.moves, *self.provisos())
        yield from (*self.formula_notes(), *self.point_notes())
        if self.exact is not None and not exact_length(self.exact):
            yield Note("too-long", "The exact value is too long to print; the formula gives it.")

    def explanation(self) -> Explanation:
        if self.shortened:
            return self.shortened
        request, found = self.request, self.found
        label, steps = request.entry.quantity.label, request.entry.recipe(request).narrate(found)
        return Explanation(self.title, framed(label, steps, found.limits))
