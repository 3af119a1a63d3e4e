"""Files that must stay in step."""

import tomllib
from importlib.metadata import version

import yaml
from packaging.requirements import Requirement

from betaflow.locations import workflow_root

ROOT = workflow_root()
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_environment_lists_the_same_dependencies():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    pip = [line for entry in conda if isinstance(entry, dict) for line in entry["pip"]]
    listed = {entry for entry in conda if isinstance(entry, str)} | set(pip)
    assert listed == {*PROJECT["dependencies"], "pip", "python" + PROJECT["requires-python"]}


def test_lock_pins_every_dependency_within_its_bounds():
    lines = (ROOT / "requirements-lock.txt").read_text().splitlines()
    assert not any("://" in line for line in lines)
    pins = [Requirement(line) for line in lines]
    for wanted in map(Requirement, PROJECT["dependencies"]):
        versions = [next(iter(pin.specifier)).version for pin in pins if pin.name == wanted.name]
        assert versions, wanted
        assert all(pinned in wanted.specifier for pinned in versions)


def test_citation_has_the_package_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == version("betaflow")
