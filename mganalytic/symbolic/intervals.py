"""A formula compiled once, then enclosed between two decimals at each point.

Every operation rounds outwards, so cancellation widens the enclosure and cannot pass unnoticed.
"""

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, cast

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.arithmetic import fraction, working
from mganalytic.symbolic.solved import Solved
from mganalytic.symbolic.symbols import Delta, N, R, alpha, in_terms_of, rho, substitute
from mganalytic.symbolic.unfolding import GUARD_BITS, Unfolding

Interval = tuple[Decimal, Decimal]

# The arithmetic carries these beyond the functions' digits, so that arguments count as exact.
_ARGUMENT_DIGITS = 12
_DIVERSITIES = {symbol.name: symbol for symbol in (R, rho, Delta)}


class TooWideError(ArithmeticError):
    """An enclosure reaches past the domain of the next operation."""


def context(digits: int, rounding: str) -> Context:
    """Every field is given, since the rest would come from a default that callers can change."""
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, capitals=0, clamp=0, flags=[], traps=[])


class Outwards:
    """Arithmetic on intervals. Functions are taken to `digits`, or else in floats if `quick`."""

    def __init__(self, digits: int, quick: bool) -> None:
        self.digits, self.quick = digits, quick
        self.down = context(digits + _ARGUMENT_DIGITS, ROUND_FLOOR)
        self.up = context(digits + _ARGUMENT_DIGITS, ROUND_CEILING)

    def exact(self, x: Fraction | int) -> Interval:
        top, bottom = x.numerator, x.denominator
        return self.down.divide(top, bottom), self.up.divide(top, bottom)

    def about(self, x: Fraction, error: Decimal) -> Interval:
        return self.times(self.exact(x), (self.down.subtract(1, error), self.up.add(1, error)))

    def plus(self, x: Interval, y: Interval) -> Interval:
        return self.down.add(x[0], y[0]), self.up.add(x[1], y[1])

    def times(self, x: Interval, y: Interval) -> Interval:
        if not (x[0].is_signed() or y[0].is_signed()):
            return self.down.multiply(x[0], y[0]), self.up.multiply(x[1], y[1])
        corners = [(a, b) for a in x for b in y]
        low = min(self.down.multiply(a, b) for a, b in corners)
        return low, max(self.up.multiply(a, b) for a, b in corners)

    def largest(self, *xs: Interval) -> Interval:
        return max(low for low, _ in xs), max(high for _, high in xs)

    def inverse(self, x: Interval) -> Interval:
        if x[0] <= 0 <= x[1]:
            raise TooWideError
        return self.down.divide(1, x[1]), self.up.divide(1, x[0])

    def root(self, x: Interval) -> Interval:
        if x[0] <= 0:
            if x[0] == x[1] == 0:
                return x
            raise TooWideError
        low = self.down.next_minus(self.down.sqrt(x[0]))  # sqrt rounds to the nearest
        return low, self.up.divide(x[1], low)

    def _at_both_ends(self, rising: type[Solved], *arguments: Interval) -> Interval:
        if self.quick:
            raise TooWideError
        bits, error = int(self.digits * 3.33) + GUARD_BITS, self.up.scaleb(1, -self.digits)
        low, high = (rising.solve(bits, *map(Fraction, x)) for x in zip(*arguments, strict=True))
        return self.about(low, error)[0], self.about(high, error)[1]

    def call(self, function: type[Unfolding], *arguments: Interval) -> Interval:
        if issubclass(function, Solved):
            solved = cast(type[Solved], function)
            if solved.is_steep(*(float(x) for x, _ in arguments)):
                return self._at_both_ends(solved, *arguments)
        if self.quick and function.quick is not None:
            value = function.quick(*(float(x) for x, _ in arguments))
            return self.about(Fraction(value), Decimal.from_float(function.quick_error))
        with working(int(self.digits * 3.33) + GUARD_BITS) as ctx:
            with ctx.extradps(_ARGUMENT_DIGITS):
                xs = [ctx.fdiv(*x.as_integer_ratio()) for x, _ in arguments]
            return self._found(ctx.convert(function.numeric(ctx, *xs)))

    def by_sympy(self, value: sp.Expr) -> Interval:
        with working(53):
            return self._found(sp.Float(value.evalf(self.digits + 5), self.digits + 5))

    def _found(self, value: Any) -> Interval:
        return self.about(fraction(value), self.up.scaleb(1, -self.digits))


class Program:
    """The distinct operations of a formula, in order, with those on constants already done."""

    def __init__(self, expr: sp.Expr, name: str | None, digits: int, quick: bool) -> None:
        self._arithmetic, self._given = Outwards(digits, quick), _DIVERSITIES.get(name or "")
        self._places: dict[sp.Expr, int] = {}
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
        place, known = len(self._constants), [self._constants[x] for x in operands]
        self._constants.append(None if None in known else operation(*known))
        if None in known:
            self._steps.append((place, operation, operands))
        return place

    def _place(self, expr: Any) -> int:
        if expr not in self._places:
            self._places[expr] = self._compile(expr)
        return self._places[expr]

    def _compile(self, expr: Any) -> int:
        do = self._arithmetic
        if expr.is_Rational or expr.is_Float:
            number = Fraction(expr.p, expr.q) if expr.is_Rational else fraction(expr)
            return self._step(lambda: do.exact(number))
        if expr.is_Symbol:
            return self._parameter(expr)
        if expr.is_Add or expr.is_Mul:
            operation = do.plus if expr.is_Add else do.times
            return reduce(lambda x, y: self._step(operation, x, y), map(self._place, expr.args))
        if expr.is_Pow and (2 * expr.exp).is_Integer:
            return self._power(*expr.args)
        if isinstance(expr, sp.Max):
            return self._step(do.largest, *map(self._place, expr.args))
        if isinstance(expr, Unfolding):
            if (shorter := expr.from_neighbour()) is not None:
                return self._place(shorter)
            return self._step(lambda *xs: do.call(type(expr), *xs), *map(self._place, expr.args))
        if expr.is_number:
            return self._step(lambda: do.by_sympy(expr))
        return self._step(lambda point: do.by_sympy(substitute(expr, point)), 0)

    def _parameter(self, symbol: sp.Symbol) -> int:
        do = self._arithmetic
        if symbol == N:  # if it was not given, it cancels
            return self._step(lambda point: do.exact(point.N or 1), 0)
        if symbol == alpha:
            return self._step(lambda point: do.exact(point.alpha), 0)
        if symbol == self._given:
            return self._step(lambda point: do.exact(point.value), 0)
        if symbol == Delta:
            return self._step(do.root, self._place(in_terms_of(Delta**2, self._given)))
        return self._place(in_terms_of(symbol, self._given))

    def _power(self, base: sp.Expr, exponent: sp.Rational) -> int:
        def place(power: sp.Expr) -> int:
            return self._place(base if power == 1 else sp.Pow(base, power, evaluate=False))

        if exponent < 0:
            return self._step(self._arithmetic.inverse, place(-exponent))
        if exponent < 1:
            return self._step(self._arithmetic.root, self._place(base))
        part = max(sp.S.One, exponent // 2)
        return self._step(self._arithmetic.times, place(part), place(exponent - part))


compiled = lru_cache(maxsize=256)(Program)
