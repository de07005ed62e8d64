"""The keywords that every search takes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

_FIELDS = ("field", "field_a", "field_b")


class Options(TypedDict, total=False):
    """The keywords of every search. All but two are flags of the ``lcs`` command.

    ``progress`` shows a bar, and ``details`` adds the file, ID and text to each row of the result.
    """

    memory: int | str | None
    cache: int | str | None
    threads: int | None
    seed: int | None
    progress: bool
    details: bool
    format: str | None
    strand: Literal["forward", "reverse", "both"] | None
    alphabet: Literal["auto", "dna", "protein"] | None
    match_ambiguous: bool
    ignore_ambiguous: bool
    ignore_gaps: bool
    mask_lowercase: bool
    field: str | Iterable[str] | None
    field_a: str | Iterable[str] | None
    field_b: str | Iterable[str] | None
    id_field: str | None
    id_field_a: str | None
    id_field_b: str | None
    skip_bad_rows: bool
    encoding: str | None
    ignore_case: bool
    ignore_space: bool
    normalize: bool
    unit: Literal["symbol", "word"] | None
    punctuation: Literal["space", "delete", "keep"] | None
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
    for name in given.keys() & {"separator", "include", "exclude", *_FIELDS}:
        if isinstance(given[name], Iterable) and not isinstance(given[name], str):
            given[name] = list(given[name])
        if name in _FIELDS and given[name] == []:
            raise ValueError(f"{name} must name at least one field")
    return given
