"""A formula is compiled once, and then enclosed between two decimals at each point.

Every operation rounds outwards, so cancellation widens the enclosure and cannot pass unnoticed. The
intervals are pairs of decimals, since mpmath's `iv` is six times as slow, which a sweep would
feel.
"""

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial, reduce
from typing import Any

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.arithmetic import fraction, working
from mganalytic.symbolic.binomials import from_neighbour
from mganalytic.symbolic.solved import Solved
from mganalytic.symbolic.symbols import Delta, N, R, alpha, in_terms_of, rho, substitute
from mganalytic.symbolic.unfolding import GUARD_BITS, Unfolding

Interval = tuple[Decimal, Decimal]

# The arithmetic carries these beyond the functions' digits, so that arguments count as exact.
_ARGUMENT_DIGITS = 12
_DIVERSITIES = {symbol.name: symbol for symbol in (R, rho, Delta)}


class TooWideError(ArithmeticError):
    """This error says that an enclosure reaches past the domain of the next operation."""


def context(digits: int, rounding: str) -> Context:
    """Return a decimal context with every field set, since users can change the defaults."""
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, capitals=0, clamp=0, flags=[], traps=[])


class Outwards:
    """This arithmetic on intervals rounds outwards, and takes functions to so many `bits`."""

    def __init__(self, bits: int) -> None:
        self.bits, digits = bits, bits * 10 // 33 + _ARGUMENT_DIGITS
        self.down, self.up = context(digits, ROUND_FLOOR), context(digits, ROUND_CEILING)
        error = self.up.divide(1, 2**bits)
        self._nearly_one = self.down.subtract(1, error), self.up.add(1, error)

    def exact(self, x: Fraction | int) -> Interval:
        """Enclose a fraction."""
        top, bottom = x.numerator, x.denominator
        return self.down.divide(top, bottom), self.up.divide(top, bottom)

    def about(self, x: Fraction) -> Interval:
        """Enclose a number of which x has the first `bits` bits."""
        return self.times(self.exact(x), self._nearly_one)

    def plus(self, x: Interval, y: Interval) -> Interval:
        """Enclose a sum."""
        return self.down.add(x[0], y[0]), self.up.add(x[1], y[1])

    def times(self, x: Interval, y: Interval) -> Interval:
        """Enclose a product."""
        if not (x[0].is_signed() or y[0].is_signed()):
            return self.down.multiply(x[0], y[0]), self.up.multiply(x[1], y[1])
        corners = [(a, b) for a in x for b in y]
        low = min(self.down.multiply(a, b) for a, b in corners)
        return low, max(self.up.multiply(a, b) for a, b in corners)

    def extreme(self, pick: Callable[..., Decimal], *xs: Interval) -> Interval:
        """Enclose the `max` or the `min` of several numbers, whichever is the `pick`."""
        return pick(low for low, _ in xs), pick(high for _, high in xs)

    def inverse(self, x: Interval) -> Interval:
        """Enclose 1/x, or raise an error if x could be 0."""
        if x[0] <= 0 <= x[1]:
            raise TooWideError
        return self.down.divide(1, x[1]), self.up.divide(1, x[0])

    def root(self, x: Interval) -> Interval:
        """Enclose a square root, or raise an error if x could be negative."""
        if x[0] <= 0:
            if x[0] == x[1] == 0:
                return x
            raise TooWideError
        low = self.down.next_minus(self.down.sqrt(x[0]))  # sqrt rounds to the nearest
        return low, self.up.divide(x[1], low)

    def call(self, function: Any, *arguments: Interval) -> Interval:
        """Enclose the value of an `Unfolding` function."""
        low, high = zip(*arguments, strict=True)
        if issubclass(function, Solved):
            ends = (low, high) if function.is_steep(*low) else (low,)
            values = [self.about(function.solve(self.bits, *map(Fraction, end))) for end in ends]
            return values[0][0], values[-1][1]
        with working(self.bits + GUARD_BITS) as ctx:
            with ctx.extradps(_ARGUMENT_DIGITS):
                xs = [ctx.fdiv(*x.as_integer_ratio()) for x in low]
            return self.about(fraction(function.numeric(ctx, *xs)))

    def by_sympy(self, value: sp.Expr) -> Interval:
        """Enclose any other number, as SymPy evaluates it."""
        with working(53):  # for its lock
            return self.about(fraction(sp.Float(value.evalf(self.down.prec), self.down.prec)))


