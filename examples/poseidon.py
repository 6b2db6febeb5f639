"""Poseidon's test of a linear layer: which differences never reach the one S-box of a partial round?

A difference v leaves the S-box inactive if the first entry of M^k v is zero for every k. By Cayley and Hamilton,
k below the width t is enough. A stronger test asks that small powers of M have no invariant subspace at all.
"""

from fieldjordan import GF, FiniteElement, Matrix, charpoly

BN254 = GF(21888242871839275222246405745257275088548364400416034343698204186575808495617)


def inactive_trail(m: Matrix[FiniteElement]) -> Matrix[FiniteElement]:
    """Return a basis of the differences that stay inactive."""
    return Matrix.block([[(m**k)[:1]] for k in range(m.shape[0])]).kernel()


def has_no_invariant_subspace(m: Matrix[FiniteElement]) -> bool:
    """Tell whether M, M^2, ..., M^(2t) all have irreducible characteristic polynomials."""
    return all(charpoly(m**k).is_irreducible() for k in range(1, 2 * m.shape[0] + 1))


def cauchy(start: int) -> Matrix[FiniteElement]:
    return Matrix([[1 / BN254.element(i + start + j) for j in range(3)] for i in range(3)])


if __name__ == "__main__":
    circulant = Matrix([[2, 1, 1], [1, 2, 1], [1, 1, 2]], BN254)
    print("circulant:", inactive_trail(circulant).shape[1], "inactive dimension")
    print("Cauchy:", inactive_trail(cauchy(3)).shape[1], "inactive dimensions")
    print("Cauchy matrices that pass, by y_0:", *(y for y in range(3, 12) if has_no_invariant_subspace(cauchy(y))))
