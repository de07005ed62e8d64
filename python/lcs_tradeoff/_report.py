"""The file of a report, and the call as that shows it."""

from __future__ import annotations

import errno
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._inputs import Side

_MOST_PATHS = 5


def describe(function: str, keywords: Mapping[str, Any], sides: list[Side]) -> str:
    """The call, with the names of its files in place of its inputs."""
    inputs = [
        " ".join([*one.paths[:_MOST_PATHS], *["..."] * (len(one.paths) > _MOST_PATHS)]) or "..."
        for one in sides
    ]
    given = [f"{name}={value!r}" for name, value in keywords.items() if value is not False]
    text = f"lcs_tradeoff.{function}({', '.join(inputs + given)})"
    return text.encode(errors="backslashreplace").decode()


def check_report(path: Path, sides: list[Side]) -> None:
    """Refuses a bad path before the search."""
    if path.suffix.lower() != ".html":
        raise ValueError(f"{path}: the name of a report must end in .html")
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path.parent))
    inputs = (Path(name).resolve() for one in sides for name in one.paths)
    if path.exists() and any(map(path.resolve().is_relative_to, inputs)):
        raise ValueError(f"{path}: cannot write the report: it is one of the inputs")


def write_report(path: Path, page: str) -> None:
    """The file gets its name only when it is complete."""
    draft = path.with_name(f".lcs-{os.getpid()}-{id(page)}.partial")
    try:
        draft.write_bytes(page.encode())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