class Program:
    """A program is the list of a formula's distinct operations, for one named diversity.

    The operations on constants are done when it is compiled. Calling it encloses the formula's
    value at a point.
    """

    def __init__(self, expr: sp.Expr, name: str | None, bits: int) -> None:
        self._arithmetic, self._given = Outwards(bits), _DIVERSITIES.get(name or "")
        self._place = cache(self._compile)
        self._constants: list[Any] = [None]  # place 0 holds the point
        self._steps: list[tuple[int, Callable[..., Interval], tuple[int, ...]]] = []
        self._answer = self._place(expr)

    def __call__(self, point: Point) -> Interval:
        values: list[Any] = [point, *self._constants[1:]]
        at = values.__getitem__
        for place, operation, operands in self._steps:
            values[place] = operation(*map(at, operands))
        return values[self._answer]

    def _step(self, operation: Callable[..., Interval], *operands: int) -> int:
        """Add an operation, or do it now if its operands are constant, and return its place."""
        place, known = len(self._constants), [self._constants[x] for x in operands]
        self._constants.append(None if None in known else operation(*known))
        if None in known:
            self._steps.append((place, operation, operands))
        return place

    def _compile(self, expr: Any) -> int:
        """Add the operations for a part of the formula, and return the place of its value."""
        do = self._arithmetic
        if expr.is_Rational or expr.is_Float:
            number = Fraction(expr.p, expr.q) if expr.is_Rational else fraction(expr)
            return self._step(lambda: do.exact(number))
        if expr == N:  # if it was not given, it cancels
            return self._step(lambda point: do.exact(point.N or 1), 0)
        if expr in (alpha, self._given):
            field = "alpha" if expr == alpha else "value"
            return self._step(lambda point: do.exact(getattr(point, field)), 0)
        if expr == Delta:
            return self._step(do.root, self._place(in_terms_of(Delta**2, self._given)))
        if expr.is_Symbol:
            return self._place(in_terms_of(expr, self._given))
        if expr.is_Add or expr.is_Mul:
            operation = do.plus if expr.is_Add else do.times
            return reduce(lambda x, y: self._step(operation, x, y), map(self._place, expr.args))
        if expr.is_Pow and (2 * expr.exp).is_Integer:
            return self._power(*expr.args)
        if isinstance(expr, sp.Max | sp.Min):
            pick = partial(do.extreme, max if isinstance(expr, sp.Max) else min)
            return self._step(pick, *map(self._place, expr.args))
        if isinstance(expr, Unfolding):
            if (shorter := from_neighbour(expr)) is not None:
                return self._place(shorter)
            return self._step(lambda *xs: do.call(type(expr), *xs), *map(self._place, expr.args))
        if expr.is_number:
            return self._step(lambda: do.by_sympy(expr))
        return self._step(lambda point: do.by_sympy(substitute(expr, point)), 0)

    def _power(self, base: sp.Expr, exponent: sp.Rational) -> int:
        """Return the place of a whole or half power, made of products, inverses and roots."""

        def place(power: sp.Expr) -> int:
            return self._place(base if power == 1 else sp.Pow(base, power, evaluate=False))

        if exponent < 0:
            return self._step(self._arithmetic.inverse, place(-exponent))
        if exponent < 1:
            return self._step(self._arithmetic.root, self._place(base))
        part = max(sp.S.One, exponent // 2)
        return self._step(self._arithmetic.times, place(part), place(exponent - part))


compiled = lru_cache(maxsize=256)(Program)
