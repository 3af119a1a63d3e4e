"""The cells of a user's table file, before any meaning is given to them."""

import csv
import io
from pathlib import Path

import pandas as pd

from betaflow.errors import InputError


def read_cells(path: Path) -> tuple[list[str], pd.DataFrame]:
    """The header, and the rows beneath it indexed by their row number in the file."""
    if path.suffix.lower() == ".parquet":
        try:
            frame = pd.read_parquet(path)
        except (OSError, ValueError) as error:
            raise InputError(f"{path} cannot be read as Parquet: {error}") from None
        return [str(name) for name in frame.columns], frame.set_axis(range(1, len(frame) + 1))

    try:
        text = path.read_bytes().decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as CSV UTF-8.") from None
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter="\t" if path.suffix.lower() == ".tsv" else ","
    )
    rows = {number: row for number, row in enumerate(reader, start=1) if any(cell.strip() for cell in row)}
    if not rows:
        raise InputError(f"{path} is empty")
    header = rows.pop(min(rows))
    for number, row in rows.items():
        if len(row) != len(header):
            raise InputError(f"{path}, row {number}: {len(row)} cells under a header of {len(header)}")
    return header, pd.DataFrame(
        list(rows.values()), index=list(rows), columns=range(len(header)), dtype=object
    )
