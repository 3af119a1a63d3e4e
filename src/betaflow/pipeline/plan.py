"""What the rules are written with: paths, parameters and resources. Imports nothing heavy."""

import json
import shlex
import sys
from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from betaflow.config.load import lookup, read_yaml
from betaflow.config.schema import STUDIES
from betaflow.locations import PACKAGE
from betaflow.pipeline.digest import code_digest, file_digest, text_digest

# The console shows what the log holds. Snakemake's `pipefail` keeps the job's exit status.
RUN_STEP = "{params.command} 2>&1 | tee {log:q} >&2"

FORMATS = {"figures": ("png", "pdf"), "tables": ("csv", "md", "tex")}
_RUNNER = PACKAGE / "pipeline" / "step.py"
# glibc would hand each large temporary array back to the system, and fault its pages in again for the next.
_ALLOCATOR = (f"MALLOC_MMAP_THRESHOLD_={2**25}", f"MALLOC_TRIM_THRESHOLD_={2**27}")

Values = Mapping[str, Any]


def canonical(value: Any) -> str:
    """One text for equal data, whatever the order of its keys."""
    return json.dumps(value, sort_keys=True, ensure_ascii=False)


def needs(memory: int = 400, minutes: int = 2) -> dict[str, Any]:
    """A job's resources: memory in MB and run time."""
    return {"mem_mb": memory, "runtime": minutes}


def _named_paths(files: Any) -> dict[str, list[str]]:
    return {name: [paths] if isinstance(paths, str) else list(paths) for name, paths in files.items()}


class Plan:
    """The rules of one folder of scripts/, which write to the folder of that name in the results."""

    def __init__(self, root: Path, config: Values, name: str) -> None:
        self.root, self.config, self.name = root, config, name
        self.results = Path(config["results"])
        self._ingredients: list[str] = []

    def data(self, name: str) -> str:
        return str(self.results / self.name / f"{name}.parquet")

    def log(self, job: str) -> str:
        return str(self.results / "logs" / self.name / f"{job}.log")

    def benchmark(self, job: str) -> str:
        return str(self.results / "benchmarks" / self.name / f"{job}.tsv")

    def step(self, script: str, *keys: str, given: Callable[[Any], Values] | None = None) -> dict[str, Any]:
        """The `params` of a rule that runs `script` with these keys of the study's section, or `seed`.

        `given` adds settings that depend on the job's wildcards. Snakemake reruns the job when `settings`
        or `code` changes. It does not track `command`, as that takes `input`.
        """
        path = self.root.resolve() / "scripts" / self.name / f"{script}.py"
        declared = self._select(keys)
        code = code_digest(path, _RUNNER)
        self._ingredients.append(code)

        def settings(wildcards: Any) -> dict[str, Any]:
            return {**declared, **(given(wildcards) if given else {})}

        def command(wildcards: Any, input: Any, output: Any) -> str:
            job = {
                "settings": settings(wildcards),
                "wildcards": dict(wildcards.items()),
                "inputs": _named_paths(input),
                "outputs": _named_paths(output),
            }
            runner = ["env", *_ALLOCATOR, sys.executable, "-P", "-m", "betaflow.pipeline.step"]
            return shlex.join([*runner, str(path), canonical(job)])

        return {
            "settings": lambda wildcards: canonical(settings(wildcards)),
            "code": code,
            "command": command,
        }

    def _select(self, keys: tuple[str, ...]) -> dict[str, Any]:
        selected: dict[str, Any] = {}
        for key in keys:
            *parents, name = key.split(".")
            section = selected
            for parent in parents:
                section = section.setdefault(parent, {})
            section[name] = lookup(self.config, key if key == "seed" else f"{self.name}.{key}")
        return selected


