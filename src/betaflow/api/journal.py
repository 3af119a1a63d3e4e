"""Evaluations that outlive a run: a header, then a line of JSON for each. The file is only ever appended to."""

import json
import os
from collections.abc import Mapping
from importlib.metadata import version
from itertools import count
from pathlib import Path
from typing import Any

from betaflow.errors import InputError

FORMAT_VERSION = 1


def read_journal(path: Path) -> tuple[Any, list[dict[str, Any]]]:
    """The problem and its evaluations. A line that a kill or a full disk cut short is passed over."""
    entries = []
    for number, line in enumerate(path.read_bytes().splitlines(), start=1):
        try:
            entries.append(json.loads(line))
        except ValueError:
            if line.strip(b"\0 ")[:1] not in (b"", b"{"):
                raise InputError(
                    f"{path}, line {number}: this is no betaflow journal, or it is damaged"
                ) from None
    if not entries:
        return None, []
    header, *evaluations = entries
    if not isinstance(header, dict) or "betaflow_journal" not in header:
        raise InputError(f"{path} is no betaflow journal")
    if header["betaflow_journal"] > FORMAT_VERSION:
        raise InputError(f"{path} has format {header['betaflow_journal']}. Upgrade betaflow to read it.")
    return header["problem"], evaluations


class Journal:
    """Of one problem, described by plain data. The journal of another is refused, and left as it is."""

    def __init__(self, path: Path, problem: Mapping[str, Any]) -> None:
        self.path, problem = path, json.loads(json.dumps(problem))
        recorded, self.evaluations = read_journal(path) if path.exists() else (None, [])
        if recorded is None:
            path.parent.mkdir(parents=True, exist_ok=True)
            self.append(
                {
                    "betaflow_journal": FORMAT_VERSION,
                    "package_version": version("betaflow"),
                    "problem": problem,
                }
            )
        elif changed := sorted(key for key in {*problem, *recorded} if problem.get(key) != recorded.get(key)):
            raise InputError(
                f"{path} is the journal of a problem with other {', '.join(changed)}. Name a new file."
            )

    def append(self, entry: Mapping[str, Any]) -> None:
        """Returns once the line is on the disk. It starts with its own line break, so a cut line spoils no other."""
        with self.path.open("a", encoding="utf-8") as file:
            file.write("\n" * (file.tell() > 0) + json.dumps(entry, allow_nan=False))
            file.flush()
            os.fsync(file.fileno())


def journal_in(folder: Path, problem: Mapping[str, Any]) -> Journal:
    """The folder's journal of this problem, or a new one beside the others."""
    for path in sorted(folder.glob("journal_*.jsonl")):
        if read_journal(path)[0] == json.loads(json.dumps(problem)):
            return Journal(path, problem)
    return Journal(
        next(path for n in count(1) if not (path := folder / f"journal_{n}.jsonl").exists()), problem
    )
