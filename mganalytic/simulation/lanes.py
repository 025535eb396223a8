"""These are vectors of 64 agents, and the few other machine operations that numba lacks.

Each is a line or two of portable LLVM, which picks the instructions of the processor at hand.
A comparison gives a mask: a 64-bit word with one bit for each agent.
"""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.extending import models, register_model

LANES = 64
INTERLEAVING = tuple(8 * group + i for group in (0, 2, 1, 3, 4, 6, 5, 7) for i in range(8))

intrinsic: Any = extending.intrinsic  # its annotations count the first argument, which numba gives


class Vector(types.Type):
    """This is numba's type for 64 integers of one width."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(f"Vector({bits})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, ir.VectorType(ir.IntType(vector.bits), LANES))


def _address(context: Any, builder: Any, array_type: Any, array: Any, start: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    vector = context.get_value_type(Vector(array_type.dtype.bitwidth))
    return builder.bitcast(builder.gep(data, [start]), vector.as_pointer())


def _mask(builder: Any, comparison: str, left: Any, right: Any = None) -> Any:
    right = ir.Constant(left.type, None) if right is None else right
    return builder.bitcast(builder.icmp_signed(comparison, left, right), ir.IntType(LANES))


@intrinsic
def load(typing: Any, array: Any, start: Any) -> Any:
    """Return `array.flat[start : start + 64]`, with no check of the bounds."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, *values), align=1)

    return Vector(array.dtype.bitwidth)(array, types.int64), build


@intrinsic
def store(typing: Any, array: Any, start: Any, vector: Any) -> Any:
    """Write the vector to `array.flat[start : start + 64]`, with no check of the bounds."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, array, *values[:2]), align=1)

    return types.void(array, types.int64, vector), build


@intrinsic
def subtract_multiple(typing: Any, vector: Any, factor: Any, narrow: Any) -> Any:
    """Return `vector - factor * narrow`, in the width of `vector`."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        wide, zeros = values[0].type, ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)
        first = builder.insert_element(ir.Constant(wide, None), values[1], ir.IntType(32)(0))
        factors = builder.shuffle_vector(first, first, zeros)
        return builder.sub(values[0], builder.mul(factors, builder.sext(values[2], wide)))

    return vector(vector, types.Integer.from_bitwidth(vector.bits), narrow), build


@intrinsic
def maximum(typing: Any, left: Any, right: Any) -> Any:
    """Return the greater of two vectors in each lane."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.icmp_signed(">", *values), *values)

    return left(left, right), build


@intrinsic
def interleaved(typing: Any, vector: Any) -> Any:
    """Return the lanes in the order `INTERLEAVING`, which saves AVX2 a shuffle for each mask."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        order = ir.Constant(ir.VectorType(ir.IntType(32), LANES), list(INTERLEAVING))
        return builder.shuffle_vector(values[0], values[0], order)

    return vector(vector), build


@intrinsic
def equal(typing: Any, left: Any, right: Any) -> Any:
    """Return the mask of the lanes in which two vectors are equal."""
    return types.int64(left, right), lambda _, builder, __, values: _mask(builder, "==", *values)


@intrinsic
def negative(typing: Any, vector: Any) -> Any:
    """Return the mask of the lanes that are negative."""
    return types.int64(vector), lambda _, builder, __, values: _mask(builder, "<", *values)


@intrinsic
def zero(typing: Any, vector: Any) -> Any:
    """Return the mask of the lanes that are zero."""
    return types.int64(vector), lambda _, builder, __, values: _mask(builder, "==", *values)


@intrinsic
def count(typing: Any, mask: Any) -> Any:
    """Return the number of agents in a mask."""
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctpop(*values)


@intrinsic
def uniform(typing: Any, source: Any) -> Any:
    """Return `Generator.random()`, given the addresses of its `next_double` and of its state.

    numba accepts a `Generator` too, but slowly, and compiles a second kernel for games with none.
    """

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        function, state = (builder.extract_value(values[0], i) for i in range(2))
        pointer = ir.IntType(8).as_pointer()
        next_double = ir.FunctionType(ir.DoubleType(), [pointer]).as_pointer()
        return builder.call(
            builder.inttoptr(function, next_double), [builder.inttoptr(state, pointer)]
        )

    return types.float64(source), build
