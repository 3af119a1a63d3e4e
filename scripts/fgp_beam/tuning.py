"""Cross-validate every point of the paper's hyperparameter grid."""

from functools import partial
from itertools import product

import numpy as np

from betaflow.arrays import Array, Function
from betaflow.pipeline.step import Step

from .designs import sound
from .paper_surrogate import HYPERPARAMETERS, boosting, out_of_fold, scores, smeared, stratified_folds


def main(step: Step) -> None:
    tuning, designs = step.settings.tuning, sound(step.read("grid"))
    fold = stratified_folds(designs, step.settings.folds, step.rng())

    smallest_leaves: list[float] = []

    def fit_once(longest: dict[str, float], x: Array, y: Array) -> Function:
        """One fit, which predicts for every number of trees."""
        model = boosting(longest).fit(x, y)
        smallest_leaves.append(model.smallest_leaf())
        return lambda held_out: np.column_stack([model(held_out, trees) for trees in tuning.trees])

    rows, fitted = [], None
    for rate, depth, leaf_size in step.progress(
        list(product(tuning.learning_rates, tuning.depths, sorted(tuning.leaf_sizes))), "settings"
    ):
        longest = dict(zip(HYPERPARAMETERS, (max(tuning.trees), rate, depth, leaf_size), strict=True))
        if (
            fitted != (rate, depth) or min(smallest_leaves) < leaf_size
        ):  # else the last trees would grow again
            smallest_leaves.clear()
            staged, fitted = out_of_fold(partial(fit_once, longest), designs, fold), (rate, depth)
        for trees, predicted in zip(tuning.trees, staged.T, strict=True):
            rows.append(
                {**longest, "trees": trees, **scores(designs["n_cr"], smeared(predicted, designs, fold))}
            )
    step.write("tuning", rows, {"mape": "%", "worst_percent": "%"})
    step.write("folds", designs[["design"]].assign(fold=fold))
