"""A chance constraint P[g ≤ 0] ≥ target as q ≤ 0, with q the target's quantile of g, which varies smoothly."""

import numpy as np

from betaflow.arrays import Array

_WINDOW = 0.3  # of the tail's probability, on either side of the quantile


def quantile_window(values: Array, weights: Array, targets: Array, exact: bool) -> tuple[Array, Array]:
    """The nodes (m, J) of `values` (m, nodes) around each quantile, and shares that average them to it.

    For an `exact` discrete distribution that is the single node which decides the constraint.
    """
    rows, tails = np.arange(len(values))[:, None], 1 - targets[:, None]
    order = (-values).argsort(axis=1)
    above = weights.take(order).cumsum(axis=1)
    above[:, -1] = np.inf

    def passing(levels: Array) -> Array:
        return (above > levels).argmax(axis=1, keepdims=True)

    if exact or not len(values):
        return order[rows, passing(tails + 1e-12)], np.ones((len(values), 1))

    # Each node's share is what its probability covers of a triangular window.
    half = _WINDOW * np.minimum(tails, 1 - tails)
    first, last = passing(tails - half), passing(tails + half)
    ranks = np.minimum(first + np.arange((last - first).max() + 1), len(weights) - 1)
    reach = ((above[rows, ranks] - tails) / half).clip(-1, 1)
    covered = 0.5 + reach - reach * np.abs(reach) / 2
    covered[:, -1] = 1
    covered[:, 1:] -= covered[:, :-1]
    return order[rows, ranks], covered


def quantiles(values: Array, weights: Array, targets: Array, exact: bool) -> Array:
    nodes, shares = quantile_window(values, weights, targets, exact)
    return np.sum(np.take_along_axis(values, nodes, axis=1) * shares, axis=1)
