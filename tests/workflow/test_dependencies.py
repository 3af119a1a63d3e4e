"""What a changed setting reruns in each study. Empty files stand for the results, so nothing is computed."""

import pytest

from project_copy import Project


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project.create(tmp_path_factory.mktemp("planned"))
    project.pretend_to_run()
    return project


def test_the_porosity_scatter_reruns_neither_the_grid_nor_its_surrogate(project):
    jobs = project.planned("fgp_beam", "--config", "fgp_beam={scatter: {porosity: 0.02}}")
    assert {"risk", "exact", "shortlist"} <= jobs
    assert not jobs & {"grid", "tuning", "surrogate", "diagnostics", "trusted", "curves"}


def test_a_study_runs_no_other(tmp_path):
    jobs = Project.create(tmp_path).planned("snap_through")
    assert "training" in jobs
    assert not any(job.startswith(("fgp_beam", "tapered_beam")) for job in jobs)


def test_the_horizon_reruns_no_calibration_and_no_training(project):
    jobs = project.planned("snap_through", "--config", "snap_through={horizon: 20}")
    assert {"direct", "svm_curves", "adaptive"} <= jobs
    assert not jobs & {"load_record", "features", "calibration", "training", "classifier"}
