"""How the Kronecker product of two unipotent Jordan blocks splits, and the primes at which it splits otherwise."""

from fieldjordan import GF, QQ, Matrix, Poly, elementary_divisors, exceptional_primes

if __name__ == "__main__":
    five, seven = (Matrix.companion(Poly("x - 1", QQ) ** n) for n in (5, 7))
    product = five.kron(seven)
    for field in (QQ, *map(GF, exceptional_primes(product))):
        print(f"{field}:", *(block.exponent for block in elementary_divisors(product.over(field))))
