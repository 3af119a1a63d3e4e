"""An importance density for failure regions of any shape: unit normals at some anchors, and fitted normals."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import log_ndtr, softmax

from betaflow.arrays import Array
from betaflow.reliability.sampling import Draw

_LEAST_VARIANCE = 0.7  # below 0.5 the weights would have no variance
_MOST_FITTED = 8
_ALIKE = 5  # samples of a Markov chain that are worth one independent
_LEAST_EFFECTIVE = 15
_KEPT = 0.2  # of the first shares, whatever a pilot run says


@dataclass(frozen=True)
class _Normal:
    """Its standard deviation is `scales` along the orthonormal `axes` (r, n), and `bulk` across them."""

    mean: Array
    axes: Array
    scales: Array
    bulk: float

    @classmethod
    def fit(cls, u: Array, weights: Array, effective: float) -> Self:
        """Only the variances that stand out from the noise of so many `effective` points get an axis."""
        mean, size = weights @ u, u.shape[1]
        values, vectors = np.linalg.eigh((u - mean).T * weights @ (u - mean))
        noise = (1 + 1.2 * np.sqrt(size / effective)) ** 2
        own = (values > noise * np.median(values)) | (values < np.median(values) / noise**2) | (size <= 10)
        bulk = values[~own].mean() if not own.all() else 1.0
        widened = values[own] * (1 + 1 / np.sqrt(max(own.sum(), 4)))
        return cls(
            mean,
            vectors.T[own],
            np.sqrt(np.maximum(widened, _LEAST_VARIANCE)),
            np.sqrt(max(bulk, _LEAST_VARIANCE)),
        )

    @classmethod
    def round(cls, u: Array, weights: Array) -> list[Self]:
        """With no axis of their own, about the points' mean and about the origin. These suit many variables."""
        centres, none = (weights @ u, np.zeros(u.shape[1])), np.empty((0, u.shape[1]))
        variances = (max(weights @ np.mean((u - centre) ** 2, axis=1), _LEAST_VARIANCE) for centre in centres)
        return [
            cls(centre, none, np.empty(0), np.sqrt(variance))
            for centre, variance in zip(centres, variances, strict=True)
        ]

    def place(self, noise: Array) -> Array:
        return self.mean + self.bulk * noise + (noise @ self.axes.T * (self.scales - self.bulk)) @ self.axes

    def log_density(self, u: Array) -> Array:
        offsets = u - self.mean
        squares = np.einsum("ij,ij->i", offsets, offsets) / self.bulk**2
        squares += (offsets @ self.axes.T) ** 2 @ (self.scales**-2 - self.bulk**-2)
        return -squares / 2 - np.log(self.scales / self.bulk).sum() - u.shape[1] * np.log(self.bulk)


def _clusters(u: Array, weights: Array, effective: float, rng: np.random.Generator) -> list[_Normal]:
    """Normals fitted to the clusters of weighted k-means, as many as the points can determine."""
    count = int(min(effective / (10 + 8 * u.shape[1]), _MOST_FITTED))
    if count < 2:
        return []
    centres, gaps = u[[rng.choice(len(u), p=weights)]], np.full(len(u), np.inf)
    for _ in range(count - 1):
        gaps = np.minimum(gaps, np.sum((u - centres[-1]) ** 2, axis=1) + 1e-12)
        centres = np.vstack([centres, u[rng.choice(len(u), p=weights * gaps / (weights @ gaps))]])
    for _ in range(8):
        members = (
            np.eye(len(centres))[np.argmax(u @ centres.T - np.sum(centres**2, axis=1) / 2, axis=1)].T
            * weights
        )
        members = members[members.sum(axis=1) > 0]
        centres = members @ u / members.sum(axis=1, keepdims=True)
    return [_Normal.fit(u[row > 0], row[row > 0] / row.sum(), effective * row.sum()) for row in members]


@dataclass(frozen=True)
class Mixture:
    """`shares` are those of the anchors (k, n), then of the fitted normals."""

    anchors: Array
    fitted: list[_Normal]
    shares: Array

    @classmethod
    def around(
        cls, anchors: Array, failed: Array, rng: np.random.Generator, weights: Array | None = None
    ) -> Self:
        """From points on the failure regions' edges, and failed samples: weighted, or else from Markov chains."""
        # Half of weighted samples fit the normals. The others set the shares, which so favour no overfitted one.
        held = np.zeros(len(failed), dtype=bool) if weights is None else np.arange(len(failed)) % 2 == 1
        alike, weights = (_ALIKE, np.ones(len(failed))) if weights is None else (1, weights)
        u, own = failed[~held], weights[~held] / max(weights[~held].sum(), 1e-300)
        effective, fitted = 1 / max(own @ own, 1e-300) / alike if len(u) else 0, []
        if effective >= _LEAST_EFFECTIVE:
            fitted = [
                *_Normal.round(u, own),
                _Normal.fit(u, own, effective),
                *_clusters(u, own, effective, rng),
            ]
        # Halving the logarithm keeps a share for regions that are larger than their distance suggests.
        near = softmax(log_ndtr(-np.linalg.norm(anchors, axis=1)) / 2)
        shares = np.append(near, np.full(len(fitted), 1 / max(len(fitted), 1)))
        mixture = cls(anchors, fitted, shares / shares.sum())
        return mixture._balanced(failed[held], weights[held]) if fitted and held.any() else mixture

    def _balanced(self, u: Array, weights: Array) -> Self:
        """Expectation-maximisation of the shares alone."""
        ratios, shares = softmax(self._log_ratios(u), axis=1), self.shares
        for _ in range(15):
            shares = shares * (weights / np.maximum(ratios @ shares, 1e-300) @ ratios)
        return replace(self, shares=(1 - _KEPT) * shares / shares.sum() + _KEPT * self.shares)

    def _log_ratios(self, u: Array) -> Array:
        """log (density / φ) of each component, as (points, components)."""
        plain = -np.einsum("ij,ij->i", u, u) / 2
        anchored = u @ self.anchors.T - np.sum(self.anchors**2, axis=1) / 2
        return np.column_stack([anchored, *(normal.log_density(u) - plain for normal in self.fitted)])

    def _weights(self, u: Array) -> Array:
        """φ over the mixture's density."""
        return 1 / (np.exp(np.minimum(self._log_ratios(u), 700)) @ self.shares + 1e-300)

    def drawn_by(self, rng: np.random.Generator) -> Draw:
        def draw(count: int) -> tuple[Array, Callable[[Array], Array]]:
            counts = rng.multinomial(count, self.shares)
            u = rng.standard_normal((count, self.anchors.shape[1]))
            anchored, *others = np.split(u, np.cumsum(np.append(0, counts))[len(self.anchors) : -1])
            anchored += np.repeat(self.anchors, counts[: len(self.anchors)], axis=0)
            for part, normal in zip(others, self.fitted, strict=True):
                part[:] = normal.place(part)
            return u, lambda rows: self._weights(u[rows])

        return draw
