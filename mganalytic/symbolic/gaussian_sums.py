"""Some functions of ρ are infinite sums, whose terms fall like a Gaussian."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import count, product
from typing import Any, ClassVar, NamedTuple

import sympy as sp
from mpmath.libmp.libmpf import prec_to_dps

from mganalytic.symbolic.arithmetic import Context, Real
from mganalytic.symbolic.code_printing import printed
from mganalytic.symbolic.symbols import rho
from mganalytic.symbolic.unfolding import Unfolded, Unfolding

n = sp.Symbol("n", integer=True, positive=True)

_EXPOSED = 3  # exponentially small terms that a limit can see
_ENDLESS: Any = ((n, 1, sp.oo),)
_FEW = 3
_FOLD = "use the formula as it was before .doit() or simplify"


class Series(NamedTuple):
    """A series is its `head`, plus its `factor` times the sum of its `term` over n ≥ 1."""

    head: sp.Expr
    term: sp.Expr
    factor: sp.Expr = sp.S.One


@lru_cache(maxsize=8)
def _erfc(ctx: Context, x: Real, bits: int) -> Real:
    """Return erfc x, and remember it, since neighbouring terms need the same values."""
    return ctx.erfc(x)


@cache
def _compiled(
    ctx: Context, series: Series, variables: tuple[sp.Symbol, ...], orders: tuple[int, ...]
) -> list[Callable[..., Real]]:
    """Return the derivatives of a series' head and term, as functions of n and the variables."""
    names = {name: getattr(ctx, name) for name in ("mpf", "pi", "exp", "sqrt")}
    names["erfc"] = lambda x: _erfc(ctx, x, ctx.prec)
    parts = (series.head, series.factor * series.term)
    derived = (part.diff(*zip(variables, orders, strict=True)) for part in parts)
    return [sp.lambdify((n, *variables), x, [names, "mpmath"], docstring_limit=0) for x in derived]


def add_up(ctx: Context, total: Real, terms: Iterator[Real]) -> Real:
    """Return `total` plus the terms, as far as the first term that no longer matters."""
    for term in terms:
        total += term
        if abs(term) <= ctx.eps * abs(total):
            break
    return total


class Summed(Unfolding):
    """A summed function has one series in its `variables` for small ρ, and one for large ρ."""

    is_positive = True
    variables: ClassVar[tuple[sp.Symbol, ...]] = (rho,)
    large_from: ClassVar[sp.Rational] = sp.Rational(1, 20)
    double_terms: ClassVar[int] = 6  # what a double needs, on either side of `large_from`

    @classmethod
    def series_at(cls, large: bool) -> Series:
        """Return the series that converges fast at `large` ρ, or else the one for small ρ."""
        raise NotImplementedError

    @classmethod
    def _at(cls, formula: Any, arguments: tuple[Any, ...]) -> sp.Expr:
        return formula.xreplace(dict(zip(cls.variables, arguments, strict=True)))

    @classmethod
    def numeric(cls, ctx: Context, *arguments: Any) -> Real:
        return cls.numeric_rate(ctx, arguments, [0] * len(arguments))

    @classmethod
    def numeric_rate(cls, ctx: Context, arguments: tuple[Real, ...], orders: list[int]) -> Real:
        series = cls.series_at(arguments[0] > float(cls.large_from))
        head, term = _compiled(ctx, series, cls.variables, tuple(orders))
        # A derivative may have no head, and then the exponent's last bits matter.
        with ctx.extraprec(10 + abs(ctx.mag(arguments[0])) if any(orders) else 0):
            terms = (term(ctx.mpf(k), *arguments) for k in count(1))
            return add_up(ctx, ctx.convert(head(0, *arguments)), terms)

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr:
        head, term, factor = (cls._at(part, arguments) for part in cls.series_at(True))
        return head + factor * Sum(term, (n, 1, sp.oo))

    @classmethod
    def truncated(cls, large: bool, terms: int) -> sp.Expr:
        """Return one of the two series, cut off after so many terms."""
        head, term, factor = cls.series_at(large)
        return head + factor * sp.Add(*(term.subs(n, k) for k in range(1, terms + 1)))

    @classmethod
    def for_doubles(cls, *arguments: Any) -> sp.Expr:
        near, far = (cls.truncated(large, cls.double_terms) for large in (False, True))
        return cls._at(sp.Piecewise((near, rho < cls.large_from), (far, True)), arguments)

    @classmethod
    def asymptote(cls, x: sp.Symbol, large: bool, order: int, *rest: Any) -> sp.Expr:
        """Return the series' head without its erfc, since all else falls faster than any power."""
        head = cls.series_at(large).head.replace(sp.erfc, lambda _: sp.S.Zero)
        return sp.expand(cls._at(head, (x, *rest)))

    @classmethod
    def exponentials(cls, large: bool, *arguments: Any) -> sp.Tuple | None:
        _, term, factor = cls.series_at(large)
        parts = cls.truncated(large, _EXPOSED - 1), factor * term.subs(n, _EXPOSED)
        return sp.Tuple(*(cls._at(part, arguments) for part in parts))


