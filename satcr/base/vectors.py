"""Vectors for kernels: sixteen floats as one value, so that one instruction serves sixteen searches.

Each of the sixteen places in a vector is a *lane*, as in SIMD programming. numba has no such type, so this
module adds one, with a few operations that are written as LLVM code. LLVM maps them to whatever vector
registers the processor has. They can be called only from a kernel, and without the argument `builder`:

    store(target, at, load(source, at) * spread(2.0))    # target[at : at + 16] = 2 * source[at : at + 16]

Arrays are contiguous, and are addressed by a flat position, whatever their shape. No position is checked.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 16


class Lanes(types.Type):
    """The type of a vector. It has +, −, × and /, lane by lane."""


_TYPE, _INT = Lanes("Lanes"), ir.IntType(32)
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
register_model(Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def padded(size: int) -> int:
    """The size, rounded up to whole vectors."""
    return -(-size // LANES) * LANES


def _operator(symbol: Any, instruction: str) -> None:
    type_callable(symbol)(lambda _: lambda a, b: _TYPE if a == b == _TYPE else None)
    lower_builtin(symbol, Lanes, Lanes)(lambda _, builder, __, args: getattr(builder, instruction)(*args))


_operator(operator.add, "fadd")
_operator(operator.sub, "fsub")
_operator(operator.mul, "fmul")
_operator(operator.truediv, "fdiv")


def _instruction(result: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make a function for kernels from one that emits its code. That sees an array as its address."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, signature: Any, packed: Any) -> Any:
            values = []
            for i, kind in enumerate(signature.args[0]):
                value = builder.extract_value(packed[0], i)
                if isinstance(kind, types.Array):
                    value = context.make_array(kind)(context, builder, value).data
                elif isinstance(kind, types.Number):
                    wanted = types.int64 if isinstance(kind, types.Integer) else types.float32
                    value = context.cast(builder, value, kind, wanted)
                values.append(value)
            return emit(builder, *values) or context.get_dummy_value()

        def typed(_: Any, *given: Any) -> Any:
            return result(types.StarArgTuple.from_types(given)), generate

        typed.__name__, typed.__doc__ = emit.__name__, emit.__doc__
        return intrinsic(typed)

    return define


def _shuffle(builder: Any, a: Any, b: Any, picks: Iterable[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(_INT, LANES), list(picks)))


def _address(builder: Any, array: Any, at: Any) -> Any:
    return builder.bitcast(builder.gep(array, [at]), _VECTOR.as_pointer())


@_instruction(_TYPE)
def load(builder: Any, array: Any, at: Any) -> Any:
    """`array[at : at + LANES]`."""
    return builder.load(_address(builder, array, at), align=4)


@_instruction(types.none)
def store(builder: Any, array: Any, at: Any, value: Any) -> None:
    """`array[at : at + LANES] = value`."""
    builder.store(value, _address(builder, array, at), align=4)


@_instruction(_TYPE)
def spread(builder: Any, number: Any) -> Any:
    """One float in every lane."""
    first = builder.insert_element(_VECTOR(ir.Undefined), number, _INT(0))
    return _shuffle(builder, first, first, [0] * LANES)


@_instruction(_TYPE)
def gather(builder: Any, array: Any, positions: Any, at: Any) -> Any:
    """`array[positions[at : at + LANES]]`."""
    value = _VECTOR(ir.Undefined)
    for lane in range(LANES):
        position = builder.load(builder.gep(positions, [builder.add(at, at.type(lane))]))
        value = builder.insert_element(value, builder.load(builder.gep(array, [position])), _INT(lane))
    return value


@_instruction(_TYPE)
def least(builder: Any, a: Any, b: Any) -> Any:
    """The minimum, lane by lane."""
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


@_instruction(_TYPE)
def most(builder: Any, a: Any, b: Any) -> Any:
    """The maximum, lane by lane."""
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


@_instruction(_TYPE)
def if_less(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """`then if a < b else otherwise`, lane by lane."""
    return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)


@_instruction(types.float32)
def total(builder: Any, value: Any) -> Any:
    """The sum of the lanes."""
    for half in (8, 4, 2, 1):
        value = builder.fadd(value, _shuffle(builder, value, value, (i ^ half for i in range(LANES))))
    return builder.extract_element(value, _INT(0))


@_instruction(types.none)
def transpose(builder: Any, source: Any, at: Any, stride: Any, target: Any, to: Any) -> None:
    """Copy a square block, whose rows lie `stride` apart, so that its columns follow each other."""
    starts = [builder.add(at, builder.mul(stride, at.type(i))) for i in range(LANES)]
    rows = [builder.load(_address(builder, source, start), align=4) for start in starts]
    # Interleaving row i with row i + 8, four times over, transposes 2⁴ rows.
    for _ in range(4):
        rows = [
            _shuffle(builder, rows[i], rows[i + 8], (half + k // 2 + k % 2 * LANES for k in range(LANES)))
            for i in range(8)
            for half in (0, 8)
        ]
    for i, row in enumerate(rows):
        builder.store(row, _address(builder, target, builder.add(to, to.type(i * LANES))), align=4)
