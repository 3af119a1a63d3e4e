"""One job: what its script is given, and the command that runs it.

    python -m betaflow.pipeline.step scripts/<study>/<name>.py '<job as JSON>'

A script defines `main(step)`. Its outputs are written under temporary names and renamed once it returns.
"""

import base64
import importlib
import json
import shutil
import sys
import time
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sized
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from betaflow.errors import InputError, explained
from betaflow.pipeline.storage import read_result, write_result

T = TypeVar("T")
_PROGRESS_SECONDS = 5.0


class Settings(dict[str, Any]):
    """The settings that a rule declared, read as attributes. No other can be reached."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"the rule does not declare the setting '{name}'")
        return self[name]


@dataclass(frozen=True)
class Step:
    name: str
    settings: Settings
    wildcards: Mapping[str, str]
    inputs: Mapping[str, list[Path]]
    outputs: Mapping[str, list[Path]]

    def input(self, name: str) -> Path:
        (path,) = self.inputs[name]
        return path

    def output(self, name: str) -> Path:
        (path,) = self.outputs[name]
        return path

    def read(self, name: str) -> pd.DataFrame:
        """The named input; several files are stacked."""
        frames = [read_result(path) for path in self.inputs[name]]
        return frames[0] if len(frames) == 1 else pd.concat(frames, ignore_index=True)

    def write(self, name: str, table: Any, units: Mapping[str, str] | None = None) -> None:
        """Store anything that makes a data frame as the named output."""
        write_result(self.output(name), pd.DataFrame(table), self.settings, units or {})

    def rng(self, *labels: object) -> np.random.Generator:
        """A random stream fixed by the seed, the script and the labels, whatever else is running."""
        return self.shared_rng(self.name, *labels)

    def shared_rng(self, *labels: object) -> np.random.Generator:
        """A random stream that is the same in every script which gives these labels."""
        key = [zlib.crc32(str(label).encode()) for label in labels]
        return np.random.default_rng(np.random.SeedSequence(self.settings.seed, spawn_key=key))

    def say(self, message: str) -> None:
        """Write to the log and the console."""
        print(f"[{' '.join([self.name, *self.wildcards.values()])}] {message}", flush=True)

    def warn(self, message: str) -> None:
        self.say(f"Warning: {message}")

    def progress(self, items: Iterable[T], what: str) -> Iterator[T]:
        """Yield the items, and report every few seconds how many are done."""
        total = f" of {len(items)}" if isinstance(items, Sized) else ""
        reported = time.monotonic()
        for done, item in enumerate(items, start=1):
            yield item
            if time.monotonic() - reported > _PROGRESS_SECONDS:
                self.say(f"{done}{total} {what}")
                reported = time.monotonic()


def _partial(path: Path) -> Path:
    return path.with_name(f".partial.{path.name}")


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    path.unlink(missing_ok=True)


def run_job(script: Path, job: Mapping[str, Any]) -> None:
    finals = {name: [Path(path) for path in paths] for name, paths in job["outputs"].items()}
    files = [path for paths in finals.values() for path in paths]
    step = Step(
        name=f"{script.parent.name}/{script.stem}",
        settings=job["settings"],
        wildcards=job["wildcards"],
        inputs={name: [Path(path) for path in paths] for name, paths in job["inputs"].items()},
        outputs={name: [_partial(path) for path in paths] for name, paths in finals.items()},
    )
    sys.path.insert(0, str(script.parents[1]))
    started = time.monotonic()
    try:
        for path in files:
            _remove(_partial(path))  # of a job that was killed
        with explained(f"in {files[0].parent}"):
            importlib.import_module(f"{script.parent.name}.{script.stem}").main(step)
        if missing := [str(path) for path in files if not _partial(path).exists()]:
            raise RuntimeError(f"{step.name} did not write {', '.join(missing)}")
        for path in files:
            _partial(path).replace(path)
    finally:
        for path in files:
            _remove(_partial(path))
    step.say(f"done in {time.monotonic() - started:.1f} s")


if __name__ == "__main__":
    try:
        text = sys.argv[2] if sys.argv[2].startswith("{") else zlib.decompress(base64.b64decode(sys.argv[2]))
        run_job(Path(sys.argv[1]), json.loads(text, object_hook=Settings))
    except InputError as error:
        sys.exit(f"Error: {error}")
