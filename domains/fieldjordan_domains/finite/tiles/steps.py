"""The steps: each way in which one vector of a tile's sums takes in more terms.

A step gets a few entries of the left factor, repeated along a vector, and a vector of the right factor. The machine's
instructions are written as assembly, in which $0 is the result, since the names of LLVM's intrinsics keep changing.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import numpy as np
from llvmlite import ir

#: LLVM's `IRBuilder`, and a value in its code.
Builder: TypeAlias = Any
Value: TypeAlias = Any

BYTE, SHORT, INT, DOUBLE = ir.IntType(8), ir.IntType(16), ir.IntType(32), ir.DoubleType()


def assembly(builder: Builder, text: str, kind: Value, operands: list[Value], *, updates: bool = False) -> Value:
    """Emit one instruction. If it `updates` its result, the last operand is the old value."""
    register = "w" if "$0." in text else "v" if kind.count * kind.element.width == 512 else "x"
    constraints = [f"={register}", *[register] * (len(operands) - updates), *["0"] * updates]
    signature = ir.FunctionType(kind, [operand.type for operand in operands])
    return builder.asm(signature, text, ",".join(constraints), operands, side_effect=False)


def bytes_of(kind: Value) -> int:
    """Return the size of one of LLVM's numbers."""
    return 8 if kind == DOUBLE else int(kind.width) // 8


def splat(kind: Value, number: int) -> Value:
    """Return the vector that has a number in each lane."""
    return ir.Constant(kind, [number] * kind.count)


@dataclass(frozen=True, eq=False)
class Step:
    """What a tile needs to know of a step.

    Attributes:
        text: The instruction at its heart, or nothing where LLVM finds one by itself.
        time: What it takes, beside the processor's other steps.
    """

    text: str = ""
    time: float = 1

    #: The type of the entries of both factors, and of a lane of sums.
    entry: ClassVar[Value]
    lane: ClassVar[Value]
    #: The entries of the left factor that it takes, and the vectors that hold its sums.
    terms: ClassVar[int]
    registers: ClassVar[int] = 1
    #: NumPy's type for the sums in memory.
    sums_type: ClassVar[type[np.number[Any]]]

    @cached_property
    def entry_type(self) -> np.dtype[Any]:
        """NumPy's type for the entries."""
        return np.dtype("float64" if self.entry == DOUBLE else f"int{self.entry.width}")

    @cached_property
    def left_type(self) -> np.dtype[Any]:
        """NumPy's type in which the left factor is written. Tables and maps are written as words."""
        return self.entry_type

    @cached_property
    def left_bytes(self) -> int:
        """The bytes that it takes from a row of the left factor."""
        return self.terms * bytes_of(self.entry)

    @cached_property
    def right_terms(self) -> int:
        """The entries of the right factor that it takes for each lane."""
        return self.terms

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        """Return the new sums."""
        raise NotImplementedError

    def flush(self, builder: Builder, sums: list[Value], stored: Value) -> Value:
        """Return the vector in memory, with the sums added."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class IntegerStep(Step):
    """A step that adds products of integers. They end up in floats.

    Attributes:
        is_right_signed: Whether the right factor has signs, as the left one always has.
    """

    is_right_signed: bool = True

    #: The largest size of a sum that is exact in a lane.
    room: ClassVar[int] = 2**31 - 1
    sums_type = np.float64

    @cached_property
    def largest_entry(self) -> int:
        """The largest size of an entry with a sign. Floats are converted from 32 bits."""
        return 2**31 - 1 if self.entry == DOUBLE else int(2 ** (self.entry.width - 1) - 1)

    def flush(self, builder: Builder, sums: list[Value], stored: Value) -> Value:
        return builder.fadd(stored, builder.sitofp(sums[0], stored.type))


class ByteQuads(IntegerStep):
    """Four products of bytes in each lane, by one instruction."""

    entry, lane, terms = BYTE, INT, 4

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        return [assembly(builder, self.text, sums[0].type, [right, left, sums[0]], updates=True)]


class FusedShortPairs(ByteQuads):
    """Two products of shorts in each lane, by one instruction."""

    entry, terms = SHORT, 2


class ShortPairs(IntegerStep):
    """Two products of shorts in each lane, by one instruction and an addition."""

    entry, lane, terms = SHORT, INT, 2

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        return [builder.add(sums[0], assembly(builder, self.text, sums[0].type, [right, left]))]


class BytePairs(ShortPairs):
    """Two products of bytes in each lane of 16 bits, which only the sums of a tiny prime fit."""

    entry, lane, room = BYTE, SHORT, 2**15 - 1


class WholeShortPairs(IntegerStep):
    """Two products of any shorts in each lane. One sum wraps around, and a second keeps the high halves."""

    entry, lane, terms, registers, room = SHORT, INT, 2, 2, 2**46

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        wrapped, high = sums
        pair = assembly(builder, self.text, wrapped.type, [right, left])
        return [builder.add(wrapped, pair), builder.add(high, builder.ashr(pair, splat(pair.type, 16)))]

    def flush(self, builder: Builder, sums: list[Value], stored: Value) -> Value:
        wrapped, high = sums
        low = builder.sub(wrapped, builder.shl(high, splat(high.type, 16)))
        upper = builder.fmul(builder.sitofp(high, stored.type), splat(stored.type, 2**16))
        return builder.fadd(stored, builder.fadd(upper, builder.sitofp(low, stored.type)))


class Shorts(IntegerStep):
    """One product of shorts in each lane, which is NEON's `smlal`."""

    entry, lane, terms = SHORT, INT, 1

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        kind = sums[0].type
        return [builder.add(sums[0], builder.mul(builder.sext(left, kind), builder.sext(right, kind)))]


