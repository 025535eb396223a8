"""A result is a question with its derivation: one quantity in one regime, as users see it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf, nan
from typing import Any
from warnings import warn

import sympy as sp

from mganalytic.catalogue.moved_points import IN_A_SWEEP
from mganalytic.catalogue.question import Question
from mganalytic.errors import InputError
from mganalytic.explain.shared_steps import framed
from mganalytic.game.rules import in_words
from mganalytic.inputs import Number
from mganalytic.inputs.points import Allowed, read_point
from mganalytic.notes import Note, announce, as_dicts, texts
from mganalytic.render.base import BARE
from mganalytic.render.explanation import Explanation
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.text import plain
from mganalytic.results import branches, display, qualifying, rows
from mganalytic.results.arrays import LikeNumber
from mganalytic.symbolic.rounding import (
    decimal_at,
    float_at,
)
from mganalytic.symbolic.solved import solved_functions
from mganalytic.symbolic.symbols import missing, put_in
from mganalytic.theory.derivation import Derivation
from mganalytic.trust import accuracy, ranges
from mganalytic.trust.placing import placed
from mganalytic.version import versions

SOLVED_DIGITS = 12  # floats settle so many digits of a value that needs quadrature


@dataclass(frozen=True, repr=False, eq=False)
class Result(LikeNumber, Paged):
    """A result is one quantity in one regime: a formula, and its value if the parameters fix it."""

    _question: Question
    _derivation: Derivation[Any]
    _shortened: Explanation | None = field(default=None, kw_only=True)  # if read after others

    # What was asked

    @property
    def quantity(self) -> str:
        """The quantity is named for the function that gave the result."""
        return self._question.quantity

    @property
    def m(self) -> int | None:
        """The memory is None for a result in α alone."""
        return self._question.m

    @property
    def regime(self) -> str:
        """This regime was asked for, or was chosen for the point."""
        return self._question.regime

    @property
    def method(self) -> str | None:
        """The method is None unless the regime has more than one."""
        return self._question.method if self._question.entry.has_methods else None

    @property
    def parameters(self) -> dict[str, Any]:
        """These parameters were put in."""
        question = self._question
        given = question.point.given() | question.game
        if question.cells is not None:
            given |= {"cell": list(question.cells), "mu": question.state}
        if self._sampled:
            given |= question.sampling._asdict()
        return given

    @property
    def _title(self) -> str:
        parts = [] if self.m is None else [f"$m = {self.m}$"]
        parts.append(f"{self.regime} regime")
        if self.method:
            parts.append(f"{self.method} method")
        parts += in_words(self._question.game)
        return f"{self._question.entry.quantity.title}: {', '.join(parts)}"

    # The formula

    @property
    def _formula(self) -> sp.Expr | None:
        """The formula for reading has each of its parts in the diversity that suits that part."""
        no_formula = self._derivation.warning or (self._sampled and self._is_number)
        return None if no_formula else self._derivation.expr

    @property
    def expr(self) -> sp.Expr | None:
        """The general formula is in `N` and one measure of diversity, or None for a sampled number.

        A formula that is only the branch for these parameters is NaN off that branch.
        """
        if self._formula is None:
            return None
        return branches.general(self._question, self._derivation)

    @cached_property
    def _substituted(self) -> sp.Expr:
        return put_in(self._derivation.expr, self._question.point)

    def _sympy_(self) -> sp.Expr:
        """Return the formula with the parameters put in, which is what `sympify` gives."""
        if self._is_number and self._question.point.name:
            return self._substituted
        return branches.kept_to_branch(self._substituted, self._question, self._derivation)

    @property
    def limits(self) -> dict[str, sp.Expr]:
        """The formula has these limits, under keys such as 'Delta -> oo'."""
        return dict(self._derivation.limits)

    @property
    def by_cell(self) -> sp.Expr | None:
        """A transient quantity may have this formula in the starting cells x0, x1, ..."""
        return self._derivation.by_cell

    @property
    def distribution(self) -> dict[int, sp.Rational] | None:
        """Each convergence time has this probability, in the exact multinomial regime."""
        chances = self._derivation.distribution
        return dict(chances) if chances else None

    # The number

    @property
    def _is_number(self) -> bool:
        return not missing(self._derivation.expr, self._question.point)

    @property
    def _sampled(self) -> bool:
        return self._question.sampled and self._derivation.error is not None

    @property
    def exact(self) -> sp.Expr | None:
        """The exact value is None if it is sampled, has no closed form, or lacks parameters."""
        closed = self._formula is not None and not solved_functions(self._formula)
        return self._substituted if self._is_number and closed else None

    @cached_property
    def value(self) -> float | None:
        """The value is a float, or None if parameters are missing or a point has no theory."""
        expr, point = self._derivation.expr, self._question.point
        if self._derivation.warning:
            return inf if expr is sp.oo else None
        if not self._is_number:
            return None
        if any(function.quick for function in solved_functions(expr)):
            return float(decimal_at(expr, point, SOLVED_DIGITS).text)
        return float_at(expr, point)

    @property
    def _digits(self) -> int | None:
        """The value is shown to the digits that were asked for, or to as many as can be had."""
        if (asked := self._question.digits) is None:
            return None
        return min([asked, *(x.most_digits for x in solved_functions(self._derivation.expr))])

    @property
    def _rounded(self) -> float | None:
        """JSON and CSV hold a full float, unless digits were asked for."""
        if self._derivation.warning:
            return None
        if self._digits is None or not self._is_number:
            return self.value
        return decimal_at(self._derivation.expr, self._question.point, self._digits)

    @property
    def stderr(self) -> float | None:
        """A sampled value, or the coefficient of a sampled formula, has this standard error."""
        if (error := self._derivation.error) is None:
            return None
        if self._is_number:
            return float_at(error, self._question.point)
        return float(error.as_coeff_Mul()[0])

    @property
    def versions(self) -> dict[str, str] | None:
        """These versions of mganalytic and NumPy made a sampled result."""
        return None if self._derivation.error is None else versions()

    # How far to trust it

    @cached_property
    def _outside(self) -> Note | None:
        warning = ranges.out_of_range(self._question)
        if warning and self._is_number and not self._derivation.whole:
            return accuracy.sized(warning, self._question)
        return warning

    @cached_property
    def _measured(self) -> accuracy.Measured:
        if not self._is_number or self._outside or self._derivation.warning:
            return accuracy.Measured()
        measured = accuracy.measured(self._question)
        # Games were compared with the whole formula, and not with its first terms.
        return accuracy.Measured(warnings=measured.warnings) if self._derivation.whole else measured

    @cached_property
    def _warnings(self) -> tuple[Note, ...]:
        if self._derivation.warning:
            return (self._derivation.warning,)
        impossible = None if self.value is None else ranges.impossible(self._question, self.value)
        doubt = self._outside or ranges.failure(self._question)
        return tuple(
            filter(None, (impossible, qualifying.truncated(self), doubt, *self._measured.warnings))
        )

    @property
    def warnings(self) -> list[dict[str, str]]:
        """Each reason not to trust the number has a `kind` and a `text`."""
        return as_dicts(self._warnings)

    @property
    def in_range(self) -> bool | None:
        """This is False if there is a warning, and otherwise None while parameters are missing."""
        return False if self._warnings else self._is_number or None

    @property
    def accuracy(self) -> float | None:
        """Games have shown `|theory/simulation − 1|` to be at most this, where it was measured."""
        return self._measured.bound

    @property
    def notes(self) -> list[str]:
        """The warnings come first, then what the result assumes and where it comes from."""
        return texts(qualifying.notes(self))

    def _formula_notes(self) -> Iterator[Note]:
        return qualifying.formula_notes(self._question, self._derivation)

    # What can be done with it

    def evaluate(
        self,
        N: Number | None = None,
        R: Number | None = None,
        rho: Number | None = None,
        delta: Number | None = None,
        alpha: Number | None = None,
    ) -> sp.Expr:
        """Return the formula with these parameters put in, exactly. They replace earlier ones."""
        question, found = self._question, self._derivation
        if self.m is not None and N is not None and alpha is not None:
            raise InputError("--alpha is 2^m/N, so give only one of N and alpha")
        refusal = f"evaluate takes one value; give the sweep to {self.quantity}()"
        limits = Allowed(zero=question.entry.takes_zero)
        given = read_point(limits, refusal, N=N, alpha=alpha, R=R, rho=rho, delta=delta)
        if given.name and not isinstance(question.rules.bias, str):
            raise InputError("biases with their own chances fix the diversity, so give no other")
        # Start from what was asked, and not from the odd N and R that stood for it.
        before = question.asked
        if self.m is not None and (given.N or given.alpha):  # either one replaces the other
            before = replace(before, N=None, alpha=None)
        point = replace(
            given if given.name else before,
            N=given.N or before.N,
            alpha=given.alpha or before.alpha,
        )
        moved = placed(replace(question, point=point, typed=None, moves=(), no_theory=""))
        for note in moved.moves:
            if note.kind in IN_A_SWEEP:
                warn(plain(note.text), stacklevel=2)
        tied = found.sampled_at
        if tied and moved.point.approximate().get(tied) != question.point.approximate()[tied]:
            raise InputError(f"this was sampled at one diversity; call {self.quantity}() again")
        if moved.key != question.key or question.no_theory:
            found = moved.entry.derive(moved)
        there = type(self)(moved, found)
        announce(there._warnings)
        return there._sympy_()

    def explain(self) -> Explanation:
        """Return the steps of the computation that gave this result."""
        return display.explained(self)

    def _explanation(self) -> Explanation:
        found, label = self._derivation, self._question.entry.quantity.label
        return Explanation(self._title, framed(label, found.narrate(found), found.limits))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Result):
            return (self._question, self._derivation) == (other._question, other._derivation)
        return self.value == other if isinstance(other, int | float) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._question if self.value is None else self.value)

    def __float__(self) -> float:
        if self._question.no_theory:
            return nan
        if self.value is None:
            lacking = ", ".join(sorted(map(str, self._substituted.free_symbols)))
            raise InputError(f"there is no number until the parameters fix {lacking}")
        return self.value

    def to_dict(self) -> dict[str, Any]:
        """Return the data that the JSON format holds."""
        return rows.as_json(self)

    def _page(self, format: str) -> Page:
        return display.page(self, format)

    def _sheet(self) -> Table:
        row = rows.as_row(self)
        return Table(list(row), [list(row.values())])

    def _asides(self, format: str) -> list[str]:
        said = [*self._question.moves, *qualifying.provisos(self)]
        return texts(said) if format in ("csv", "markdown", BARE) else []
