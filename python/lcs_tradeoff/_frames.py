"""The kinds of table, behind the few steps that searching and cleaning need."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping
from itertools import groupby
from typing import Any


class Frame(ABC):
    """A table of some library. No step changes it."""

    def __init__(self, table: Any) -> None:
        self.table = table

    def names(self) -> list[Any]:
        """Those of the columns."""
        return list(self.table.columns)

    def column(self, name: str) -> Any:
        """In the library's own form, which may be searched in place."""
        return self.table[name]

    def values(self, name: str) -> list[Any]:
        """As Python objects."""
        return list(self.column(name).to_list())

    @abstractmethod
    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        """A table of this kind, with these ``columns`` replaced and only the ``kept`` rows."""


class _Pandas(Frame):
    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        import numpy as np
        import pandas as pd

        table = self.table.copy(deep=False)
        for name, values in columns.items():
            # What is left of a text is not among the old categories.
            dtype = "category" if table[name].dtype == "category" else table[name].dtype
            table[name] = pd.Series(values, index=table.index, dtype=dtype)
        return table.loc[np.array(kept, bool)].copy()


class _Polars(Frame):
    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        import polars as pl

        table = self.table
        for name, values in columns.items():
            dtype = pl.Categorical if table[name].dtype == pl.Enum else table[name].dtype
            table = table.with_columns(pl.Series(name, values, dtype))
        return table.filter(pl.Series(kept, dtype=pl.Boolean))


class _Arrow(Frame):
    def names(self) -> list[Any]:
        return list(self.table.column_names)

    def values(self, name: str) -> list[Any]:
        return list(self.column(name).to_pylist())

    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        import pyarrow as pa

        table = self.table
        for name, values in columns.items():
            index, field = table.schema.get_field_index(name), table.schema.field(name)
            table = table.set_column(index, field, pa.array(values, field.type))
        try:
            return table.filter(pa.array(kept, pa.bool_()))
        except pa.ArrowNotImplementedError:
            # It cannot filter views, such as those of Polars.
            runs = [
                list(run) for stays, run in groupby(range(len(kept)), kept.__getitem__) if stays
            ]
            slices = [table[:0], *(table.slice(run[0], len(run)) for run in runs)]
            return (pa.concat_tables if isinstance(table, pa.Table) else pa.concat_batches)(slices)


class _Dataset(_Arrow):
    """Only indexing honours a selection; ``data`` is the whole stored table."""

    def column(self, name: str) -> Any:
        return self.table.with_format("arrow", columns=[name])[:][name]

    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        from datasets import Dataset

        old = self.table
        if not columns:
            return old.select([row for row, stays in enumerate(kept) if stays], keep_in_memory=True)
        table = _Arrow(old.with_format("arrow")[:]).cleaned(columns, kept)
        form = dict(old.format)
        new = Dataset(table, info=old.info.copy(), split=old.split)
        return new.with_format(**form.pop("format_kwargs"), **form)


_KINDS: list[tuple[str, str, type[Frame] | str]] = [
    ("pandas", "DataFrame", _Pandas),
    ("polars", "DataFrame", _Polars),
    ("pyarrow", "Table", _Arrow),
    ("pyarrow", "RecordBatch", _Arrow),
    ("datasets", "Dataset", _Dataset),
    ("polars", "LazyFrame", "call its collect()"),
    ("datasets", "DatasetDict", 'pass one of its splits, such as ["train"]'),
    ("datasets", "IterableDataset", "load it without streaming"),
]


def frame_of(name: str, value: Any) -> Frame | None:
    """The argument ``name`` as a table, if it is one. No library is imported to tell."""
    for module, kind, frame in _KINDS:
        if isinstance(value, getattr(sys.modules.get(module), kind, ())):
            if isinstance(frame, str):
                raise TypeError(f"{name} cannot be a {kind}; {frame}")
            return frame(value)
    return None
