"""A long formula can be shown with decimal coefficients, or as a series."""

from dataclasses import replace

import sympy as sp

from mganalytic.render.formula import APPROXIMATELY, Equation
from mganalytic.render.printing import latex, rounding_to, signed, unsigned

_SPARE_DIGITS = 15  # so that a coefficient is rounded once, when it is printed


def in_decimals(equation: Equation, digits: int) -> Equation:
    """Return the equation with its coefficients as decimals of so many digits.

    A sum below the bar is first scaled to start with 1, so that the coefficients have their
    natural sizes. Powers, arguments of functions and short whole numbers stay as they are.

    >>> from mganalytic.render.text import Math
    >>> x = sp.Symbol("x")
    >>> print(in_decimals(Equation(Math("y"), (x + 2) / (3 * x + 1)), 3).latex())
    y \\approx \\frac{0.333 x + 0.667}{x + 0.333}
    """
    rounded = _decimals(equation.expr, digits)
    if not rounded.has(sp.Float):
        return equation
    relation = APPROXIMATELY if equation.relation == "=" else equation.relation
    return replace(equation, expr=rounded, relation=relation, arranged="", digits=digits)


def _decimals(expr: sp.Expr, digits: int) -> sp.Expr:
    """Return `expr` with one decimal coefficient in each term."""
    if expr.is_Add and not expr.is_number:
        return sp.Add(*(_decimals(c * x, digits) for x, c in _by_term(expr).items()))
    number, rest = _coefficient(expr)
    sums, others = [], []
    for factor in sp.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if base.is_Add and power == 1:
            sums.append(base)
        elif base.is_Add and power.is_Integer:
            leading = _coefficient(base.as_ordered_terms()[0])[0]
            number *= leading**power
            others.append(_decimals(_times(1 / leading, base), digits) ** power)
        else:
            others.append(factor)
    if sums:
        sums[0], number = _times(number, sums[0]), sp.S.One
    if not (number.is_Integer and abs(number) < 10**digits):
        number = number.evalf(digits + _SPARE_DIGITS)
    return sp.Mul(number, *others, *(_decimals(x, digits) for x in sums))


def _coefficient(term: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return the product of a term's numbers, such as 7/(48π), and the product of the rest."""
    numbers, rest = sp.sift(sp.Mul.make_args(term), lambda x: x.is_number, binary=True)
    return sp.Mul(*numbers), sp.Mul(*rest)


def _by_term(total: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Return the coefficient of each kind of term in a sum."""
    found: dict[sp.Expr, sp.Expr] = {}
    for number, rest in map(_coefficient, sp.Add.make_args(total)):
        found[rest] = found.get(rest, sp.S.Zero) + number
    return found


def _times(number: sp.Expr, total: sp.Expr) -> sp.Expr:
    return sp.Add(*(number * term for term in total.args))


def as_series(
    equation: Equation, x: sp.Symbol, remainder: sp.Expr | None, digits: int | None
) -> Equation:
    """Return the equation as a sum in falling powers of `x`, with any common factor outside.

    It ends in O(`remainder`), unless that is None because no term was left out.

    >>> from mganalytic.render.text import Math
    >>> x, N = sp.symbols("x N")
    >>> as_series(Equation(Math("y"), (x / 3 + 2) / N), x, 1 / (N * x), 2).text()
    'y ≈ (1/N) [0.33 x + 2 + O(x⁻¹)]'
    """
    terms = [term.as_coeff_exponent(x) for term in sp.Add.make_args(sp.expand(equation.expr))]
    factors = {_coefficient(coefficient)[1] for coefficient, _ in terms}
    outside = factors.pop() if len(factors) == 1 else sp.S.One
    written, exact = [], True
    for coefficient, power in sorted(terms, key=lambda term: -term[1]):
        number = _decimals(coefficient / outside, digits) if digits else coefficient / outside
        ((sign, size),) = signed(number)
        exact = exact and not size.has(sp.Float)
        with rounding_to(digits):
            front = "" if size == 1 and power else latex(size)
        written.append(f"{sign} {front} {_power(x, power) if power else ''}")
    if remainder is not None:
        factor, power = _coefficient(remainder / outside)[1].as_coeff_exponent(x)
        order = _power(x, power) if factor == 1 else latex(factor * x**power)
        written.append(f"+ O({order})")
    total = " ".join(unsigned(" ".join(written)).split())
    arranged = total if outside == 1 else rf"{latex(outside)} \left[{total}\right]"
    return replace(
        equation, arranged=arranged, relation=equation.relation if exact else APPROXIMATELY
    )


def _power(x: sp.Symbol, power: sp.Expr) -> str:
    """Return a power of `x` for maths mode, with a negative one not as a fraction."""
    return latex(x**power) if power in (0, 1) else f"{latex(x)}^{{{power}}}"
