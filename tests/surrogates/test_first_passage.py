import numpy as np
import pytest
from sklearn.svm import SVC

from betaflow.surrogates.classifier import fit_sigmoid, step_probability, train_machine
from betaflow.surrogates.first_passage import failures_by_instant, first_passage
from snap_through.svm_curves import resampled_failures


def solver(x):
    factor = np.exp(0.9 - 0.3 * x[..., 0] - 0.1 * np.hypot(x[..., 1], 0.5) + 0.1 * np.sin(x[..., 2]))
    return np.where(x[..., 0] < -2.5, np.inf, factor)


def test_adaptive_estimate_matches_the_direct_count_within_its_budget():
    rng = np.random.default_rng(0)
    batches, calls = rng.normal(size=(8, 1000, 6, 3)), []
    found = first_passage(
        lambda x: calls.append(len(x)) or solver(x),
        lambda: batches,
        rng.uniform(-3, 3, (30, 3)),
        90,
        rng,
        batch=20,
    )
    direct = failures_by_instant(solver(batches) <= 1).sum(axis=0) / 8000
    np.testing.assert_allclose(found.pf, direct, rtol=0.02)
    assert found.band[0] <= direct[-1] <= found.band[1]
    assert sum(calls) <= 90


def test_histories_that_never_fail_give_zero():
    rng = np.random.default_rng(0)
    batches = rng.normal(size=(2, 100, 3, 3))
    assert (
        first_passage(lambda x: 50 * solver(x), lambda: batches, rng.uniform(-3, 3, (30, 3)), 50, rng).pf[-1]
        == 0
    )


@pytest.mark.parametrize("kernel", ["rbf", "linear"])
def test_stored_machine_scores_as_scikit_learn(kernel):
    x = np.random.default_rng(0).uniform(-3, 3, (200, 3))
    machine, _ = train_machine(x, solver(x) <= 1.5, kernel, 1.0, 5)
    expected = SVC(kernel=kernel).fit(x, solver(x) <= 1.5).decision_function(x / 2)
    np.testing.assert_allclose(machine.score(x / 2), expected, atol=1e-4)


def test_class_probabilities():
    rng = np.random.default_rng(0)
    scores = rng.normal(size=20_000)
    failed = rng.random(20_000) < 1 / (1 + np.exp(-2 * scores + 1))
    assert fit_sigmoid(scores, failed) == pytest.approx((-2, 1), abs=0.08)
    assert list(step_probability(np.array([-2, 0, 2]), -1, 1, 0.3)) == [0, 0.3, 1]


def test_bootstrap_equals_a_draw_at_each_instant():
    rng = np.random.default_rng(0)
    probability = rng.uniform(0, 0.2, (300, 5))
    ours = resampled_failures(probability, 2000, rng)
    plain = failures_by_instant(rng.random((2000, 300, 5)) < probability)
    np.testing.assert_allclose(ours.mean(axis=0), plain.mean(axis=0), rtol=0.02)
    np.testing.assert_allclose(ours.std(axis=0), plain.std(axis=0), rtol=0.08)
