"""A user's table of cases: checked on the way in, and kept whole beside the answers."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import compress
from pathlib import Path
from typing import Any

import pandas as pd

from betaflow.errors import InputError
from betaflow.pipeline.cells import read_cells
from betaflow.pipeline.step import Step

_LISTED_PROBLEMS = 10
_UNIT_SUFFIX = re.compile(r"^(.+?)\s*[(\[](.*)[)\]]$")


@dataclass(frozen=True)
class Number:
    """A column of finite numbers. `default` stands in if the table lacks the column."""

    default: float | None = None
    unit: str = ""
    above: float = -math.inf
    at_least: float = -math.inf
    at_most: float = math.inf

    def parse(self, cell: str) -> float:
        try:
            value = float(cell)
        except ValueError:
            raise ValueError(f"'{cell}' is not a number") from None
        if not math.isfinite(value):
            raise ValueError(f"'{cell}' is not a finite number")
        if value <= self.above:
            raise ValueError(f"{cell} must be above {self.above:g}")
        if value < self.at_least:
            raise ValueError(f"{cell} must be at least {self.at_least:g}")
        if value > self.at_most:
            raise ValueError(f"{cell} must be at most {self.at_most:g}")
        return value


@dataclass(frozen=True)
class Choice:
    """A column of categories, in any letter case."""

    options: tuple[str, ...]
    default: str | None = None
    unit: str = ""

    def parse(self, cell: str) -> str:
        for option in self.options:
            if _plain(option) == _plain(cell):
                return option
        raise ValueError(f"'{cell}' must be one of {', '.join(self.options)}")


Columns = Mapping[str, Number | Choice]


def read_cases(path: Path, columns: Columns, say: Callable[[str], None] = print) -> pd.DataFrame:
    """The table, indexed by row number, with `columns` parsed and every other column kept."""
    header, cells = read_cells(path)
    if cells.empty:
        raise InputError(f"{path} has no rows beneath its header")
    cells.columns = _column_names(path, header, columns)
    table, problems = {}, []
    for name, column in cells.items():
        if name not in columns:
            table[name] = _kept(column)
            continue
        values = []
        for row, cell in column.items():
            text = "" if pd.isna(cell) else str(cell).strip()
            try:
                if not text:
                    raise ValueError("the value is missing")
                values.append(columns[name].parse(text))
            except ValueError as error:
                problems.append((row, f"{path}, row {row}, column '{name}': {error}"))
        table[name] = values
    if problems:
        listed = [message for _, message in sorted(problems)[:_LISTED_PROBLEMS]]
        unlisted = len(problems) - len(listed)
        raise InputError("\n".join(listed + [f"and {unlisted} more"] * (unlisted > 0)))
    for name, expected in columns.items():
        if name not in table:
            say(f"{path} has no column '{name}', so every row takes {expected.default} from the config")
            table[name] = expected.default
    return pd.DataFrame(table, index=cells.index)


def warnings_of(step: Step, cases: pd.DataFrame, doubts: Mapping[str, Any]) -> list[str]:
    """Each row's warning, from the flags of each doubt. The log names the rows too."""
    flags = pd.DataFrame(doubts, index=cases.index)
    for doubt, flagged in flags.items():
        if rows := list(map(str, cases.index[flagged])):
            listed = ", ".join(rows[:_LISTED_PROBLEMS] + ["…"] * (len(rows) > _LISTED_PROBLEMS))
            step.warn(f"{step.input('cases')}, row {listed}: {doubt}")
    return ["; ".join(compress(flags.columns, row)) for row in flags.to_numpy()]


def with_answers(cases: pd.DataFrame, answers: Mapping[str, Any]) -> pd.DataFrame:
    """The cases with the answers beside them. An input column of an answer's name gets `_input` added."""
    for name in answers:
        kept = name
        while kept in cases:
            kept += "_input"
        cases = cases.rename(columns={name: kept})
    return cases.assign(**answers)


def _plain(text: str) -> str:
    return re.sub(r"[\s_-]+", "", text).casefold()


def _column_names(path: Path, header: list[str], columns: Columns) -> list[str]:
    known = {_plain(name): name for name in columns}
    names = []
    for position, heading in enumerate(header, start=1):
        heading = heading.strip() or f"column_{position}"
        stem, unit = match.groups() if (match := _UNIT_SUFFIX.match(heading)) else (heading, None)
        name = known.get(_plain(stem))
        if name and unit is not None and _plain(unit) != _plain(columns[name].unit):
            wanted = f"in {columns[name].unit}" if columns[name].unit else "without a unit"
            raise InputError(f"{path}, column '{heading}': give {name} {wanted}")
        if (name or heading) in names:
            raise InputError(f"{path}: column '{name or heading}' appears twice")
        names.append(name or heading)

    if not set(names) & set(columns):
        raise InputError(f"{path}: the header has none of the columns {', '.join(columns)}")
    others = {_plain(name): name for name in names if name not in columns}
    for name in (name for name in columns if name not in names):
        # A misspelt column must not give way to the config's value unnoticed.
        similar = get_close_matches(_plain(name), others, n=1, cutoff=0.7)
        similar += [plain for plain, other in others.items() if other.casefold().startswith(f"{name}_")]
        if similar:
            raise InputError(
                f"{path}: there is no column '{name}'. If '{others[similar[0]]}' is it, rename it."
            )
        if columns[name].default is None:
            raise InputError(f"{path}: there is no column '{name}'")
    return names


def _kept(column: pd.Series) -> pd.Series:
    """The user's own column: numbers if that loses nothing, such as the zeros of a part number, else text."""
    if not all(isinstance(cell, str) for cell in column):
        return column
    number = r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][-+]?\d{1,2})?|-?inf|"
    texts = column.astype(str)
    if texts.str.strip().str.fullmatch(number).all() and texts.str.strip().any():
        return pd.to_numeric(texts.str.strip().astype(object))
    return texts
