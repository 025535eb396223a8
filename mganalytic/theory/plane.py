"""The mean convergence time on the phase plane (m = 1), as a function of ρ (Sec. VII)."""

from functools import lru_cache
from typing import Any

import mpmath
import sympy as sp

from mganalytic.theory.continuum import large_rho_law
from mganalytic.theory.functions import Unfolding
from mganalytic.theory.pieces import gaussian_average, piecewise_time
from mganalytic.theory.symbols import cell_symbols, rho

_SUMMED_UP_TO = 8  # the widest Gaussian, in cells, that is summed directly


@lru_cache(maxsize=8)
def _wide_nodes(bits: int) -> dict[Any, Any]:
    """τ/width against 1/width, at the limit and at widths small enough to sum."""
    limit = (large_rho_law() / sp.sqrt(sp.pi * rho / 2))._to_mpmath(bits)
    widths = map(mpmath.mpf, range(_SUMMED_UP_TO, _SUMMED_UP_TO + bits // 8))
    return {0: limit} | {1 / width: gaussian_average(width) / width for width in widths}


class tau(Unfolding):
    """The mean convergence time on the phase plane, at any finite ρ."""

    @staticmethod
    def _unfolded(diversity: sp.Expr) -> sp.Expr:
        width, term = sp.sqrt(sp.pi * diversity), piecewise_time()
        for x in cell_symbols(2):
            term *= (sp.erf((x + 1) / width) - sp.erf(x / width)) / 2
        return sp.Sum(term, *((x, -sp.oo, sp.oo) for x in cell_symbols(2)))

    @staticmethod
    def _value(diversity: Any) -> Any:
        width = mpmath.sqrt(mpmath.pi * diversity / 2)
        if width <= _SUMMED_UP_TO:
            return gaussian_average(width)
        # By Euler and Maclaurin τ/width is a power series in 1/width, so it interpolates well.
        bits = 32 * -(-mpmath.mp.prec // 32)
        with mpmath.workprec(bits):
            nodes = _wide_nodes(bits)
            return width * mpmath.fsum(
                value * mpmath.fprod((1 / width - x) / (node - x) for x in nodes if x != node)
                for node, value in nodes.items()
            )

    def _readable(self, printer: Any) -> str:
        return f"tau({printer.doprint(self.args[0])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return rf"\bar\tau\left({printer._print(self.args[0])}\right)" + (
            f"^{{{exp}}}" if exp else ""
        )
