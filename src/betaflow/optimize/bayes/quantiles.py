"""A chance constraint P[g ≤ 0] ≥ target as q ≤ 0, with q the target's quantile of g, which varies smoothly."""

import numpy as np

from betaflow.arrays import Array

_WINDOW = 0.3  # of the tail's probability, on either side of the quantile


def quantile_window(values: Array, weights: Array, targets: Array, exact: bool) -> tuple[Array, Array]:
    """The nodes (m, J) of `values` (m, nodes) around each quantile, and shares that average them to it.

    For an `exact` discrete distribution that is the single node which decides the constraint.
    """
    rows, tails = np.arange(len(values))[:, None], 1 - targets[:, None]
    order = np.argsort(-values, axis=1)
    above = np.cumsum(weights[order], axis=1)
    deciding = np.minimum(np.sum(above <= tails + 1e-12, axis=1, keepdims=True), len(weights) - 1)
    if exact or not len(values):
        return order[rows, deciding], np.ones((len(values), 1))

    # Each node's share is what its probability covers of a triangular window.
    half = _WINDOW * np.minimum(tails, 1 - tails)
    first, last = (np.sum(above <= tails + side * half, axis=1, keepdims=True) for side in (-1, 1))
    ranks = np.minimum(first + np.arange((last - first).max() + 1), len(weights) - 1)
    reach = np.clip((above[rows, ranks] - tails) / half, -1, 1)
    covered = 0.5 + reach - reach * np.abs(reach) / 2
    covered[:, -1] = 1
    return order[rows, ranks], np.diff(covered, axis=1, prepend=0)


def quantiles(values: Array, weights: Array, targets: Array, exact: bool) -> Array:
    nodes, shares = quantile_window(values, weights, targets, exact)
    return np.sum(np.take_along_axis(values, nodes, axis=1) * shares, axis=1)
