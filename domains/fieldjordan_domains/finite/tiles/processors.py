"""The kinds of processor, each with the steps that suit it."""

from dataclasses import dataclass
from functools import cache

from fieldjordan_domains.finite.compiling import target_features
from fieldjordan_domains.finite.tiles.steps import (
    BitMatrices,
    BytePairs,
    ByteQuads,
    Doubles,
    FusedShortPairs,
    IntegerStep,
    MapStep,
    Masks,
    ShortPairs,
    Shorts,
    Tables,
    TernaryTables,
    WholeShortPairs,
)


@dataclass(frozen=True, eq=False)
class Processor:
    """A set of vector instructions.

    Attributes:
        features: What LLVM must find on a processor of this kind.
        vector_bytes: The size of a register.
        registers: Their number.
        integer_steps: The steps for odd primes. A product takes the quickest that is exact.
        map_step: The step for characteristic 2.
        ternary_step: A step for GF(3), where one is quicker than those for any prime.
    """

    features: frozenset[str]
    vector_bytes: int
    registers: int
    integer_steps: tuple[IntegerStep, ...]
    map_step: MapStep
    ternary_step: TernaryTables | None = None


_AVX2 = frozenset({"avx2", "fma"})
_AVX512 = frozenset({"avx512bw", "avx512dq", "avx512vl"})
_NEON = frozenset({"neon"})

_PAIRS = (
    BytePairs("vpmaddubsw $2, $1, $0", is_right_signed=False),
    ShortPairs("vpmaddwd $2, $1, $0"),
    WholeShortPairs("vpmaddwd $2, $1, $0", time=1.6),
    Doubles(time=0.6),
)
_VNNI, _SHORT_VNNI = (
    (
        ByteQuads(f"{prefix}vpdpbusd $2, $1, $0", is_right_signed=False),
        FusedShortPairs(f"{prefix}vpdpwssd $2, $1, $0"),
        Doubles(),
    )
    for prefix in ("", "{vex} ")
)
_DOT_PRODUCTS = ByteQuads("sdot $0.4s, $1.16b, $2.16b"), Shorts(), Doubles()
_GFNI = BitMatrices("vgf2p8affineqb $$0, $1, $2, $0")
_SHUFFLE, _LOOK_UP = "vpshufb $2, $1, $0", "tbl $0.16b, {$1.16b}, $2.16b"

#: The best come first, and the last needs nothing.
PROCESSORS = {
    "AVX-512 with VNNI and GFNI": Processor(_AVX512 | {"avx512vnni", "gfni"}, 64, 32, _VNNI, _GFNI),
    "AVX-512 with VNNI": Processor(_AVX512 | {"avx512vnni"}, 64, 32, _VNNI, Tables(_SHUFFLE)),
    "AVX-512": Processor(_AVX512, 64, 32, _PAIRS, Tables(_SHUFFLE), TernaryTables(_SHUFFLE)),
    "AVX2 with VNNI and GFNI": Processor(_AVX2 | {"avxvnni", "gfni"}, 32, 16, _SHORT_VNNI, _GFNI),
    "AVX2": Processor(_AVX2, 32, 16, _PAIRS, Tables(_SHUFFLE), TernaryTables(_SHUFFLE)),
    "NEON with dot products": Processor(_NEON | {"dotprod"}, 16, 32, _DOT_PRODUCTS, Tables(_LOOK_UP)),
    "NEON": Processor(_NEON, 16, 32, (Shorts(), Doubles()), Tables(_LOOK_UP), TernaryTables(_LOOK_UP)),
    "portable": Processor(frozenset(), 16, 16, (Doubles(),), Masks()),
}


@cache
def processor() -> Processor:
    """Return the best kind that the compiler's target is of."""
    return next(kind for kind in PROCESSORS.values() if kind.features <= target_features())