class Doubles(IntegerStep):
    """One product of floats in each lane. Nothing is rounded, so it does not matter whether the two steps are fused."""

    entry, lane, terms, room = DOUBLE, DOUBLE, 1, 2**53

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        product = builder.fmul(left, right, flags=["contract"])
        return [builder.fadd(sums[0], product, flags=["contract"])]

    def flush(self, builder: Builder, sums: list[Value], stored: Value) -> Value:
        return builder.fadd(stored, sums[0])


class TernaryTables(Step):
    """Two products modulo 3. A byte of the right factor has two digits, and is looked up in a table of the sums."""

    entry, lane, terms = BYTE, BYTE, 16
    left_type, sums_type, right_terms = np.dtype(np.uint64), np.uint8, 1

    #: The most steps whose sum fits a byte, beside a residue in memory.
    most_lines: ClassVar[int] = 126

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        return [builder.add(sums[0], assembly(builder, self.text, sums[0].type, [left, right]))]

    def flush(self, builder: Builder, sums: list[Value], stored: Value) -> Value:
        return builder.urem(builder.add(stored, sums[0]), splat(stored.type, 3))


class MapStep(Step):
    """A step that applies a linear map over GF(2) to each byte. The left factor holds the map."""

    entry = lane = BYTE
    left_type, sums_type, right_terms = np.dtype(np.uint64), np.uint8, 1

    #: The bits of a byte that it reads. For fewer than eight, a byte takes several steps.
    bits: ClassVar[int] = 8

    def flush(self, builder: Builder, sums: list[Value], stored: Value) -> Value:
        return builder.xor(stored, sums[0])

    def encode(self, images: list[int]) -> list[int]:
        """Return the `terms` bytes that stand for the map with these images of single bits."""
        raise NotImplementedError


class Tables(MapStep):
    """The map is the table of its 16 values on four bits."""

    terms, bits = 16, 4

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        return [builder.xor(sums[0], assembly(builder, self.text, sums[0].type, [left, right]))]

    def encode(self, images: list[int]) -> list[int]:
        table = [0]
        for image in images:
            table += [value ^ image for value in table]
        return table


class BitMatrices(Tables):
    """The map is its matrix of 8 by 8 bits, with the row of the highest bit first."""

    terms, bits = 8, 8

    def encode(self, images: list[int]) -> list[int]:
        return [sum((image >> row & 1) << bit for bit, image in enumerate(images)) for row in reversed(range(8))]


class Masks(MapStep):
    """The map is the image of one bit, and the right factor has 255 where that is set. Any processor can do this."""

    terms, bits = 1, 1

    def add(self, builder: Builder, sums: list[Value], left: Value, right: Value) -> list[Value]:
        return [builder.xor(sums[0], builder.and_(left, builder.neg(right)))]

    def encode(self, images: list[int]) -> list[int]:
        return images
