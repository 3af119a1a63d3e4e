"""Subset simulation (Au and Beck, 2001), with adaptive conditional sampling (Papaioannou et al., 2015)."""

from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array, Function
from betaflow.reliability.sampling import UNDEFINED, Estimate

_CHAIN = 10  # samples from each seed, so that a level keeps a tenth
_ACCEPTANCE = 0.4
_SMALLEST = 1e-20


@dataclass(frozen=True)
class Subsets:
    """`levels` hold each threshold of g and the probability of reaching it. `stop` says why g = 0 was not reached."""

    estimate: Estimate
    failed: Array
    levels: list[tuple[float, float]]
    stop: str


def subset_simulation(
    limit_state: Function, dimension: int, count: int, samples: int, rng: np.random.Generator
) -> Subsets:
    """With `count` points a level, and at most `samples` in all.

    The error comes from the failures' shares by first-level ancestor (Chan and Lai, 2013), and so holds the
    correlation along each chain and between levels.
    """
    u = rng.standard_normal((count, dimension))
    g, ancestors = limit_state(u), np.arange(count)
    probability, used, spread, levels, stop = 1.0, count, 0.6, [], ""
    while (threshold := float(np.partition(g, len(g) // _CHAIN)[len(g) // _CHAIN])) > 0:
        seeds = np.flatnonzero(g < threshold)
        if not len(seeds):
            stop = f"the limit state is flat at {threshold:.3g}"
        elif probability < _SMALLEST or used + count > samples:
            stop = f"g fell only to {g.min():.3g}, beyond a probability of {probability / _CHAIN:.1g}"
        if stop:
            break
        probability *= len(seeds) / len(g)
        levels.append((threshold, probability))
        seeds = np.resize(rng.permutation(seeds), len(seeds) * max(count // _CHAIN // len(seeds), 1))
        states = [(u[seeds], g[seeds])]
        for _ in range(_CHAIN - 1):
            here, value = states[-1]
            trial = np.sqrt(1 - spread**2) * here + spread * rng.standard_normal(here.shape)
            kept = (tried := limit_state(trial)) < threshold
            states.append((np.where(kept[:, None], trial, here), np.where(kept, tried, value)))
            spread = min(spread * np.exp(kept.mean() - _ACCEPTANCE), 1.0)
        u, g = (np.concatenate(part) for part in zip(*states, strict=True))
        ancestors, used = np.tile(ancestors[seeds], _CHAIN), used + (_CHAIN - 1) * len(seeds)

    failed = g <= 0
    pf, shares = probability * failed.mean(), np.bincount(ancestors[failed]) / max(failed.sum(), 1)
    error = pf * np.sqrt(max(shares @ shares - 1 / count, 0))
    undefined = probability * np.mean(g == UNDEFINED)
    estimate = Estimate(float(pf), float(error), used, int(failed.sum()), float(undefined))
    return Subsets(estimate, u[failed], levels + [(0.0, estimate.pf)] * bool(pf), "" if pf else stop)
