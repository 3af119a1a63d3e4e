"""The `betaflow` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from betaflow.locations import workflow_root


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """Snakemake on the packaged workflow. A later `--cores` among the arguments overrides ours."""
    snakefile = str(workflow_root() / "Snakefile")
    return [sys.executable, "-m", "snakemake", "--cores", "all", "--snakefile", snakefile, *arguments]


def main(argv: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="betaflow", description="Structural reliability studies.")
    parser.add_argument("--version", action="version", version=f"betaflow {version('betaflow')}")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("run", help="run the workflow in this folder; further arguments go to Snakemake")
    # Everything after the command is Snakemake's, `--help` included.
    parser.parse_args(arguments[:1])
    os.execv(sys.executable, snakemake_command(arguments[1:]))
