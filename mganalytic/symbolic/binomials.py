"""The binomial probabilities p(ω) and c(n) are SymPy functions, which can be spelled out."""

from functools import cache
from math import comb
from typing import Any

import sympy as sp

from mganalytic.symbolic.arithmetic import Context, Real
from mganalytic.symbolic.code_printing import Printable
from mganalytic.symbolic.guards import at_least
from mganalytic.symbolic.unfolding import Unfolded, Unfolding, from_side

# Past this a binomial stays symbolic: it would be slow to compute and too long to read.
_LONGEST_EXACT = 2100
_STIRLING_FROM, _STIRLING_ORDER = 100, 8  # enough for a double
_WIDEST_IN_C = 16  # the largest ω for which p(ω) is written as a multiple of c


@cache
def _stirling(omega: sp.Expr, order: int) -> tuple[sp.Expr, ...]:
    """Return the coefficients of p(ω)·√(πz) in powers of 1/z, where z = R/2.

    By Legendre's duplication, √π p = Γ(z + ½) Γ(z + 1)/(Γ(z + 1 + ω/2) Γ(z + 1 − ω/2)).
    """
    shifts = [(sp.S.Half, 1), (sp.S.One, 1), (1 + omega / 2, -1), (1 - omega / 2, -1)]
    logarithm = {
        k: sum(sign * sp.bernoulli(k + 1, a) for a, sign in shifts) * (-1) ** (k + 1) / (k * k + k)
        for k in range(1, order)
    }
    series = [sp.S.One]
    for n in range(1, order):
        series.append(sp.expand(sum(k * logarithm[k] * series[n - k] for k in range(1, n + 1)) / n))
    return tuple(series)


