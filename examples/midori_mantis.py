"""The linear layers of the ciphers Midori64 and Mantis are one map in two bases."""

from collections.abc import Callable

from fieldjordan import GF, FiniteElement, Matrix, order, similarity


def layer(shuffle: list[int], column_of: Callable[[int], int]) -> Matrix[FiniteElement]:
    """Cell i takes the 4 bits of cell shuffle[i]. Then each cell becomes the sum of the other three in its column."""
    rows = []
    for cell in range(16):
        sources = [shuffle[other] for other in range(16) if other != cell and column_of(other) == column_of(cell)]
        rows += [[int(j // 4 in sources and j % 4 == bit) for j in range(64)] for bit in range(4)]
    return Matrix(rows, GF(2))


if __name__ == "__main__":
    midori = layer([0, 10, 5, 15, 14, 4, 11, 1, 9, 3, 12, 6, 7, 13, 2, 8], lambda cell: cell // 4)
    mantis = layer([0, 11, 6, 13, 10, 1, 12, 7, 5, 14, 3, 8, 15, 4, 9, 2], lambda cell: cell % 4)
    p = similarity(midori, mantis)
    print("similar:", p is not None and p.inverse() @ midori @ p == mantis)
    print("orders:", order(midori), order(mantis))
