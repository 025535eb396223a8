"""An unfolding function shows as a symbol, such as f(ρ), and `.doit()` gives its definition.

SymPy can evaluate such a function, differentiate it, expand it and take its limits.
"""

import math
from collections.abc import Callable
from functools import partial
from numbers import Real as RealNumber
from typing import Any, ClassVar

import mpmath
import sympy as sp

from mganalytic.errors import InputError
from mganalytic.symbolic.arithmetic import Context, Real, working
from mganalytic.symbolic.code_printing import Printable, printed
from mganalytic.symbolic.symbols import StandsIn

GUARD_BITS = 20

# SymPy doubles the order until a term survives, which is never if the rest is exponentially small.
_HIGHEST_ORDER = 24


def _check_order(function: object, order: Any) -> None:
    if order > _HIGHEST_ORDER:
        raise NotImplementedError(f"{function} is expanded up to order {_HIGHEST_ORDER} only")


def from_side(factor: sp.Expr, power: sp.Expr, cdir: Any) -> sp.Expr:
    """Return a number with the sign of factor·x^power, as x nears 0 from the side `cdir`."""
    return factor * sp.S.NegativeOne**power if cdir == -1 else factor


class _Onward(sp.Function):
    """This stands for the rest of a sum over its first term, known only to tend to 1."""

    is_positive = True

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: Any = 0) -> sp.Expr:
        return sp.S.One

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> sp.Expr:
        _check_order("the rest of the sum", n)
        return 1 + sp.Order(x, x)


