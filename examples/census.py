"""Sort all 65,536 matrices of size 4 over GF(2) into classes, and compare with the counting formulas."""

from fieldjordan import GF, Poly, all_matrices, count_classes, similarity_classes, survey

if __name__ == "__main__":
    field = GF(2)
    x = Poly([0, 1], field)
    tally = survey(all_matrices(field, 4))
    print(tally.total(), "matrices in", len(tally), "classes")
    print(sum(all(factor != x for factor, _ in blocks) for blocks in tally), "classes are invertible")
    print(sum(count for blocks, count in tally.items() if all(factor == x for factor, _ in blocks)), "are nilpotent")
    print("the formula gives the same sizes:", tally == {c.blocks: c.size for c in similarity_classes(field, 4)})
    for n, q in ((3, 3), (2, 4)):
        covered = sum(c.size for c in similarity_classes(GF(q), n)) == q ** (n * n)
        print(f"GL({n},{q}) has {count_classes(GF(q), n, invertible=True)} classes; M({n},{q}) adds up: {covered}")
