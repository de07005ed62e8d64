"""The kinds of table, behind the few steps that searching and cleaning need."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping
from itertools import groupby
from typing import Any

_TELLING_ROWS = 100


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

    def first_values(self, name: str) -> list[Any]:
        """Enough of them to tell what the column is like."""
        return list(self.column(name).head(_TELLING_ROWS).to_list())

    def cells(self, name: str) -> list[Any]:
        """All values, in a form from which `cleaned` makes the very same column."""
        return self.values(name)

    @abstractmethod
    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        """A table of this kind, with these ``columns`` replaced and only the ``kept`` rows."""


def _untimed(kind: Any) -> Any:
    """An Arrow type with integers for its times, since Python's have no nanoseconds."""
    import pyarrow as pa

    def inner(field: Any) -> Any:
        return field.with_type(_untimed(field.type))

    if pa.types.is_struct(kind):
        return pa.struct(map(inner, kind))
    if pa.types.is_map(kind):
        return pa.map_(inner(kind.key_field), inner(kind.item_field), kind.keys_sorted)
    if pa.types.is_large_list(kind):
        return pa.large_list(inner(kind.value_field))
    if pa.types.is_list(kind) or pa.types.is_fixed_size_list(kind):
        return pa.list_(inner(kind.value_field), getattr(kind, "list_size", -1))
    return pa.int64() if getattr(kind, "unit", None) == "ns" else kind


def _arrow_cells(column: Any) -> list[Any]:
    chunks, kind = getattr(column, "chunks", [column]), _untimed(column.type)
    views = chunks if kind == column.type else [chunk.view(kind) for chunk in chunks]
    return [cell for view in views for cell in view.to_pylist()]


def _arrow_column(cells: list[Any], kind: Any) -> Any:
    import pyarrow as pa

    column = pa.array(cells, _untimed(kind))
    if column.type == kind:
        return column
    if isinstance(column, pa.ChunkedArray):
        return pa.chunked_array([chunk.view(kind) for chunk in column.chunks], kind)
    return column.view(kind)


class _Pandas(Frame):
    def cells(self, name: str) -> list[Any]:
        column = self.column(name)
        is_arrow = hasattr(column.dtype, "pyarrow_dtype")
        return _arrow_cells(column.array.__arrow_array__()) if is_arrow else self.values(name)

    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        import numpy as np
        import pandas as pd

        table = self.table.copy(deep=False)
        for name, values in columns.items():
            # What is left of a text is not among the old categories.
            dtype = "category" if table[name].dtype == "category" else table[name].dtype
            kind = getattr(dtype, "pyarrow_dtype", None)
            cells = values if kind is None else _arrow_column(values, kind)
            table[name] = pd.Series(cells, index=table.index, dtype=dtype)
        return table.loc[np.array(kept, bool)].copy()


class _Polars(Frame):
    def _untimed(self, dtype: Any) -> Any:
        import polars as pl

        if dtype == pl.Struct:
            return pl.Struct({field.name: self._untimed(field.dtype) for field in dtype.fields})
        if dtype == pl.List:
            return pl.List(self._untimed(dtype.inner))
        if dtype == pl.Array:
            return pl.Array(self._untimed(dtype.inner), dtype.size)
        return pl.Int64 if dtype in (pl.Datetime, pl.Duration, pl.Time) else dtype

    def cells(self, name: str) -> list[Any]:
        column = self.column(name)
        return list(column.cast(self._untimed(column.dtype)).to_list())

    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        import polars as pl

        table = self.table
        for name, values in columns.items():
            dtype = pl.Categorical if table[name].dtype == pl.Enum else table[name].dtype
            table = table.with_columns(pl.Series(name, values, self._untimed(dtype)).cast(dtype))
        return table.filter(pl.Series(kept, dtype=pl.Boolean))


class _Arrow(Frame):
    def names(self) -> list[Any]:
        return list(self.table.column_names)

    def values(self, name: str) -> list[Any]:
        return list(self.column(name).to_pylist())

    def first_values(self, name: str) -> list[Any]:
        return _arrow_cells(self.column(name)[:_TELLING_ROWS])

    def cells(self, name: str) -> list[Any]:
        return _arrow_cells(self.column(name))

    def cleaned(self, columns: Mapping[str, list[Any]], kept: list[bool]) -> Any:
        import pyarrow as pa

        table = self.table
        for name, values in columns.items():
            index, field = table.schema.get_field_index(name), table.schema.field(name)
            table = table.set_column(index, field, _arrow_column(values, field.type))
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