class p(Unfolding):
    """p(R, ω) = 2^(−R) C(R, (R − ω)/2) is the probability that an agent's bias is ω.

    Between whole values of R it follows the gamma function down to its first zero, at R = |ω| − 2.

    >>> p(3, 1), p(3, 5)
    (3/8, 0)
    """

    is_nonnegative = True
    smooth_at_zero = True
    signed = (1,)
    latex_letter, shown = "p_", slice(1, 2)

    @classmethod
    def eval(cls, R: Any, omega: Any) -> sp.Expr | None:
        if (special := super().eval(R, omega)) is not None:
            return special
        if R.is_Number and omega.is_Number and abs(omega) >= R + 2:
            return sp.S.Zero
        if R.is_Integer and omega.is_Integer and (R - omega) % 2 == 0 and R <= _LONGEST_EXACT:
            return sp.Rational(comb(int(R), int(R - omega) // 2), 2 ** int(R))
        return None

    @classmethod
    def numeric(cls, ctx: Context, R: Real, omega: Real) -> Real:
        # The logarithms are of order R log R, and cancel.
        with ctx.extraprec(max(0, ctx.mag(R)) + 10):
            heads, tails = (R + omega) / 2 + 1, (R - omega) / 2 + 1
            if min(heads, tails) <= 0:
                return ctx.zero
            below = ctx.loggamma(heads) + ctx.loggamma(tails) if omega else 2 * ctx.loggamma(heads)
            return ctx.exp(ctx.loggamma(R + 1) - below - R * ctx.ln2)

    @classmethod
    def spelled(cls, R: Any, omega: Any) -> sp.Expr | None:
        return None if R.is_number else _binomial(R, omega, odd_R=False)

    @classmethod
    def portable(cls, R: Any, omega: Any) -> sp.Expr:
        return _in_c(R, omega) or _binomial(R, omega, odd_R=False)

    @classmethod
    def for_doubles(cls, R: Any, omega: Any) -> sp.Expr | None:
        return _in_c(R, omega)

    @classmethod
    def asymptote(cls, x: sp.Symbol, large: bool, order: int, omega: Any) -> sp.Expr:
        terms = (a * (2 / x) ** (k + sp.S.Half) for k, a in enumerate(_stirling(omega, order)))
        return sp.Add(*(term / sp.sqrt(sp.pi) for term in terms))

    def _taylor(self, x: sp.Symbol, n: Any, cdir: Any) -> sp.Expr:
        """Return the Taylor series. At the cut-off R = |ω| − 2, it depends on the side."""
        R, omega = self.args
        margin, power = (R - abs(omega) + 2).leadterm(x)
        margin = from_side(margin, power, cdir)
        if margin.is_negative:
            return sp.S.Zero
        if power == 0:
            return super()._taylor(x, n, cdir)
        if not margin.is_positive or (smooth := _in_c(R, omega, odd_R=True)) is None:
            raise NotImplementedError(f"{self} is not smooth at its cut-off")
        return smooth.nseries(x, n=n)


class c(Unfolding):
    """c(n) = 2^(−n) C(n, n/2) is the paper's c_n, continued through the gamma function.

    >>> c(4), c(10**15).evalf(6)
    (3/8, 2.52313e-8)
    """

    is_positive = True
    latex_letter = "c_"
    smooth_at_zero = True

    @classmethod
    def eval(cls, n: Any) -> sp.Expr | None:
        special = super().eval(n)
        return p.eval(n, sp.S.Zero) if special is None else special

    @classmethod
    def numeric(cls, ctx: Context, n: Real) -> Real:
        return p.numeric(ctx, n, 0)

    @classmethod
    def spelled(cls, n: Any) -> sp.Expr | None:
        return None if n.is_number else binomial(n, n / 2) / 2**n

    @classmethod
    def portable(cls, n: Any) -> sp.Expr:
        # Unevaluated, since SymPy would multiply out the gamma function of a huge integer.
        top, bottom = (sp.gamma(n / 2 + shift, evaluate=False) for shift in (sp.S.Half, 1))
        return top / (sp.sqrt(sp.pi) * bottom)

    @classmethod
    def for_doubles(cls, n: Any) -> sp.Expr:
        # Octave works out both branches, so neither may overflow.
        x, near = sp.Dummy(positive=True), cls.portable(sp.Min(n, _STIRLING_FROM))
        far = cls.asymptote(x, True, _STIRLING_ORDER).evalf(17).xreplace({x: sp.Max(n, 1)})
        return sp.Piecewise((near, n < _STIRLING_FROM), (far, True))

    @classmethod
    def asymptote(cls, x: sp.Symbol, large: bool, order: int) -> sp.Expr:
        return p.asymptote(x, large, order, sp.S.Zero)


class binomial(Unfolded, sp.binomial):
    """This binomial coefficient is what p and c unfold to."""

    args: tuple[Any, ...]
    plain = sp.binomial

    def _folded(self) -> sp.Expr:
        n, k = self.args
        # p has the same cut-off.
        return 2**n * p(n, sp.expand(n - 2 * k.replace(sp.Max, lambda *xs: sp.Add(*xs) + 1)))

    def _eval_rewrite_as_tractable(self, *arguments: Any, **hints: Any) -> sp.Expr:
        return self._folded()


def _binomial(R: sp.Expr, omega: sp.Expr, odd_R: bool) -> sp.Expr:
    """Return p(ω) as a binomial coefficient. Unless R is odd, that needs a cut-off."""
    tails = sp.factor_terms((R - omega) / 2)
    return binomial(R, tails if odd_R else sp.Max(tails, -1)) / 2**R


def _in_c(R: sp.Expr, omega: sp.Expr, odd_R: bool = False) -> sp.Expr | None:
    """Return p(ω) as the central c times ratios of neighbouring binomials, if ω is small."""
    if not omega.is_Integer or abs(omega) > _WIDEST_IN_C:
        return None
    odd = int(omega) % 2
    steps = range(odd, abs(int(omega)), 2)
    ratios = (
        (R - w if odd_R else sp.Max(R - w, 0, evaluate=R.is_number)) / (R + w + 2) for w in steps
    )
    return sp.Mul(c(R + odd), *ratios)


def from_neighbour(call: Any) -> sp.Expr | None:
    """Return p or c in terms of a neighbouring c, so that a formula needs one slow evaluation.

    >>> from mganalytic.symbolic.symbols import R
    >>> from_neighbour(c(R + 3))
    (R + 2)*c(R + 1)/(R + 3)
    """
    n = call.args[0]
    if isinstance(call, p) and not n.is_number:
        return _in_c(*call.args)
    shift, rest = n.as_coeff_Add()
    if isinstance(call, c) and rest.is_positive and 2 <= shift <= _WIDEST_IN_C:
        return c(n - 2) * (n - 1) / n
    return None


def unfold(expr: Any, odd_R: bool = True) -> sp.Expr:
    """Return the formula with every function but c spelled out.

    If R is known to be odd, a binomial vanishes by itself where it should, and gets no cut-off.
    """

    def spell(part: Any) -> sp.Expr:
        if not isinstance(part, p):
            return part.doit()
        if part.args[0].is_number:
            return part if (short := _in_c(*part.args)) is None else short
        return _binomial(part.args[0], part.args[1], odd_R)

    return expr.replace(lambda x: isinstance(x, Printable) and not isinstance(x, c), spell)


def standalone(expr: Any, odd_R: bool) -> sp.Expr | None:
    """Return the formula in SymPy's own functions alone, or None if it has no such form."""
    arguments = (part.args for part in expr.atoms(p))
    shorter = {p(R, w): _in_c(R, w, odd_R) or _binomial(R, w, odd_R) for R, w in arguments}
    expr = expr.xreplace(shorter)
    while calls := expr.atoms(Unfolding):  # one function may be the argument of another
        spelled = {x: x.portable(*x.args) for x in calls}
        if None in spelled.values():
            return None
        expr = expr.xreplace(spelled)
    return expr.replace(at_least, at_least.spelled)
