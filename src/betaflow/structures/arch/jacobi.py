"""Eigenpairs of many small symmetric matrices by Jacobi's rotations, several times faster than LAPACK one by one."""

import numpy as np

from betaflow.arrays import Array
from betaflow.compiled import compiled

_LANES = 32  # matrices that turn together, so that the innermost loops use vector instructions
_SWEEPS = 30
_TOLERANCE = 1e-8  # of an entry against its two diagonal ones; the eigenvalues err by its square


@compiled
def eigenpairs(matrices: Array) -> tuple[Array, Array]:
    """The rising eigenvalues (n, k) and the eigenvectors as columns (n, k, k). NaN where they do not converge."""
    count, size, _ = matrices.shape
    values, vectors = np.empty((count, size)), np.empty((count, size, size))
    a, v, turn = np.empty((size, size, _LANES)), np.empty((size, size, _LANES)), np.empty((2, _LANES))
    for first in range(0, count, _LANES):
        for lane in range(_LANES):
            matrix = matrices[min(first + lane, count - 1)]
            for i in range(size):
                for j in range(size):
                    a[i, j, lane], v[i, j, lane] = matrix[i, j], i == j
        sweeps = 0
        while sweeps < _SWEEPS and _sweep(a, v, turn):
            sweeps += 1
        for lane in range(min(_LANES, count - first)):
            for j in range(size):
                rank = 0
                for i in range(size):
                    rank += a[i, i, lane] <= a[j, j, lane] if i < j else a[i, i, lane] < a[j, j, lane]
                values[first + lane, rank] = a[j, j, lane] if sweeps < _SWEEPS else np.nan
                for i in range(size):
                    vectors[first + lane, i, rank] = v[i, j, lane]
    return values, vectors


@compiled
def _sweep(a: Array, v: Array, turn: Array) -> bool:
    """Turn each entry above the diagonal to zero in turn. False if all were negligible already."""
    turned = False
    for p in range(len(a)):
        for q in range(p + 1, len(a)):
            large = 0
            for lane in range(_LANES):
                large += a[p, q, lane] ** 2 > _TOLERANCE**2 * abs(a[p, p, lane] * a[q, q, lane])
            if not large:
                continue
            turned = True
            for lane in range(_LANES):
                entry, half = a[p, q, lane], (a[q, q, lane] - a[p, p, lane]) / 2
                tangent = entry / np.copysign(abs(half) + np.sqrt(half * half + entry * entry) + 1e-300, half)
                turn[0, lane], turn[1, lane] = 1 / np.sqrt(1 + tangent * tangent), tangent
            for lane in range(_LANES):
                shift, a[p, q, lane] = turn[1, lane] * a[p, q, lane], 0
                a[p, p, lane] -= shift
                a[q, q, lane] += shift
            for i in range(len(a)):
                for lane in range(_LANES):
                    x, y, cosine, tangent = v[i, p, lane], v[i, q, lane], turn[0, lane], turn[1, lane]
                    v[i, p, lane], v[i, q, lane] = cosine * (x - tangent * y), cosine * (y + tangent * x)
                if i != p and i != q:  # only the upper triangle is kept
                    j, k, m, n = min(i, p), max(i, p), min(i, q), max(i, q)
                    for lane in range(_LANES):
                        x, y, cosine, tangent = a[j, k, lane], a[m, n, lane], turn[0, lane], turn[1, lane]
                        a[j, k, lane], a[m, n, lane] = cosine * (x - tangent * y), cosine * (y + tangent * x)
    return turned
