"""Every equation takes one form: a formula, its sources, and a working that checks it.

A working yields the steps that `--explain` shows. At least one of them is a `Verification`, which
evaluates the very formula that is displayed, and the formulas of its sources.
"""

from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from typing import Any, Literal, NamedTuple

import sympy as sp

from mganalytic.paper.derived import derive
from mganalytic.paper.forms import filled
from mganalytic.paper.notation.formulas import Meanings, as_written, tex, value
from mganalytic.paper.notation.signs import derived
from mganalytic.paper.sections import CONTENTS, RESULT
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import latex
from mganalytic.render.statement import Statement

Checked = Literal["symbolic", "exhaustive", "examples"]
Working = Iterator[Step]
Build = Callable[[], sp.Basic]


class Verification(Step):
    """This step says how an equation was checked, and records whether the check `passed`."""

    def __init__(self, how: str, passed: bool) -> None:
        super().__init__("Check", how if passed else f"{how} This check has failed.")
        self.passed = bool(passed)


class Worked(NamedTuple):
    """This is one equation. `about` says what it means, and `see` names a command or a lesson.

    `uses` has the numbers of the equations that it is worked from, and `checked` says how the
    `working` checks it. A definition has none of these three.
    """

    build: Build
    about: str
    see: str
    uses: tuple[int, ...] = ()
    checked: Checked | None = None
    working: Callable[[], Working] = lambda: iter(())


_WORKED: dict[int, Worked] = {}


def define(number: int, build: Build, about: str, see: str) -> None:
    """Record one of the paper's definitions."""
    _WORKED[number] = Worked(build, about, see)


def work(
    number: int, build: Build, about: str, see: str, *, uses: tuple[int, ...], checked: Checked
) -> Callable[[Callable[[], Working]], Callable[[], Working]]:
    """Return a decorator that records a step or a result, with the function that works it."""

    def record(working: Callable[[], Working]) -> Callable[[], Working]:
        _WORKED[number] = Worked(build, about, see, uses, checked, working)
        return working

    return record


def worked(number: int) -> Worked:
    """Return the equation of this number, loading only its own module."""
    import_module(f"{__package__}.{CONTENTS[number].module}")
    return _WORKED[number]


@cache
def steps(number: int) -> tuple[Step, ...]:
    """Work an equation, and return the steps of its working."""
    return tuple(worked(number).working())


def passes(number: int) -> bool:
    """Return whether all the checks in an equation's working pass."""
    return all(step.passed for step in steps(number) if isinstance(step, Verification))


@cache
def formula(number: int) -> sp.Basic:
    """Return an equation as the paper writes it. A result has `derived` for its value."""
    return as_written(worked(number).build)


def result(number: int) -> Any:
    """Return the value that the package's theory derives for a result."""
    return derive(CONTENTS[number].section, CONTENTS[number].name)


def in_latex(number: int, found: Any = None) -> str:
    """Return an equation in LaTeX. A result shows the value `found`, or else the derived one."""
    if CONTENTS[number].kind != RESULT:
        return tex(formula(number))
    return filled(
        tex(formula(number)), CONTENTS[number].name, result(number) if found is None else found
    )


def _with_result(number: int, at: Meanings) -> Meanings:
    if CONTENTS[number].kind != RESULT:
        return at
    found = result(number)
    # Eq. (28) is found along each axis, and states the first of those values.
    return at | {derived: value(sp.S(found[0] if isinstance(found, tuple) else found), at)}


def holds(number: int, at: Meanings) -> bool:
    """Return whether an equation is true when its symbols have these meanings."""
    return bool(value(formula(number), _with_result(number, at)))


def right(number: int, at: Meanings) -> Any:
    """Return the value of an equation's right-hand side."""
    return value(formula(number).args[-1], _with_result(number, at))


def assumption(words: str, *shown: Shown) -> Step:
    """Return a step that states an assumption, at the place where it enters a working."""
    return Step("Assumption", words, *shown)


def line(left: str | sp.Basic, *found: Any) -> Statement:
    """Return a displayed line: a formula, or some LaTeX, followed by the values that it equals."""
    sides = (x if isinstance(x, str) else latex(sp.S(x)) for x in found)
    return Statement(" = ".join([left if isinstance(left, str) else tex(left), *sides]))
