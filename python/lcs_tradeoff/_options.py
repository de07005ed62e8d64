"""Translates between Python's keywords and the flags of the ``lcs`` command.

The native module parses the command's own flags, so the two cannot drift apart. A keyword such as
``mask_runs=16`` goes in as ``--mask-runs=16``, and a flag in a message comes back as the keyword.
"""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any, Literal, TypedDict

from . import _native


class Options(TypedDict, total=False):
    """The keywords of every search. All but ``progress`` are flags of the ``lcs`` command."""

    memory: int | str | None
    threads: int | None
    seed: int | None
    progress: bool
    format: str | None
    strand: Literal["forward", "reverse", "both"] | None
    alphabet: Literal["auto", "dna", "protein"] | None
    match_ambiguous: bool
    ignore_ambiguous: bool
    ignore_gaps: bool
    mask_lowercase: bool
    field: str | None
    field_a: str | None
    field_b: str | None
    id_field: str | None
    id_field_a: str | None
    id_field_b: str | None
    encoding: str | None
    ignore_case: bool
    ignore_space: bool
    normalize: bool
    separator: int | Iterable[int] | None
    mask_runs: int | None
    max_expanded: int | str | None
    temp_dir: str | os.PathLike[str] | None


@cache
def _takes_value() -> dict[str, bool]:
    return {name.replace("-", "_"): takes_value for name, takes_value in _native.flags()}


def words(options: Mapping[str, Any], own: Mapping[str, Any]) -> tuple[str, ...]:
    """The flags for the ``options`` of every search, and for the keywords of one function."""
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    given = {**options, **own, "progress": None}
    return tuple(
        word for name, value in given.items() if value is not None for word in _words(name, value)
    )


def _words(name: str, value: Any) -> Iterator[str]:
    flag = "--" + name.replace("_", "-")
    if not _takes_value()[name]:
        if value not in (True, False):
            raise TypeError(f"{name} must be True or False")
        if value:
            yield flag
        return
    is_several = name == "separator" and isinstance(value, Iterable) and not isinstance(value, str)
    for one in value if is_several else [value]:
        if isinstance(one, str | os.PathLike):
            yield f"{flag}={os.fsdecode(one)}"
        elif hasattr(one, "__float__") and not isinstance(one, bool):
            yield f"{flag}={one}"
        else:
            raise TypeError(f"{name} cannot be {type(one).__name__}")


@lru_cache(maxsize=64)
def settings(flags: tuple[str, ...]) -> _native.Settings:
    """Parsing takes longer than a small search, so recent results are kept."""
    return _native.Settings(flags)


def reworded(message: str) -> str:
    """Name keywords in place of flags."""

    def keyword(found: re.Match[str]) -> str:
        name, rest = found[1].replace("-", "_"), found[2] or ""
        if name not in _takes_value():
            return found[0]
        if name in ("format", "alphabet", "strand") and rest.strip() in _CHOICES:
            return f'{name}="{rest.strip()}"'
        return name if rest.startswith(" <") else name + rest

    return re.sub(r"(?<![\w/-])--([a-z][a-z-]*)( <\w+>| \w+)?", keyword, message)


_CHOICES = {
    *("auto", "bytes", "text", "fasta", "fastq", "genbank", "jsonl", "parquet", "npy", "u16"),
    *("u32", "dna", "protein", "forward", "reverse", "both"),
}


@contextmanager
def usual_errors() -> Iterator[None]:
    """Reword the native module's errors, and give an ``OSError`` its number and subclass."""
    try:
        yield
    except (ValueError, MemoryError, OSError) as error:
        if type(error) not in (ValueError, MemoryError, OSError):
            raise
        message = reworded(str(error))
        codes = [code for code in errno.errorcode if f": {os.strerror(code)}" in message]
        if isinstance(error, OSError) and codes:
            raise OSError(max(codes, key=lambda code: len(os.strerror(code))), message) from None
        raise type(error)(message) from None
