"""How the Kronecker product of two unipotent Jordan blocks splits, and the primes at which it splits otherwise."""

import numpy as np

from fieldjordan import GF, QQ, Matrix, elementary_divisors, exceptional_primes

if __name__ == "__main__":
    five, seven = (np.eye(n, dtype=int) + np.eye(n, k=1, dtype=int) for n in (5, 7))
    product = np.kron(five, seven)
    for field in (QQ, *map(GF, exceptional_primes(product))):
        print(f"{field}:", *(block.exponent for block in elementary_divisors(Matrix(product, field))))
