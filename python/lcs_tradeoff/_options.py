"""The keywords that every search takes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict


class Options(TypedDict, total=False):
    """The keywords of every search. All but ``progress`` are flags of the ``lcs`` command."""

    memory: int | str | None
    cache: int | str | None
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
    include: str | Iterable[str] | None
    exclude: str | Iterable[str] | None
    max_expanded: int | str | None
    temp_dir: str | os.PathLike[str] | None


def keywords(options: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """The ``options`` of every search and the keywords of one function, for the native module."""
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    given = {name: value for name, value in {**options, **own}.items() if value is not None}
    for name in given.keys() & {"separator", "include", "exclude"}:
        if isinstance(given[name], Iterable) and not isinstance(given[name], str):
            given[name] = list(given[name])
    return given
