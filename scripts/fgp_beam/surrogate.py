"""Validate the tuned trees against their two comparators, and fit them to the whole grid."""

from collections.abc import Callable

import numpy as np
from sklearn.ensemble import RandomForestRegressor

from betaflow.arrays import Array, Function
from betaflow.pipeline.step import Step
from betaflow.surrogates.boosting import smearing_factor

from .designs import sound
from .paper_surrogate import best, boosting, features, out_of_fold, scores, smeared


def main(step: Step) -> None:
    designs, chosen = sound(step.read("grid")), best(step.read("tuning"))
    fold, load = step.read("folds")["fold"].to_numpy(), designs["n_cr"].to_numpy()
    rng = step.rng()

    def forest(x: Array, y: Array) -> Function:
        seed, leaf_size = int(rng.integers(2**31)), int(chosen.leaf_size)
        model = RandomForestRegressor(
            step.settings.forest_trees, min_samples_leaf=leaf_size, random_state=seed
        )
        return model.fit(x, y).predict

    fits: dict[str, Callable[[Array, Array], Function]] = {
        "monotone": boosting(chosen).fit,
        "unconstrained": boosting(chosen, monotone=False).fit,
        "forest": forest,
    }
    logs = {name: out_of_fold(fit, designs, fold) for name, fit in fits.items()}
    predicted = {name: smeared(log, designs, fold) for name, log in logs.items()}
    parts = {**{str(k + 1): fold == k for k in np.unique(fold)}, "all": fold >= 0}
    validation = [
        {"model": name, "fold": part, **scores(load[rows], predicted[name][rows])}
        for name in fits
        for part, rows in parts.items()
    ]
    step.write("validation", validation, {"mape": "%", "worst_percent": "%"})
    step.write("out_of_fold", designs.assign(fold=fold + 1, **predicted))

    model = boosting(chosen, exact=True).fit(features(designs), np.log(load))
    smearing, noise = smearing_factor(np.log(load) - logs["monotone"]), np.std(load - predicted["monotone"])
    step.write("surrogate", [{"model": model.to_json(), "smearing": smearing, "noise": noise}])
