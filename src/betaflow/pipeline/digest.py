"""A digest of what a script does: its syntax tree, and those of the project's modules that it imports.

Comments, docstrings and layout leave the digest unchanged, so editing them reruns nothing.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from betaflow.errors import InputError
from betaflow.locations import PACKAGE

_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def code_digest(*sources: Path) -> str:
    """Digest of the sources and all that they import, directly or not, from betaflow or relatively."""
    digests: dict[Path, str] = {}
    pending = list(sources)
    while pending:
        path = pending.pop()
        if path not in digests:
            digests[path], imported = _read_module(path)
            pending.extend(imported)
    return text_digest(*sorted(digests.values()))


def text_digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


@cache
def _read_module(path: Path) -> tuple[str, list[Path]]:
    try:
        tree = ast.parse(path.read_bytes())
    except SyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}") from None
    imported: list[Path] = []
    for node in _statements(tree):
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node, clean=False) is not None:
            del node.body[0]
        elif isinstance(node, ast.Import | ast.ImportFrom):
            imported.extend(_imported_files(node, path))
    return text_digest(ast.dump(tree)), imported


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, without descending into expressions."""
    yield node
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, block, ()):
            yield from _statements(child)


def _imported_files(node: ast.Import | ast.ImportFrom, importer: Path) -> Iterator[Path]:
    relative = isinstance(node, ast.ImportFrom) and node.level
    parent = node.module.split(".") if isinstance(node, ast.ImportFrom) and node.module else []
    for alias in node.names:
        parts = parent + alias.name.split(".")
        if not relative and parts[0] != PACKAGE.name:
            continue
        place = importer.parents[relative - 1] if relative else PACKAGE.parent
        for part in parts:
            place /= part
            yield from (file for file in (place / "__init__.py", place.with_suffix(".py")) if file.is_file())
