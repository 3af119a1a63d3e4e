"""The ledger's verdicts."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from betaflow.errors import InputError

REPRODUCED, DIFFERS, NOT_COMPARABLE = VERDICTS = ("reproduced", "differs", "not comparable")


def read_verdicts(ledger: Path) -> list[str]:
    """Without pandas, which is slow to import."""
    try:
        return pq.ParquetFile(ledger).read(["verdict"])["verdict"].to_pylist()
    except (pa.ArrowException, OSError):
        raise InputError(f"{ledger} is missing or damaged. Delete it, and run again to rebuild it.") from None
