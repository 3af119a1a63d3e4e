"""Eigenpairs of many small symmetric matrices by Jacobi's rotations, several times faster than LAPACK one by one."""

import numpy as np

from betaflow.arrays import Array
from betaflow.compiled import compiled

_SIZE = 8  # of a matrix; fixed, so that the compiler knows every loop's length
_LANES = 32  # matrices that turn together, so that the innermost loops use vector instructions
_SWEEPS = 30
_TOLERANCE = 1e-8  # of an entry against its two diagonal ones; the eigenvalues err by its square


@compiled
def eigenpairs(matrices: Array) -> tuple[Array, Array]:
    """The rising eigenvalues (n, 8) and the eigenvectors as columns (n, 8, 8). NaN where they do not converge."""
    count = len(matrices)
    if matrices.shape[1:] != (_SIZE, _SIZE):
        raise ValueError("the matrices are not of the size that is compiled in")
    values, vectors = np.empty((count, _SIZE)), np.empty((count, _SIZE, _SIZE))
    for first in range(0, count, _LANES):
        a, v, converged = _diagonalise(matrices[first : first + _LANES])
        for lane in range(min(_LANES, count - first)):
            for j in range(_SIZE):
                rank = 0
                for i in range(_SIZE):
                    rank += a[i, i, lane] <= a[j, j, lane] if i < j else a[i, i, lane] < a[j, j, lane]
                values[first + lane, rank] = a[j, j, lane] if converged else np.nan
                for i in range(_SIZE):
                    vectors[first + lane, i, rank] = v[i, j, lane]
    return values, vectors


@compiled
def _diagonalise(matrices: Array) -> tuple[Array, Array, bool]:
    """Turn each entry above the diagonal to zero in turn, until all are negligible. The last axis is the matrix."""
    a, v = np.zeros((_SIZE, _SIZE, _LANES)), np.zeros((_SIZE, _SIZE, _LANES))
    cosines, sines = np.empty(_LANES), np.empty(_LANES)
    for lane in range(len(matrices)):
        for i in range(_SIZE):
            v[i, i, lane] = 1
            for j in range(i, _SIZE):
                a[i, j, lane] = matrices[lane, i, j]
    for _ in range(_SWEEPS):
        turned = False
        for p in range(_SIZE):
            for q in range(p + 1, _SIZE):
                large = 0
                for lane in range(_LANES):
                    large += a[p, q, lane] ** 2 > _TOLERANCE**2 * abs(a[p, p, lane] * a[q, q, lane])
                if not large:
                    continue
                turned = True
                for lane in range(_LANES):
                    entry, half = a[p, q, lane], (a[q, q, lane] - a[p, p, lane]) / 2
                    half += np.copysign(1e-150, half)  # so that 0 / 0 is no turn
                    radius = np.copysign(np.sqrt(half * half + entry * entry), half)
                    scale = np.copysign(1 / np.sqrt(2 * radius * (radius + half)), half)
                    cosines[lane], sines[lane] = (radius + half) * scale, entry * scale
                    a[p, q, lane] = radius - half
                for lane in range(_LANES):
                    a[p, p, lane] -= a[p, q, lane]
                    a[q, q, lane] += a[p, q, lane]
                    a[p, q, lane] = 0
                for i in range(_SIZE):
                    for lane in range(_LANES):
                        x, y, c, s = v[i, p, lane], v[i, q, lane], cosines[lane], sines[lane]
                        v[i, p, lane], v[i, q, lane] = c * x - s * y, c * y + s * x
                    if i != p and i != q:  # only the upper triangle is kept
                        j, k, m, n = min(i, p), max(i, p), min(i, q), max(i, q)
                        for lane in range(_LANES):
                            x, y, c, s = a[j, k, lane], a[m, n, lane], cosines[lane], sines[lane]
                            a[j, k, lane], a[m, n, lane] = c * x - s * y, c * y + s * x
        if not turned:
            return a, v, True
    return a, v, False
