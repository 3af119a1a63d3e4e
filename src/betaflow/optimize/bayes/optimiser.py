"""A run of any of the methods, by ask and tell."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from betaflow.arrays import Array
from betaflow.optimize.bayes import paper, robust
from betaflow.optimize.bayes.evidence import Evidence
from betaflow.optimize.bayes.outlook import Outlook
from betaflow.optimize.bayes.task import Task

Method = Literal["random", "ei_pf", "paper", "improved"]
_LEAST_USABLE = 3


@dataclass(frozen=True)
class Advice:
    """A design, with the model's estimates of its expected objective and of each constraint's reliability."""

    x: Array
    objective: float
    objective_error: float
    reliabilities: Array


class Search:
    """Each answer depends only on the seed, the budget and what has been told, so a run can be resumed."""

    def __init__(
        self, task: Task, method: Method, budget: int, seed: int, initial: int | None = None
    ) -> None:
        self.task, self.method, self.budget, self.seed = task, method, budget, seed
        self.evidence = Evidence(task, initial or robust.initial_count(task), compress=method == "improved")

    def __len__(self) -> int:
        return len(self.evidence.points)

    def ask(self) -> tuple[Array, Array]:
        """The design and the ξ to evaluate next."""
        task, rng, initial = self.task, self._rng(len(self), 1), self.evidence.initial
        if len(self) < initial:
            design = robust.initial_points if self.method == "improved" else paper.initial_points
            point = design(task, initial, self._rng(0, 0))[len(self)]
        elif self.method == "random" or self.evidence.usable.sum() < _LEAST_USABLE:
            point = rng.random(task.inputs)
        elif self.method == "improved":
            point = robust.propose(self.evidence.model(), rng, len(self) / self.budget)
        else:
            point = (paper.algorithm_one if self.method == "paper" else paper.conventional)(
                self.evidence.model(), rng
            )
        return task.design(point[: task.designs]), task.uncertain(point[task.designs :])

    def tell(self, x: Array, xi: Array, outputs: Array) -> None:
        """The objective and the constraints there. A NaN marks an evaluation that failed."""
        self.evidence.add(self.task.coordinates(x, xi), outputs)

    def recommend(self, rough: bool = False) -> Advice | None:
        """None if no design is known to be feasible. A `rough` answer has fewer ξ and fewer starts."""
        if self.evidence.usable.sum() < _LEAST_USABLE:
            return None
        rng, finer = self._rng(len(self), 2), 1 if rough else 4
        if self.method == "improved":
            # The kernels that guided the search have their doubts settled. New ones are a second opinion.
            x = robust.recommend(model := self.evidence.model(), rng, 1024 * finer, 2 if rough else 3)
            if x is None and not rough:
                x = robust.recommend(model := self.evidence.model(refit=True), rng, 1024 * finer, 3)
        else:
            x = paper.recommend(
                model := self.evidence.model(refit=not rough), rng, 128 * finer, 1 if rough else 2
            )
        if x is None:
            return None
        outlook = Outlook(model, 1024 * finer)
        belief, failing = outlook.belief(x), outlook.section.mean(x[None])[:, 0] > 0
        reliabilities = np.maximum(1 - failing @ outlook.rule.weights, 0)[: len(self.task.targets)]
        scale = model.scales[0]
        objective, error = model.level + scale * belief.mean[0, 0], scale * belief.std[0, 0]
        return Advice(self.task.design(x), float(objective), float(error), reliabilities)

    def _rng(self, *key: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=key))
