"""One quantity in one regime, as users see it."""

from dataclasses import dataclass, replace
from typing import Any
from warnings import warn

import sympy as sp

from mganalytic.catalogue.entry import Biases
from mganalytic.catalogue.request import Derivations
from mganalytic.errors import InputError
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number
from mganalytic.inputs.points import Limits, read_point
from mganalytic.render.base import BARE
from mganalytic.render.explanation import Explanation
from mganalytic.render.formula import Equation, Estimate, latex
from mganalytic.render.table import HasRows, Table
from mganalytic.results import display
from mganalytic.results.answer import Answer
from mganalytic.results.arrays import LikeNumber
from mganalytic.results.rows import as_row
from mganalytic.symbolic.code_printing import printed
from mganalytic.symbolic.rounding import exact_text, formula_text, sympify_text
from mganalytic.trust.moved_points import IN_A_SWEEP, to_whole_N
from mganalytic.trust.notes import announce, as_dicts, texts
from mganalytic.trust.placing import placed


@dataclass(frozen=True, repr=False, eq=False)
class Result(LikeNumber, HasRows):
    """One quantity in one regime: a formula, and its value if the parameters fix one."""

    _answer: Answer

    @property
    def quantity(self) -> str:
        """The name of the function that gave this."""
        return self._answer.request.quantity

    @property
    def m(self) -> int | None:
        """The memory; None for a result in α alone."""
        return self._answer.request.m

    @property
    def regime(self) -> str:
        """The regime that was asked for, or chosen."""
        return self._answer.request.regime

    @property
    def method(self) -> str | None:
        """The method, in a regime that has more than one."""
        return self._answer.method

    @property
    def expr(self) -> sp.Expr | None:
        """The general formula, in `N` and one measure of diversity; None for a sampled number.

        If it is only the branch that holds at these parameters, it is NaN off that branch.
        """
        return self._answer.expr

    @property
    def parameters(self) -> dict[str, Any]:
        """The parameters that were put in."""
        request = self._answer.request
        given: dict[str, Any] = request.point.given()
        given |= self._answer.game
        if request.cells is not None:
            given |= {"cell": list(request.cells), "mu": request.state}
        if self._answer.sampled:
            given |= request.sampling._asdict()
        return given

    @property
    def exact(self) -> sp.Expr | None:
        """The exact value; None if it is sampled, has no closed form, or lacks parameters."""
        return self._answer.exact

    @property
    def value(self) -> float | None:
        """The value as a float; None if parameters are missing."""
        return self._answer.value

    @property
    def stderr(self) -> float | None:
        """The standard error of a sampled value, or of a sampled formula's coefficient."""
        return self._answer.stderr

    @property
    def limits(self) -> dict[str, sp.Expr]:
        """The formula's limits, under keys such as 'Delta -> oo'."""
        return dict(self._answer.found.limits)

    @property
    def by_cell(self) -> sp.Expr | None:
        """A transient quantity as a formula in the starting cells x0, x1, ..., where known."""
        return self._answer.found.by_cell

    @property
    def distribution(self) -> dict[int, sp.Rational] | None:
        """The probability of each convergence time, in the exact multinomial regime."""
        chances = self._answer.found.distribution
        return dict(chances) if chances else None

    @property
    def notes(self) -> list[str]:
        """Warnings first, then what the result assumes and where it comes from."""
        return texts(self._answer.notes())

    @property
    def in_range(self) -> bool | None:
        """False if there is a warning; otherwise True, or None while parameters are missing."""
        return self._answer.in_range

    @property
    def accuracy(self) -> float | None:
        """The measured bound on `|theory/simulation − 1|` here; None where none was measured."""
        return self._answer.measured.bound

    @property
    def warnings(self) -> list[dict[str, str]]:
        """Each reason not to trust the number, as a `kind` and a `text`."""
        return as_dicts(self._answer.warnings)

    @property
    def versions(self) -> dict[str, str] | None:
        """The versions of mganalytic and NumPy that made a sampled result."""
        made_by = self._answer.versions
        return made_by and dict(made_by)

    def evaluate(
        self,
        N: Number | None = None,
        R: Number | None = None,
        rho: Number | None = None,
        delta: Number | None = None,
        alpha: Number | None = None,
    ) -> sp.Expr:
        """The formula with these parameters put in, exactly; they replace any given before."""
        request = self._answer.request
        if request.m is not None and N is not None and alpha is not None:
            raise InputError("--alpha is 2^m/N, so give only one of N and alpha")
        refusal = f"evaluate takes one value; give the sweep to {self.quantity}()"
        limits, before = Limits(zero=request.entry.takes_zero), request.point
        given = read_point(limits, refusal, N=N, alpha=alpha, R=R, rho=rho, delta=delta)
        given, rounded = to_whole_N(request.m, given)
        point = replace(
            given if given.name else before,
            N=given.N or before.N,
            alpha=given.alpha or before.alpha,
        )
        if given.name and not isinstance(request.rules.bias, str):
            raise InputError("biases with their own chances fix the diversity, so give no other")
        moved, moves = placed(replace(request, point=point, typed=None))
        for note in rounded + moves:
            if note.kind in IN_A_SWEEP:
                warn(note.text, stacklevel=2)
        if not self._holds_at(moved.point):
            raise InputError(f"this was sampled at one diversity; call {self.quantity}() again")
        found = self._answer.found
        if moved.formula_varies or found.requires or moved.regime != request.regime:
            found = Derivations()(moved)
        answer = replace(self._answer, request=moved, found=found)
        announce(answer.warnings)
        return answer.computed

    def _holds_at(self, point: Point) -> bool:
        name, sampled = self._answer.found.sampled_at, self._answer.request.point
        return name is None or point.approximate().get(name) == sampled.approximate()[name]

    def explain(self) -> Explanation:
        """The steps of the computation that gave this result."""
        return display.explained(self._answer)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Result):
            return self._answer == other._answer
        return self.value == other if isinstance(other, int | float) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._answer.request if self.value is None else self.value)

    def __float__(self) -> float:
        if self.value is None:
            missing = ", ".join(sorted(map(str, self._answer.substituted.free_symbols)))
            raise InputError(f"there is no number until the parameters fix {missing}")
        return self.value

    def _sympy_(self) -> sp.Expr:
        """What `sympify` gives: the formula with the parameters put in."""
        return self._answer.computed

    def to_dict(self) -> dict[str, Any]:
        answer, expr, found = self._answer, self.expr, self._answer.found
        partial = not answer.is_number and answer.substituted != expr
        odd_R = answer.request.entry.biases is Biases.ODD
        data = {
            "quantity": self.quantity,
            "m": self.m,
            "regime": self.regime,
            "method": self.method,
            "expression": None if expr is None else formula_text(expr, odd_R),
            "sympy": None if expr is None else sympify_text(expr, odd_R),
            "latex": None if expr is None else display.arranged(answer) or latex(found.expr),
            "parameters": self.parameters,
            "substituted": exact_text(answer.computed) if partial else None,
            "exact": answer.exact_text,
            "value": answer.rounded,
            "stderr": self.stderr,
            "limits": {where: str(limit) for where, limit in found.limits.items()},
            "notes": self.notes,
            "in_range": self.in_range,
            "accuracy": self.accuracy,
            "warnings": self.warnings,
        }
        if answer.request.entry.effective:
            data["R_eff"] = answer.effective_R
        if self.versions:
            data["versions"] = self.versions
        if found.by_cell is not None:
            data["by_cell"] = str(found.by_cell)
        if found.distribution:
            data["distribution"] = {str(x): str(chance) for x, chance in found.distribution.items()}
        if answer.request.explain:
            data["explanation"] = self.explain().to_dict()
        return data

    def _text(self) -> str:
        return display.as_text(self._answer)

    def _latex(self, printer: Any = None) -> str:
        if printer is not None:  # `sympy.latex` calls a method of this name
            return printed(printer, self._sympy_())
        return display.as_latex(self._answer)

    def _markdown(self) -> str:
        return display.as_markdown(self._answer)

    _repr_markdown_ = _markdown

    def _repr_latex_(self) -> str:
        items = display.equations(self._answer)
        first = next(item for item in items if isinstance(item, Equation | Estimate))
        return f"$\\displaystyle {first.latex()}$"

    def _sheet(self) -> Table:
        row = as_row(self._answer)
        return Table(list(row), [list(row.values())])

    def _asides(self, format: str) -> list[str]:
        said = [*self._answer.moves, *self._answer.provisos()]
        return texts(said) if format in ("csv", "markdown", BARE) else []


def answer_of(result: Result) -> Answer:
    return result._answer  # noqa: SLF001