def _quotient(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    return sp.cancel(quotient) if (quotient := top / bottom).has(n) else quotient


class Sum(Unfolded, sp.Sum):
    """This sum is what a summed function unfolds to. It also folds again to give its value."""

    plain = sp.Sum

    def _folded(self) -> sp.Expr:
        """Return the sum in terms of the summed function whose term it is a multiple of."""
        waves = [x.args[0] for x in self.function.atoms(sp.exp, sp.erfc) if x.has(n)]
        for function in Summed.__subclasses__() if self.limits == _ENDLESS else ():
            head, term, factor = function.series_at(True)
            models = [x.args[0] for x in term.atoms(sp.exp, sp.erfc) if x.has(n)]
            for wave, model in product(waves, models):
                size, power = model.as_coeff_exponent(rho)
                if (diversity := (wave / size) ** (1 / power)).has(n):
                    continue
                # The other arguments touch only the head and the factor, so any value serves.
                at = dict.fromkeys(function.variables, sp.Integer(2)) | {rho: diversity}
                if not (ratio := _quotient(self.function, term.xreplace(at))).has(n):
                    whole = function(*at.values()) - head.xreplace(at)
                    return ratio * whole / factor.xreplace(at)
        raise NotImplementedError(_FOLD)

    def doit(self, **hints: Any) -> sp.Expr:
        if self.has(sp.oo):
            return self
        return sp.Sum(self.function, *self.limits).doit(**hints)

    def _eval_subs(self, old: Any, new: Any) -> sp.Expr:
        if old.is_Symbol and old != n:
            return self.func(self.function.subs(old, new), *self.limits)
        return super()._eval_subs(old, new)

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if not self.is_number:
            return None
        digits = prec_to_dps(prec) + 5
        if self.limits != _ENDLESS:
            return sp.Sum(self.function, *self.limits).evalf(digits)
        # Where the terms fall fast, the folded function would be nearly all head.
        first, last = (abs(self.function.subs(n, k).evalf(3)) for k in (1, _FEW))
        if last * 2**prec <= first:
            return sp.Add(*(self.function.subs(n, k) for k in range(1, _FEW))).evalf(digits)
        return self._folded().evalf(digits, maxn=2 * digits + 100)

    def _eval_derivative(self, x: Any) -> sp.Expr:
        return self._folded().diff(x)

    def _mpmathcode(self, printer: Any) -> str:
        raise NotImplementedError(_FOLD)

    def _mcode(self, printer: Any) -> str:
        return f"Sum[{printed(printer, self.function)}, {printed(printer, self.limits[0])}]"

    def _code(self, printer: Any) -> str:
        return f"({printed(printer, self._folded())})"

    _ccode = _cxxcode = _fcode = _julia = _octave = _pythoncode = _numpycode = _code
