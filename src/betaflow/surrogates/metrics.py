"""How well predictions match."""

import numpy as np

from betaflow.arrays import Array, Function


def r_squared(observed: Array, predicted: Array) -> float:
    """1 − Σ (y − ŷ)² / Σ (y − ȳ)², or NaN if y is constant."""
    spread = np.var(observed)
    return float(1 - np.mean((observed - predicted) ** 2) / spread) if spread > 0 else np.nan


def errors(observed: Array, predicted: Array) -> dict[str, float]:
    """Mean absolute and root-mean-square errors; mean and worst errors in per cent, wherever y ≠ 0."""
    observed, error = np.asarray(observed), np.abs(np.asarray(predicted) - np.asarray(observed))
    percent = 100 * error[observed != 0] / np.abs(observed[observed != 0])
    return {
        "mae": float(error.mean()),
        "rmse": float(np.sqrt(np.mean(error**2))),
        "mape": float(percent.mean()) if percent.size else np.nan,
        "worst_percent": float(percent.max()) if percent.size else np.nan,
    }


def permutation_importance(
    predict: Function,
    features: Array,
    target: Array,
    columns: list[int],
    repeats: int,
    rng: np.random.Generator,
) -> Array:
    """The fall in R² for each of `repeats` shuffles of `columns` together, such as those of one category."""
    baseline, shuffled = r_squared(target, predict(features)), features.copy()
    falls = []
    for _ in range(repeats):
        shuffled[:, columns] = rng.permutation(features[:, columns])
        falls.append(baseline - r_squared(target, predict(shuffled)))
    return np.array(falls)
