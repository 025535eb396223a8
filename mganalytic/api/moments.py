"""This module offers the paper's Eq. (49), for overlapping Poisson sets, as a tool of its own."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from math import comb, prod
from typing import Any

import sympy as sp

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError
from mganalytic.symbolic.symbols import rational
from mganalytic.theory.kinetic.fast_moments import Recursion

_MOST_FACTORS = 60
_MOST_TERMS = 3**12


def _exact(value: Any) -> sp.Expr:
    """Return a mean or a coefficient as SymPy holds it, reading a decimal exactly."""
    if isinstance(value, sp.Expr):
        return value
    try:
        return rational(inputs.rational("", value, ""))
    except InputError:
        raise InputError(
            f"means and coefficients are numbers or SymPy expressions, not {value!r}"
        ) from None


def poisson_moment(
    means: Mapping[Any, Any], *factors: Mapping[Any, Any] | Iterable[Hashable]
) -> sp.Expr:
    """Return the exact mean of a product of set sizes, or of linear forms, in Poisson counts.

    `means` gives the mean of each independent class. Each factor is a collection of class names,
    standing for the size of their union, or a mapping from names to coefficients.

    >>> x = sp.Symbol("x")
    >>> means = {"both": x, "left": 3 * x, "right": 3 * x}
    >>> poisson_moment(means, {"both", "left"}, {"both", "right"})
    16*x**2 + x
    """
    forms: Counter[tuple[sp.Expr, ...]] = Counter()
    for factor in factors:
        if isinstance(factor, str) or not isinstance(factor, Iterable):
            raise InputError(
                f"a factor is a set of class names or a mapping, such as {{{factor!r}}}"
            )
        form = factor if isinstance(factor, Mapping) else dict.fromkeys(factor, 1)
        if unknown := [name for name in form if name not in means]:
            raise InputError(f"the class {unknown[0]!r} has no mean")
        forms[tuple(_exact(form.get(name, 0)) for name in means)] += 1
    averages = [_exact(mean) for mean in means.values()]
    if any(mean.is_negative for mean in averages):
        raise InputError("a Poisson mean cannot be negative")
    if len(factors) > _MOST_FACTORS or prod(comb(n + 2, 2) for n in forms.values()) > _MOST_TERMS:
        raise LimitError(
            f"a moment is limited to 12 different factors, or {_MOST_FACTORS} equal ones"
        )
    ring, flat = sp.sring([sp.S.One, *averages, *(x for form in forms for x in form)])
    size = len(averages)
    classes: dict[tuple[Any, ...], Any] = {}
    for i, mean in enumerate(flat[1 : size + 1], 1):
        row = tuple(flat[size + i :: size])
        classes[row] = classes.get(row, 0) + mean
    return ring(Recursion(classes).moment(tuple(forms.values()))).as_expr()
