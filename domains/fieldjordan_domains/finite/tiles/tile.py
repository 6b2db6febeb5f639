"""The machine code of a tile.

LLVM compiles it apart from numba, in some hundredths of a second, and the compiled loops call it by its address. So
they are the same for every step and every processor.
"""

from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core.compiler_lock import global_compiler_lock

from fieldjordan_domains.finite.compiling import instruction
from fieldjordan_domains.finite.tiles.processors import Processor
from fieldjordan_domains.finite.tiles.steps import BYTE, DOUBLE, INT, Builder, Step, Value, bytes_of

#: The number of lines in a panel is a multiple of this. A low tile takes so many at once, each into sums of its own.
WAYS = 4

_WORD = ir.IntType(64)
#: The addresses of the sums and of the left factor, each with the bytes of a row, and of the panel, with its lines.
_SIGNATURE = ir.FunctionType(ir.VoidType(), [_WORD] * 6)


class Tile(NamedTuple):
    """A compiled tile: its address, its rows, and the bytes that one step takes from a row of the left factor."""

    address: int
    height: int
    left_bytes: int


def full_height(step: Step) -> int:
    """Return the rows of the highest tile. Its sums take three quarters of the registers."""
    return 6 // step.registers


@cache
def tile_width(processor: Processor, step: Step) -> int:
    """Return the columns of a tile."""
    return processor.registers // 8 * processor.vector_bytes // bytes_of(step.lane)


def _at(builder: Builder, kind: Value, address: Value, *offsets: tuple[Value, int]) -> Value:
    """Return a pointer to what lies at an address, plus some multiples."""
    pointer = builder.inttoptr(address, BYTE.as_pointer())
    for number, multiple in offsets:
        pointer = builder.gep(pointer, [builder.mul(number, _WORD(multiple))])
    return builder.bitcast(pointer, kind.as_pointer())


def _repeated(builder: Builder, entries: Value, lanes: int) -> Value:
    """Return a vector that has these few entries again and again."""
    count = entries.type.count
    return builder.shuffle_vector(entries, entries, ir.VectorType(INT, lanes)([k % count for k in range(lanes)]))


def tile_code(processor: Processor, step: Step, height: int) -> ir.Module:
    """Return the LLVM code that adds a few rows of the left factor, times some lines of a panel, to the sums."""
    module = ir.Module()
    function = ir.Function(module, _SIGNATURE, "tile")
    builder = ir.IRBuilder(function.append_basic_block())
    sums_at, sums_stride, left_at, left_stride, panel_at, lines = function.args

    vectors, lanes = processor.registers // 8, processor.vector_bytes // bytes_of(step.lane)
    entries = lanes * step.right_terms
    left_kind, right_kind = ir.VectorType(step.entry, step.terms), ir.VectorType(step.entry, entries)
    right_bytes = entries * bytes_of(step.entry)
    sums_kind, stored_kind = (
        ir.VectorType(step.lane, lanes),
        ir.VectorType(BYTE if step.sums_type is np.uint8 else DOUBLE, lanes),
    )
    ways = next(ways for ways in (WAYS, 2, 1) if ways * height <= full_height(step))
    places = list(product(range(ways), range(height), range(vectors)))

    start, loop, end = builder.block, function.append_basic_block(), function.append_basic_block()
    builder.branch(loop)
    builder.position_at_end(loop)
    first = builder.phi(_WORD)
    before = {place: [builder.phi(sums_kind) for _ in range(step.registers)] for place in places}
    after = {}
    for way in range(ways):
        line = builder.add(first, _WORD(way))
        pointers = [
            _at(builder, right_kind, panel_at, (line, vectors * right_bytes), (_WORD(j), right_bytes))
            for j in range(vectors)
        ]
        rights = [builder.load(pointer, align=1) for pointer in pointers]
        for i in range(height):
            left = builder.load(_at(builder, left_kind, left_at, (left_stride, i), (line, step.left_bytes)), align=1)
            left = _repeated(builder, left, entries)
            for j, right in enumerate(rights):
                after[way, i, j] = step.add(builder, before[way, i, j], left, right)
    following = builder.add(first, _WORD(ways))
    builder.cbranch(builder.icmp_signed("<", following, lines), loop, end)
    first.add_incoming(_WORD(0), start)
    first.add_incoming(following, loop)
    for place in places:
        for old, new in zip(before[place], after[place], strict=True):
            old.add_incoming(sums_kind(None), start)
            old.add_incoming(new, loop)

    builder.position_at_end(end)
    for way, i, j in places:
        pointer = _at(
            builder, stored_kind, sums_at, (sums_stride, i), (_WORD(j), lanes * bytes_of(stored_kind.element))
        )
        builder.store(step.flush(builder, after[way, i, j], builder.load(pointer, align=1)), pointer, align=1)
    builder.ret_void()
    return module


def target_machine(processor: Processor) -> Any:
    """Return LLVM's compiler for this architecture, with a processor's features."""
    binding.initialize_native_asmparser()
    features = ",".join(f"+{name}" for name in processor.features)
    return binding.Target.from_default_triple().create_target_machine(features=features, opt=3)


@cache
def _engine(processor: Processor, step: Step, height: int) -> Any:
    """Compile a tile. The cache keeps the engine, which owns the code."""
    code = binding.parse_assembly(str(tile_code(processor, step, height)))
    engine = binding.create_mcjit_compiler(code, target_machine(processor))
    engine.finalize_object()
    return engine


@cache
def compiled_tile(processor: Processor, step: Step, height: int) -> Tile:
    """Return a tile of this many rows."""
    with global_compiler_lock:
        address = _engine(processor, step, height).get_function_address("tile")
    return Tile(address, height, step.left_bytes)


@instruction
def call_tile(typing_context: Any, address: Any, operands: Any) -> Any:
    """Call a tile, with a tuple of the six words of `_SIGNATURE`."""

    def generate(context: Any, builder: Builder, signature: Any, arguments: Any) -> Any:
        function = builder.inttoptr(arguments[0], _SIGNATURE.as_pointer())
        builder.call(function, [builder.extract_value(arguments[1], k) for k in range(len(_SIGNATURE.args))])
        return context.get_dummy_value()

    return types.void(types.intp, operands), generate