class Unfolding(Printable):
    """An unfolding function is a real function of arguments that are not negative.

    A subclass must give `numeric`. The other public methods are optional, and each lets SymPy do
    more.
    """

    args: tuple[Any, ...]
    is_real = True
    smooth_at_zero: ClassVar[bool] = False
    signed: ClassVar[tuple[int, ...]] = ()  # the places of arguments that may be negative
    rate: ClassVar[type["Rate"]]

    @classmethod
    def numeric(cls, ctx: Context, *arguments: Any) -> Real:
        """Return the value, of which at most the last `GUARD_BITS`/2 bits are wrong."""
        raise NotImplementedError

    @classmethod
    def numeric_rate(cls, ctx: Context, arguments: tuple[Real, ...], orders: list[int]) -> Real:
        """Return the value of the derivative with these `orders` in the arguments."""
        scale = sum(n * abs(ctx.mag(x)) for x, n in zip(arguments, orders, strict=True) if x)
        with ctx.extraprec(2 * scale):
            return ctx.diff(lambda *xs: ctx.convert(cls.numeric(ctx, *xs)), arguments, orders)

    @classmethod
    def asymptote(cls, x: sp.Symbol, large: bool, order: int, *rest: Any) -> sp.Expr:
        """Return the series in the first argument, to O(x^−order) if `large`, else O(x^order)."""
        raise NotImplementedError(f"{cls} has no known expansion at {'∞' if large else 0}")

    @classmethod
    def exponentials(cls, large: bool, *arguments: Any) -> sp.Tuple | None:
        """Return the function up to an exponentially small term, and that term.

        This serves where the `asymptote` has only a few terms, and is None elsewhere.
        """
        return None

    def infimum(self) -> sp.Expr | None:
        """Return a bound that the function exceeds, perhaps by less than any precision shows."""
        return None

    def __init_subclass__(cls) -> None:
        """Give each function a class of its own, `rate`, for its derivatives."""
        super().__init_subclass__()
        if cls.__module__ != __name__ and "of" not in vars(cls):
            # Under this qualified name, pickle finds the class.
            names = {"__module__": cls.__module__, "__qualname__": f"{cls.__qualname__}.rate"}
            shared = {"signed": cls.signed, "smooth_at_zero": cls.smooth_at_zero}
            cls.rate = type(f"d{cls.__name__}", (Rate,), {"of": cls, **shared, **names})

    # Values

    @classmethod
    def eval(cls, *arguments: Any) -> sp.Expr | None:
        """Refuse arguments outside the domain, and give the value at 0, at ∞ and at floats."""
        if any(x in (sp.nan, sp.zoo) for x in arguments):
            return sp.nan
        for place, x in enumerate(arguments):
            if x.is_extended_real is False or (x.is_extended_negative and place not in cls.signed):
                raise InputError(f"{cls} takes a real number that is not negative, not {x}")
        first, *rest = arguments
        if any(x.is_infinite for x in rest):
            raise InputError(f"{cls} has no known limit where a later argument is infinite")
        if first is sp.oo or (first.is_zero and not cls.smooth_at_zero):
            x, large = sp.Dummy(positive=True), first is sp.oo
            try:
                return sp.limit(cls.asymptote(x, large, 1, *rest), x, sp.oo if large else 0)
            except NotImplementedError:
                if large:
                    raise
        floats = [x._prec for x in arguments if x.is_Float]  # noqa: SLF001
        if floats and all(x.is_Number for x in arguments):
            return cls(*arguments, evaluate=False)._eval_evalf(max(floats))  # noqa: SLF001
        return None

    def doit(self, **hints: Any) -> sp.Expr:
        spelled = self.spelled(*self.args)
        return self if spelled is None else spelled

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if not self.is_number:
            return None
        with working(prec + GUARD_BITS) as ctx:
            # An exponentially small value magnifies the error of its argument.
            rough = [ctx.convert(x.evalf(3)) for x in self.args]
            digits = ctx.dps + 5 + max((abs(ctx.mag(x)) for x in rough if x), default=0) // 3
            value = self.numeric(ctx, *(ctx.convert(x.evalf(digits)) for x in self.args))
            return sp.Float(ctx.convert(value)._mpf_, precision=prec)

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        """Return the value for `sympy.lambdify`, in the same type as the arguments."""
        if any(isinstance(x, sp.Basic) for x in arguments):
            return cls(*arguments)
        if any(isinstance(x, mpmath.mpf | mpmath.mpc) for x in arguments):
            return mpmath.mpf(cls(*arguments, evaluate=True).evalf(mpmath.mp.dps + 3))
        if all(isinstance(x, RealNumber | complex) for x in arguments):
            return cls._float(*arguments)
        import numpy as np

        with np.errstate(invalid="ignore"):
            return np.vectorize(cls._float, [float])(*arguments)[()]

    @classmethod
    def _float(cls, *arguments: Any) -> float:
        if not all(isinstance(x, RealNumber) and 0 < float(x) < math.inf for x in arguments):
            return float(cls(*map(sp.sympify, arguments)))
        return cls.in_floats(*map(float, arguments))

    @classmethod
    def in_floats(cls, *arguments: float) -> float:
        """Return the value at positive, finite floats."""
        with working(53 + GUARD_BITS) as ctx:
            return float(cls.numeric(ctx, *map(ctx.mpf, arguments)))

    # Calculus

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return self.rate(*self.args, *(int(i + 1 == argindex) for i in range(len(self.args))))

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> sp.Expr:
        if not self.has(x):
            return self
        _check_order(self, n)
        if (end := self._end(x, cdir)) is None:
            return self._taylor(x, n, cdir)
        large, speed = end
        y, (first, *rest) = sp.Dummy(positive=True), self.args
        terms = self.asymptote(y, large, max(1, int(sp.ceiling(n / speed))), *rest)
        return terms.xreplace({y: first}).nseries(x, n=n, logx=logx) + sp.Order(x**n, x)

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: Any = 0) -> sp.Expr:
        for order in (1, 4, _HIGHEST_ORDER):
            if (terms := self._eval_nseries(x, order, logx, cdir).removeO()) != 0:
                return terms.as_leading_term(x, logx=logx)
        raise NotImplementedError(f"{self} falls faster than any power")

    def _eval_rewrite_as_tractable(self, *arguments: Any, **hints: Any) -> sp.Expr | None:
        """Show exponentially small terms to SymPy's algorithm for limits."""
        x = hints.get("limitvar")
        if x is None or (end := sp.limit(arguments[0], x, sp.oo)) not in (0, sp.oo):
            return None
        if (parts := self.exponentials(end is sp.oo, *arguments)) is None:
            return None
        return (parts[0] + parts[1] * _Onward(arguments[0])).rewrite("tractable", **hints)

    def _end(self, x: sp.Symbol, cdir: Any) -> tuple[bool, sp.Expr] | None:
        """Return whether the first argument grows as x → 0, and the power at which it moves.

        The answer is None if the argument tends to a point where the function has a Taylor series.
        """
        leads = [argument.leadterm(x) for argument in self.args]
        (factor, power), *others = leads
        if any(size.has(x) for size, _ in leads) or any(exponent != 0 for _, exponent in others):
            raise NotImplementedError(f"{self} has no known expansion in {x}")
        if power == 0 or (power > 0 and self.smooth_at_zero):
            return None
        if from_side(factor, power, cdir).is_negative:
            raise InputError(f"{self.func} takes a real number that is not negative")
        return bool(power < 0), abs(power)

    def _taylor(self, x: sp.Symbol, n: Any, cdir: Any) -> sp.Expr:
        """Return the Taylor series in x about 0, to order n."""
        centre = [argument.limit(x, 0) for argument in self.args]
        t, moves = sp.Dummy(), [a - b for a, b in zip(self.args, centre, strict=True)]
        speed = min(move.leadterm(x)[1] for move in moves if move != 0)
        line = self.func(*(a + t * move for a, move in zip(centre, moves, strict=True)))
        total = sp.S.Zero
        for k in range(max(1, int(sp.ceiling(n / speed)))):
            total += line.subs(t, 0) / math.factorial(k)
            line = line.diff(t)
        return total.nseries(x, n=n) + sp.Order(x**n, x)


