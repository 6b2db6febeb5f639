"""The normal forms and their proofs, similarity, the Jordan-Chevalley decomposition and orthonormal bases."""
