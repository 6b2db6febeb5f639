"""The hash of a matrix at its place in a stream. Stored files depend on it: see docs/reference/checkpoints.md."""

import json
from functools import lru_cache
from hashlib import sha256, shake_256
from itertools import chain
from operator import mul
from typing import Any

from fieldjordan.core.batches import Integers
from fieldjordan.core.builtin import is_numbered
from fieldjordan.core.field import Field, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.surveys.values import Codec

#: The hashes of the matrices are added modulo this, so chunks can be hashed apart.
HASH_MODULUS = 2**256

_WORD = 2**64
_WORD_ENTRIES = 256
_ROUNDS = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1))

compact_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def text_hash(index: int, a: Matrix[Any], codec: Codec) -> int:
    """Return the hash that any matrix has."""
    return int.from_bytes(sha256(compact_json([index, codec.encode(a)]).encode()).digest())


def matrix_hash(index: int, a: Matrix[Any], codec: Codec) -> int:
    """Return a small finite matrix's word hash, which is quick to find for a whole batch, and any other's text hash."""
    field, (rows, columns) = a.field, a.shape
    if not is_numbered(field) or (finite_order(field) or _WORD) >= _WORD or rows * columns > _WORD_ENTRIES:
        return text_hash(index, a, codec)
    terms = chain([index + 1], map(int, chain.from_iterable(a.tolist())))
    word: int = sum(map(mul, terms, _weights(field, a.shape))) % _WORD
    for shift, factor in _ROUNDS:
        word = (word ^ word >> shift) * factor % _WORD
    return word


def batch_hash(start: int, batch: Integers, field: Field[Any]) -> int:
    """Return the sum of the word hashes of a batch whose first matrix has the index `start`."""
    import numpy as np

    count, n, _ = batch.shape
    weights = np.array(_weights(field, (n, n)), np.uint64)
    words = np.einsum("ij,j->i", batch.reshape(count, n * n), weights[1:])
    words += (np.arange(count, dtype=np.uint64) + np.uint64((start + 1) % _WORD)) * weights[0]
    for shift, factor in _ROUNDS:
        words ^= words >> np.uint64(shift)
        words *= np.uint64(factor)
    high, low = words >> np.uint64(32), words & np.uint64(2**32 - 1)
    return (int(high.sum()) << 32) + int(low.sum())


def _weights(field: Field[Any], shape: tuple[int, int]) -> tuple[int, ...]:
    return _named_weights(str(field), *shape)


@lru_cache(maxsize=64)
def _named_weights(field: str, rows: int, columns: int) -> tuple[int, ...]:
    data = shake_256(f"{field}/{rows}/{columns}".encode()).digest(8 * (rows * columns + 1))
    return tuple(int.from_bytes(data[at : at + 8], "little") | 1 for at in range(0, len(data), 8))
