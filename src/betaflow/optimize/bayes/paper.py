"""The three methods of Whiteley and Becque (2026), and their common recommendation."""

from collections.abc import Callable

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtr, ndtri
from scipy.stats import qmc

from betaflow.arrays import Array
from betaflow.optimize.bayes.evidence import Model
from betaflow.optimize.bayes.outlook import expectation, promising
from betaflow.optimize.bayes.quantiles import quantile_window
from betaflow.optimize.bayes.search import Acquisition, maximise, solve
from betaflow.optimize.bayes.task import Task
from betaflow.surrogates.quadrature import Section, by_nodes, integrate

_SAMPLES = 64  # of ξ in the acquisition's integrals
_CANDIDATES = 16
_GOLDEN = (np.sqrt(5) - 1) / 2


def initial_points(task: Task, count: int, rng: np.random.Generator) -> Array:
    """A Latin hypercube, with ξ taken through its own distribution."""
    unit = qmc.LatinHypercube(task.inputs, rng=rng).random(count)
    return np.hstack([unit[:, : task.designs], task.from_normal(ndtri(unit[:, task.designs :]))])


def _log_density(z: Array) -> Array:
    return -(z * z + np.log(2 * np.pi)) / 2


def log_improvement(mean: Array, std: Array, best: float) -> tuple[Array, Array, Array]:
    """log E[max(best − f, 0)], which cannot underflow, and its derivatives by the mean and by the std."""
    z = np.clip((best - mean) / std, -1e100, 1e100)
    low, high = np.minimum(z, 0), np.maximum(z, 0)
    # With h = zΦ + φ, below zero Φ/φ is Mills's ratio and h/φ tends to 1/z².
    mills = np.sqrt(np.pi / 2) * erfcx(-low / np.sqrt(2))
    scaled = np.where(low < -1e4, np.minimum(low, -1) ** -2.0, 1 + low * mills)
    mass, density = ndtr(high), np.exp(_log_density(high))
    h = np.where(z < 0, scaled, high * mass + density)
    log_h = np.log(h) + np.where(z < 0, _log_density(low), 0)
    return (
        np.log(std) + log_h,
        -np.where(z < 0, mills, mass) / (h * std),
        np.where(z < 0, 1, density) / (h * std),
    )


def improvement_times_feasibility(
    section: Section, weights: Array, best: float, as_printed: bool
) -> Acquisition:
    """log (EI × Π PF), each averaged over the section's nodes. `as_printed` takes σ̂ = ∫ σ² p, which is a variance."""

    def acquisition(points: Array) -> tuple[Array, Callable[[], Array]]:
        mean, std, pullback = section.predict(points)
        spread = std[0] ** 2 @ weights if as_printed else std[0] @ weights
        value, by_mean, by_spread = log_improvement(mean[0] @ weights, spread, best)
        z = np.clip(-mean[1:] / std[1:], -1e5, 40)
        logs = log_ndtr(z)
        largest = logs.max(axis=-1, keepdims=True)
        feasible = largest + np.log(np.exp(logs - largest) @ weights)[..., None]

        def gradient() -> Array:
            by_z = np.exp(_log_density(z) - feasible) * weights / std[1:]
            by_std = by_spread[:, None] * weights * (2 * std[0] if as_printed else 1)
            by_means = np.concatenate([[by_mean[:, None] * weights], -by_z])
            return pullback(by_means, np.concatenate([[by_std], -by_z * z])).sum(axis=0)

        return value + feasible[..., 0].sum(axis=0), gradient

    return acquisition


def design_acquisition(model: Model, rng: np.random.Generator) -> Acquisition:
    """Step 3 of Algorithm 1. The incumbent is the best expectation anywhere, feasible or not."""
    task, objective = model.task, model.process.only(slice(1))
    nodes = task.nodes(_SAMPLES)
    average = by_nodes(objective, nodes.points, nodes.weights)

    def lowness(points: Array) -> tuple[Array, Callable[[], Array]]:
        belief = integrate(objective, points, average)
        return -belief.mean[0], lambda: -belief.mean_slope[0]

    best = -maximise(lowness, rng.random((8 * _CANDIDATES, task.designs)))[1]
    section = Section(model.process, slice(task.designs), nodes.points)
    return improvement_times_feasibility(section, nodes.weights, best, as_printed=True)


