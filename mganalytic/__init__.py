"""mganalytic is the exact calculator for Minority Game theory (Phys. Rev. E 71, 066103).

The names in `__all__` are the public interface; the submodules are not. Each is imported on
first use, so that `--help` does not wait for SymPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mganalytic.version import __version__ as __version__

if TYPE_CHECKING:
    from mganalytic.api.attractors import (
        attractor_sequences,
        attractors,
        de_bruijn_graph,
        fickle_types,
    )
    from mganalytic.api.averages import average, distribution
    from mganalytic.api.check import check
    from mganalytic.api.diversity import diversity
    from mganalytic.api.games import trajectory
    from mganalytic.api.moments import poisson_moment
    from mganalytic.api.quantities import (
        convergence,
        critical,
        fickle,
        predictability,
        relaxation,
        variance,
        wealth,
    )
    from mganalytic.api.simulate import simulate
    from mganalytic.api.steps import steps
    from mganalytic.errors import InputError, LimitError, ValidityWarning
    from mganalytic.paper.equations import equation
    from mganalytic.paper.figures import figure
    from mganalytic.paper.reproduce import reproduce
    from mganalytic.paper.tables import table
    from mganalytic.results.result import Result
    from mganalytic.symbolic.binomials import c
    from mganalytic.symbolic.symbols import Delta, N, R, alpha, rho
    from mganalytic.teaching.explorer import explore
    from mganalytic.teaching.lessons import lessons

_HOMES = {
    "api.attractors": "attractor_sequences attractors de_bruijn_graph fickle_types",
    "api.averages": "average distribution",
    "api.diversity": "diversity",
    "paper.equations": "equation",
    "teaching.explorer": "explore",
    "teaching.lessons": "lessons",
    "api.check": "check",
    "api.games": "trajectory",
    "api.moments": "poisson_moment",
    "api.quantities": "convergence critical fickle predictability relaxation variance wealth",
    "results.result": "Result",
    "api.simulate": "simulate",
    "api.steps": "steps",
    "errors": "InputError LimitError ValidityWarning",
    "paper.figures": "figure",
    "paper.reproduce": "reproduce",
    "paper.tables": "table",
    "symbolic.binomials": "c",
    "symbolic.symbols": "Delta N R alpha rho",
}
__all__ = [
    "Delta", "InputError", "LimitError", "N", "R", "Result", "ValidityWarning", "alpha",
    "attractor_sequences", "attractors", "average", "c", "check", "convergence", "critical",
    "de_bruijn_graph", "distribution", "diversity", "equation", "explore", "fickle",
    "fickle_types", "figure", "lessons", "poisson_moment", "predictability", "relaxation",
    "reproduce", "rho", "simulate", "steps", "table", "trajectory", "variance", "wealth",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
