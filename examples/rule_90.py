"""The cycles of the cellular automaton rule 90 on a ring: each cell becomes the sum of its two neighbours."""

from fieldjordan import GF, Matrix, cycle_structure, eventual_period

if __name__ == "__main__":
    for n in (6, 8, 17, 37):
        a = Matrix([[int((i - j) % n in (1, n - 1)) for j in range(n)] for i in range(n)], GF(2))
        print(f"{n} cells: {eventual_period(a)}, cycles {cycle_structure(a)}")
