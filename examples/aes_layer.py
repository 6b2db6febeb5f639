"""The linear layer of an AES round, with the linear part of the S-box's affine map, repeats after 16 rounds."""

from fieldjordan import GF, Matrix, elementary_divisors, order

BYTES = GF(256, irreducible_poly="x^8 + x^4 + x^3 + x + 1")
MIX = Matrix([[2, 3, 1, 1], [1, 2, 3, 1], [1, 1, 2, 3], [3, 1, 1, 2]], BYTES)


def affine(byte: int) -> int:
    """The byte plus its rotations by 1 to 4 places."""
    spread = byte ^ byte << 1 ^ byte << 2 ^ byte << 3 ^ byte << 4
    return (spread ^ spread >> 8) & 255


def layer(state: int) -> list[int]:
    """Return the 128 bits that come out. The 16 bytes go row by row."""
    cells = [affine(byte) for byte in state.to_bytes(16, "little")]
    shifted = [[cells[4 * row + (row + column) % 4] for column in range(4)] for row in range(4)]
    mixed = MIX @ Matrix(shifted, BYTES)
    return [int(byte) >> bit & 1 for row in mixed.tolist() for byte in row for bit in range(8)]


if __name__ == "__main__":
    a = Matrix([layer(1 << j) for j in range(128)], GF(2)).T
    blocks = elementary_divisors(a)
    print("order", order(a))
    print("factors", *{factor for factor, _ in blocks})
    print("blocks", *(exponent for _, exponent in blocks))
