"""A linear generator's polynomial from its output alone, and the polynomial that jumps it ahead."""

from random import Random

from fieldjordan import GF, FiniteElement, Matrix, Poly, berlekamp_massey, discrete_log, is_primitive

F = GF(2)
MASK = 2**64 - 1


def rotl(x: int, k: int) -> int:
    return (x << k | x >> 64 - k) & MASK


def step(state: int) -> int:
    """Return the next state of xoroshiro128. Its first word is the low half of the int."""
    first = state & MASK
    mixed = first ^ state >> 64
    return rotl(first, 24) ^ mixed ^ mixed << 16 & MASK | rotl(mixed, 37) << 64


def output_bits(state: int, count: int) -> list[int]:
    """Return the lowest bit of each output of xoroshiro128+. No carry reaches it, so it is linear in the state."""
    bits = []
    for _ in range(count):
        bits.append((state + (state >> 64)) & 1)
        state = step(state)
    return bits


def jumped(state: int, jump: Poly[FiniteElement]) -> int:
    """Return jump(A) applied to the state, where A is one step."""
    total = 0
    for coefficient in jump.coefficients:
        total ^= state if coefficient else 0
        state = step(state)
    return total


def vector(state: int) -> list[int]:
    return [state >> bit & 1 for bit in range(128)]


def xoroshiro() -> None:
    seed = 2026
    f = berlekamp_massey(output_bits(seed, 256), F)
    print(f"xoroshiro128: degree {f.degree}, primitive: {is_primitive(f)}")
    jump = pow(Poly("x", F), 2**64, f)
    print(f"jump polynomial for 2^64 steps: {int(jump) & MASK:#x} {int(jump) >> 64:#x}")
    a = Matrix([vector(step(1 << bit)) for bit in range(128)], F).T
    print(f"the jump is 2^64 steps long: {discrete_log(a, vector(jumped(seed, jump)), start=vector(seed)) == 2**64}")


def twister() -> None:
    generator = Random(2026)
    bits = [generator.getrandbits(32) & 1 for _ in range(2 * 19937)]
    f = berlekamp_massey(bits, F)
    print(f"Mersenne Twister: degree {f.degree}, {int(f).bit_count()} terms")
    taps = [k - f.degree for k, coefficient in enumerate(f.coefficients[:-1]) if coefficient]
    for _ in range(1000):
        bits.append(sum(bits[tap] for tap in taps) % 2)
    print(f"its next 1000 bits are predicted: {bits[-1000:] == [generator.getrandbits(32) & 1 for _ in range(1000)]}")


if __name__ == "__main__":
    xoroshiro()
    twister()
