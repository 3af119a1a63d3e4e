"""A block of runs of one method on one problem. Each run has its own random stream."""

from betaflow.optimize.bayes.optimiser import Search
from betaflow.pipeline.step import Step

from .problem import problem_of


def main(step: Step) -> None:
    name, method, first = step.wildcards["problem"], step.wildcards["method"], int(step.wildcards["first"])
    problem, schedule = problem_of(name, step.settings.problem), step.settings.schedule
    answers, evaluations = [], []
    for run in step.progress(range(first, first + step.settings.runs_per_job), "runs"):
        key, seed = {"problem": name, "method": method, "run": run}, int(step.rng(name, run).integers(2**63))
        search = Search(problem.task, method, schedule.budget, seed, schedule.initial)  # type: ignore[arg-type]
        scored = range(search.evidence.initial, schedule.budget, schedule.scored_every)
        while len(search) < schedule.budget:
            x, xi = search.ask()
            search.tell(x, xi, outputs := problem.simulator(x, xi))
            evaluations.append({**key, "x": x, "xi": xi, "outputs": outputs})
            if (final := len(search) == schedule.budget) or len(search) in scored:
                answers.append({**key, "evaluations": len(search), "x": search.best(rough=not final)})
    step.write("answers", answers)
    step.write("evaluations", evaluations)