class Study(Plan):
    """A study's rules, with the figures and tables that workflow/report/<study>.yaml lists."""

    def __init__(self, root: Path, config: Values, name: str) -> None:
        super().__init__(root, config, name)
        self.settings = config[name]
        self.report = read_yaml(root / "workflow" / "report" / f"{name}.yaml")
        self.claims = read_yaml(root / "workflow" / "claims" / f"{name}.yaml")

    def table(self, key: str) -> str:
        """The user's file that a key names, as a rule's input."""
        return self.file(lookup(self.settings, key))

    def file(self, path: str) -> str:
        self._ingredients.append(file_digest(Path(path)))
        return path

    def add_exhibits(self, name: str, unwanted: Container[str] = (), **links: list[str]) -> None:
        """Add the report's exhibits under `each` for one problem, with further `links` to files by subject.

        `numbers` are those of the paper's figures or tables that an exhibit stands for, by problem.
        """
        for kind, stem, word in (("figures", "fig", "Figure"), ("tables", "table", "Table")):
            for subject, each in self.report["each"][kind].items():
                numbers = each.get("numbers", {}).get(name)
                if subject in unwanted or (each.get("only_numbered") and not numbers):
                    continue
                label = f"{word}{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}: {name}" if numbers else name
                data = [f"{name}/{data}" for data in each["data"]]
                exhibit = {"label": label, "data": data, "links": links.get(subject, []), "drawn_by": name}
                prefix = f"{stem}{numbers[0]:02d}" if numbers else "extra"
                self.report[kind][f"{prefix}_{name}_{subject}"] = {**each, **exhibit, "subject": subject}

    def exhibits(self, kind: str, drawn_by: str | None = None) -> dict[str, list[str]]:
        """The files of the `figures` or `tables`: all, or those listed as drawn by one script."""
        folder = self.results / self.name / kind
        return {
            exhibit.get("subject", name) if drawn_by else name: [
                str(folder / f"{name}.{suffix}") for suffix in FORMATS[kind] + ("gif",) * exhibit.get("animated", 0)
            ]
            for name, exhibit in self.report[kind].items()
            if drawn_by is None or exhibit["drawn_by"] == drawn_by
        }

    def page_inputs(self) -> dict[str, list[str]]:
        """Every file that the study's part of the page shows or links to."""
        files: dict[str, list[str]] = defaultdict(list)
        for kind in FORMATS:
            for name, paths in self.exhibits(kind).items():
                files[kind] += paths
                exhibit = self.report[kind][name]
                files["data"] += [self.data(data) for data in exhibit["data"]]
                files["data"] += [str(self.results / self.name / link) for link in exhibit.get("links", [])]
        files["data"] = sorted(set(files["data"]))
        return {**files, "findings": [self.data("findings")], "claims": [self.data("claims")]}

    def summary(self) -> dict[str, str]:
        return {key: self.report[key] for key in ("title", "headline")}

    def ledger_settings(self) -> dict[str, Any]:
        return {"claims": self.claims, "study": self.settings}

    def page_settings(self, notes: Values) -> dict[str, Any]:
        """The text of the study's part of the page, and each parameter with its note."""
        parameters = []
        for key, note in sorted(notes.items()):
            if key == "seed" or key.startswith(f"{self.name}."):
                with suppress(KeyError):  # a default problem that is switched off
                    parameters.append({"key": key.removeprefix(f"{self.name}."), "value": lookup(self.config, key), **note})
        # Lists keep their order in canonical JSON, where mappings do not.
        exhibits = {kind: [{"name": k, **v} for k, v in self.report[kind].items()] for kind in FORMATS}
        return {**self.report, **exhibits, "parameters": parameters, "fingerprint": self.fingerprint()}

    def fingerprint(self) -> str:
        """Changes with any setting, code or input file of the study. Call it once its rules are read."""
        described = canonical([self.config["seed"], self.settings, self.report, self.claims])
        return text_digest(described, *self._ingredients)

    def section(self) -> Path:
        """The study's part of the page, which is made last."""
        return self.results / self.name / "section.html"

    def is_current(self) -> bool:
        """Whether the results on disk were made with the present settings, code and input files."""
        return self.section().is_file() and self.fingerprint().encode() in self.section().read_bytes()


def studies_on_page(studies: Mapping[str, Study], targets: Any) -> list[Study]:
    """The studies that this run asks for, or all if it names none, and any other that is current."""
    asked = set(targets) & set(STUDIES)
    everything = not asked or "all" in targets
    return [study for name, study in studies.items() if everything or name in asked or study.is_current()]