class Unfolded(StandsIn):
    """An unfolded sum or binomial turns back into its function, to give a series or a limit.

    SymPy's own sums and binomials are slow or wrong in those.
    """

    def _folded(self) -> sp.Expr:
        raise NotImplementedError

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: Any = 0) -> sp.Expr:
        return self._folded().as_leading_term(x, logx=logx)

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> sp.Expr:
        return self._folded().nseries(x, n=n, logx=logx)


class Rate(Unfolding):
    """A rate is a derivative of the function that it is `of`.

    Its arguments are those of the function, followed by the order of the derivative in each.
    """

    of: ClassVar[type[Unfolding]]

    @staticmethod
    def _split(arguments: tuple[Any, ...]) -> tuple[tuple[Any, ...], list[int]]:
        half = len(arguments) // 2
        return arguments[:half], [int(n) for n in arguments[half:]]

    @classmethod
    def _derived(cls, formula: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """Return the derivative of one of the function's formulas, or None if it has none."""
        values, orders = cls._split(arguments)
        xs = [sp.Dummy(positive=True) if n else x for x, n in zip(values, orders, strict=True)]
        if (whole := formula(*xs)) is None:
            return None
        varied = [(x, n) for x, n in zip(xs, orders, strict=True) if n]
        if isinstance(whole, sp.Tuple):
            derived = sp.Tuple(*(part.diff(*varied) for part in whole))
        else:
            derived = whole.diff(*varied)
        return derived.xreplace(dict(zip(xs, values, strict=True)))

    @classmethod
    def numeric(cls, ctx: Context, *arguments: Any) -> Real:
        return cls.of.numeric_rate(ctx, *cls._split(arguments))

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr | None:
        derived = cls._derived(cls.of.spelled, arguments)
        return None if derived is None or derived.has(Rate) else derived

    @classmethod
    def asymptote(cls, x: sp.Symbol, large: bool, order: int, *rest: Any) -> sp.Expr:
        deeper = order + cls._split((x, *rest))[1][0]
        found = cls._derived(lambda y, *xs: cls.of.asymptote(y, large, deeper, *xs), (x, *rest))
        return sp.expand(found)

    @classmethod
    def exponentials(cls, large: bool, *arguments: Any) -> sp.Tuple | None:
        return cls._derived(partial(cls.of.exponentials, large), arguments)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        values, orders = self._split(self.args)
        orders[argindex - 1] += 1
        return self.func(*values, *orders)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        values, orders = self._split(self.args)
        marks = "".join(rf"\partial_{{{i}}}" * n for i, n in enumerate(orders, 1))
        text = f"{marks} {printed(printer, self.of(*values, evaluate=False))}"
        return rf"\left({text}\right)^{{{exp}}}" if exp else text
