"""The support vector machine, with the two alternatives that the paper names: K-means labels and Kriging."""

import numpy as np
import pandas as pd
from sklearn.cluster import KMeans
from sklearn.model_selection import KFold

from betaflow.arrays import Array
from betaflow.errors import InputError
from betaflow.pipeline.step import Step
from betaflow.surrogates.classifier import fit_sigmoid, train_machine
from betaflow.surrogates.gaussian_process import condition, fit_kernel, plain_kernel


def kmeans_labels(deflection: Array) -> Array:
    """Failure is the cluster of larger deflection. A path that was lost had already snapped."""
    known = deflection[np.isfinite(deflection), None]
    centres = KMeans(2, init=np.array([known.min(axis=0), known.max(axis=0)])).fit(known).cluster_centers_
    return ~(deflection <= centres.mean())


def kriged(x: Array, factors: Array, folds: int) -> Array:
    """Each held-out load factor from Kriging of its logarithm, fitted to the arches that can snap."""
    usable, logs, predicted = np.isfinite(factors), np.log(factors)[None], np.empty(len(x))
    kernel = fit_kernel(x[usable], logs[:, usable], plain_kernel(1, x.shape[1], 5.0))
    for train, test in KFold(folds).split(x):
        train = train[usable[train]]
        predicted[test] = np.exp(condition(x[train], logs[:, train], kernel).mean(x[test])[0])
    return predicted


def main(step: Step) -> None:
    settings, table = step.settings.classifier, step.read("training").dropna(subset="load_factor")
    inputs, factors = table.filter(regex="^(u_|xi_)"), table["load_factor"].to_numpy()
    x = inputs.to_numpy()
    labels = {"threshold": factors <= 1, "kmeans": kmeans_labels(table["deflection"].to_numpy())}
    failed = labels[settings.labels]
    try:
        machine, held_out = train_machine(x, failed, settings.kernel, settings.penalty, settings.folds)
    except ValueError as error:
        raise InputError(f"snap_through.training: {error}. Raise its `reach` or its `points`.") from None

    scores = machine.score(x)
    slope, intercept = fit_sigmoid(held_out, failed)
    constants = {
        "offset": machine.offset,
        "gamma": machine.gamma,
        "slope": slope,
        "intercept": intercept,
        "highest_safe": scores[~failed].max(),
        "lowest_failed": scores[failed].min(),
        "prior": failed.mean(),
    }
    step.write(
        "machine",
        pd.DataFrame(machine.vectors, columns=inputs.columns).assign(dual=machine.dual, **constants),
    )
    step.write(
        "labelled",
        table.assign(**labels, failed=failed, score=held_out, kriged=kriged(x, factors, settings.folds)),
        table.attrs["units"],
    )
