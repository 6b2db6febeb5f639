"""The instructions that the steps name, in LLVM's portable code, so that any processor's tiles run on this one."""

from functools import reduce

from llvmlite import ir

from fieldjordan_domains.finite.tiles.steps import BYTE, INT, splat


def picked(builder, vector, lanes):
    return builder.shuffle_vector(vector, vector, ir.VectorType(INT, len(lanes))(list(lanes)))


def dot_products(builder, kind, first, second, is_first_signed):
    count = first.type.count
    wide, terms = ir.VectorType(INT, count), count // kind.count
    products = builder.mul((builder.sext if is_first_signed else builder.zext)(first, wide), builder.sext(second, wide))
    return reduce(builder.add, [picked(builder, products, range(k, count, terms)) for k in range(terms)])


def saturated(builder, kind, sums):
    for comparison, bound in ((">", 2**15 - 1), ("<", -(2**15))):
        sums = builder.select(
            builder.icmp_signed(comparison, sums, splat(sums.type, bound)), splat(sums.type, bound), sums
        )
    return builder.trunc(sums, kind)


def looked_up(builder, kind, table, indices):
    """An index past the table is no fault of the instruction, but none is ever meant. It gives a wrong byte here."""
    result = splat(kind, 85)
    for k in range(16):
        entries = picked(builder, table, [j // 16 * 16 + k for j in range(kind.count)])
        result = builder.select(builder.icmp_unsigned("==", indices, splat(kind, k)), entries, result)
    return result


def affine(builder, kind, matrices, values):
    """Bit i of the result is the parity of a value and byte 7 - i of its word's matrix."""
    result = splat(kind, 0)
    for i in range(8):
        bits = builder.and_(picked(builder, matrices, [j // 8 * 8 + 7 - i for j in range(kind.count)]), values)
        for distance in (4, 2, 1):
            bits = builder.xor(bits, builder.lshr(bits, splat(kind, distance)))
        result = builder.or_(result, builder.shl(builder.and_(bits, splat(kind, 1)), splat(kind, i)))
    return result


def emulated(builder, text, kind, operands, *, updates=False):
    """Stand in for `steps.assembly`. In AT&T's syntax the sources come in reverse."""
    first, second = operands[:2]
    match text.removeprefix("{vex} "):
        case "vpdpbusd $2, $1, $0" if updates and first.type.element == BYTE:
            return builder.add(operands[2], dot_products(builder, kind, first, second, False))
        case "vpdpwssd $2, $1, $0" | "sdot $0.4s, $1.16b, $2.16b" if updates:
            return builder.add(operands[2], dot_products(builder, kind, first, second, True))
        case "vpmaddwd $2, $1, $0":
            return dot_products(builder, kind, first, second, True)
        case "vpmaddubsw $2, $1, $0":
            return saturated(builder, kind, dot_products(builder, kind, first, second, False))
        case "vpshufb $2, $1, $0" | "tbl $0.16b, {$1.16b}, $2.16b":
            return looked_up(builder, kind, first, second)
        case "vgf2p8affineqb $$0, $1, $2, $0":
            return affine(builder, kind, first, second)
    raise AssertionError(text)