def weighted_error(model: Model, x: Array) -> Acquisition:
    """Step 4 for a continuous ξ: log (σ² p) less a constant, with σ that of the objective."""
    section = Section(model.process.only(slice(1)), slice(len(x), None), x[None])
    precision = np.linalg.inv(model.task.covariance)

    def acquisition(points: Array) -> tuple[Array, Callable[[], Array]]:
        _, std, pullback = section.predict(points)
        pull = (points - 0.5) @ precision
        value = 2 * np.log(std[0, :, 0]) - np.sum(pull * (points - 0.5), axis=1) / 2
        return value, lambda: pullback(0 * std, 2 / std)[0] - pull

    return acquisition


def algorithm_one(model: Model, rng: np.random.Generator) -> Array:
    task = model.task
    candidates = np.vstack([rng.random((_CANDIDATES, task.designs)), model.process.x[-1, : task.designs]])
    x, _ = maximise(design_acquisition(model, rng), candidates)
    nodes = task.nodes(_SAMPLES)
    if task.discrete or nodes.exact:
        # Samples stand for their density by their number, and a support by its probabilities.
        _, std, _ = Section(model.process.only(slice(1)), slice(len(x)), nodes.points).predict(x[None])
        return np.append(x, nodes.points[np.argmax(std[0, 0] ** 2 * nodes.weights)])
    return np.append(x, maximise(weighted_error(model, x), nodes.points)[0])


def conventional(model: Model, rng: np.random.Generator) -> Array:
    """EI × PF over (x, ξ) as if ξ were chosen too. The incumbent is the best evaluation so far."""
    section = Section(model.process, slice(model.task.inputs), np.empty((1, 0)))
    acquisition = improvement_times_feasibility(section, np.ones(1), model.y[0].min(), as_printed=False)
    return maximise(acquisition, rng.random((8 * _CANDIDATES, model.task.inputs)))[0]


def recommend(model: Model, rng: np.random.Generator, nodes: int, starts: int) -> Array | None:
    """Step 8: the best expectation whose ∫ Φ(−μ/σ) p meets each target, or None.

    That is a quantile of μ + σ ε, with ε a further normal variable, of which each node takes a few levels.
    """
    task, rule = model.task, model.task.nodes(nodes, tail=True)
    objective, constraints = model.process.only(slice(1)), model.process.only(slice(1, None))
    section, average = Section(constraints, slice(task.designs), rule.points), expectation(model)
    levels = max(4, 1024 // len(rule.weights))
    noise = ndtri((np.arange(levels) + (0.5 + _GOLDEN * np.arange(len(rule.weights)))[:, None] % 1) / levels)
    weights, rows = np.repeat(rule.weights / levels, levels), np.arange(len(model.targets))[:, None]

    def programme(x: Array) -> tuple[Array, Array]:
        belief, (mean, std, pullback) = integrate(objective, x[None], average), section.predict(x[None])
        values = (mean[:, 0, :, None] + std[:, 0, :, None] * noise).reshape(len(rows), -1)
        near, shares = quantile_window(values, weights, model.targets, rule.exact)
        by_mean, by_std = np.zeros_like(mean), np.zeros_like(mean)
        np.add.at(by_mean[:, 0], (rows, near // levels), shares)
        np.add.at(by_std[:, 0], (rows, near // levels), shares * noise.ravel()[near])
        limits = np.sum(values[rows, near] * shares, axis=1)
        return np.append(belief.mean, limits), np.vstack(
            [belief.mean_slope[0], pullback(by_mean, by_std)[:, 0]]
        )

    x, values = solve(programme, promising(model, rng, starts, nodes), evaluations=15)
    return x if np.all(values[1:] <= 1e-4) else None
