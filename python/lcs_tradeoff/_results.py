"""What the searches return. Positions count from 0 within a document, and ends are exclusive."""

from __future__ import annotations

import html
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, TypeVar, overload

from ._tables import Table


class Match(NamedTuple):
    """A substring, given by two places that hold it."""

    a_start: int
    b_start: int
    length: int
    a_document: int
    b_document: int
    a_end: int
    b_end: int
    reverse: bool
    """Whether one place holds the reverse complement of the other."""

    def __getattr__(self, name: str) -> Any:
        """The details: ``text``, and ``a_`` or ``b_`` with ``file``, ``id`` or ``field``."""
        raise _absent(self, name)


class Stretch(NamedTuple):
    """A union of windows of ``min_length`` symbols, each of which also occurs elsewhere."""

    document: int
    start: int
    end: int
    source_document: int
    """With ``source_start``, the earliest other place of its first window."""
    source_start: int
    reverse: bool

    def __getattr__(self, name: str) -> Any:
        """The details: ``text``, and ``file``, ``id`` and ``field``, also after ``source_``."""
        raise _absent(self, name)


class Holder(NamedTuple):
    """The first place at which one input holds a common substring."""

    input: int
    document: int
    start: int
    end: int
    reverse: bool

    def __getattr__(self, name: str) -> Any:
        """The details: ``text``, ``file``, ``id`` and ``field``."""
        raise _absent(self, name)


class Common(NamedTuple):
    """The longest substring that enough inputs hold."""

    length: int
    holders: list[Holder]


class Document(NamedTuple):
    """A file, or one of its records or rows."""

    file: Path
    number: int
    """Its place in that file."""
    id: str | None
    """Bytes that are not UTF-8 appear as lone surrogates, as they do in file names."""
    content: str | bytes | list[int] | dict[str | None, Any]
    """If a row may have several pieces, a dict of those by their fields."""


class Answer(NamedTuple):
    """What the native module has found. The ``bytes`` are arrays of 64-bit numbers."""

    columns: list[bytes]
    details: dict[str, list[Any]]
    lengths: bytes
    fractions: bytes
    judged: bytes
    """The fractions by which documents are dropped."""
    masks: bool
    longest: tuple[list[bytes], dict[str, list[Any]]]
    page: str


Load = Callable[[], tuple[Iterable[Any], str]] | Table


def _absent(row: object, name: str) -> AttributeError:
    last = name.rpartition("_")[2]
    hint = "; pass details=True to the search" if last in ("file", "id", "text") else ""
    hint = "; only rows that may have several pieces name them" if last == "field" else hint
    return AttributeError(f"{type(row).__name__!r} object has no attribute {name!r}{hint}")


class _Details:
    """Further attributes of a row, which leave it the tuple that it was."""

    def __repr__(self) -> str:
        details = "".join(f", {name}={value!r}" for name, value in vars(self).items())
        return f"{super().__repr__().removeprefix('_Detailed')[:-1]}{details})"


class _DetailedMatch(_Details, Match): ...


class _DetailedStretch(_Details, Stretch): ...


class _DetailedHolder(_Details, Holder): ...


_DETAILED: dict[type, Any] = {
    Match: _DetailedMatch,
    Stretch: _DetailedStretch,
    Holder: _DetailedHolder,
}


def detailed(rows: Iterable[Any], details: Mapping[str, list[Any]]) -> Iterator[Any]:
    """The ``rows``, each with its item of each list of ``details`` as an attribute."""

    def one(row: Any, *values: Any) -> Any:
        row = _DETAILED[type(row)]._make(row)
        vars(row).update(zip(details, values, strict=True))
        return row

    return map(one, rows, *details.values()) if details else iter(rows)


Row = TypeVar("Row", Match, Stretch)


class _Table(Sequence[Row]):
    """Rows that are kept as columns of 64-bit integers. The last one is ``reverse``."""

    _row: ClassVar[Any]

    def __init__(self, columns: list[bytes], details: Mapping[str, list[Any]]) -> None:
        self._columns = dict(zip(self._row._fields, columns, strict=True))
        self._details = details

    def _views(self) -> list[memoryview]:
        return [memoryview(column).cast("q") for column in self._columns.values()]

    def __len__(self) -> int:
        return len(self._columns["reverse"]) // 8

    def __iter__(self) -> Iterator[Row]:
        *numbers, reverse = self._views()
        return detailed(map(self._row, *numbers, map(bool, reverse)), self._details)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: Any) -> Any:
        *numbers, reverse = (view[index] for view in self._views())
        details = {name: values[index] for name, values in self._details.items()}
        if isinstance(index, slice):
            return list(detailed(map(self._row, *numbers, map(bool, reverse)), details))
        row = self._row(*numbers, bool(reverse))
        return next(detailed([row], {name: [value] for name, value in details.items()}))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Table):
            return self._columns == other._columns
        return list(self) == other if isinstance(other, list) else NotImplemented

    def __repr__(self) -> str:
        more = f" and {len(self) - 3} more" if len(self) > 3 else ""
        return f"<{type(self).__name__} {self[:3]}{more}>"

    def _arrays(self) -> dict[str, Any]:
        import numpy as np

        arrays = {name: np.frombuffer(column, np.int64) for name, column in self._columns.items()}
        return {**arrays, "reverse": arrays["reverse"].astype(bool)}

    def _detail_columns(self) -> dict[str, list[Any]]:
        """Tables hold a file as a ``str``."""
        return {
            name: [path and str(path) for path in values] if name.endswith("file") else values
            for name, values in self._details.items()
        }

    def to_numpy(self) -> Any:
        """A structured array with the fields of a row."""
        import numpy as np

        arrays = self._arrays()
        for name, values in self._detail_columns().items():
            arrays[name] = np.fromiter(values, object, len(values))
        table = np.empty(len(self), [(name, column.dtype) for name, column in arrays.items()])
        for name, column in arrays.items():
            table[name] = column
        return table

    def to_pandas(self) -> Any:
        """A ``pandas.DataFrame``."""
        import pandas as pd

        return pd.DataFrame({**self._arrays(), **self._detail_columns()})

    def to_arrow(self) -> Any:
        """A ``pyarrow.Table`` that shares the memory of this one."""
        import pyarrow as pa

        arrays = {
            name: pa.Array.from_buffers(pa.int64(), len(self), [None, pa.py_buffer(column)])
            for name, column in self._columns.items()
        }
        arrays["reverse"] = arrays["reverse"].cast(pa.bool_())
        return pa.table({**arrays, **self._detail_columns()})

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.to_arrow().__arrow_c_stream__(requested_schema)


class Matches(_Table[Match]):
    """A sequence of `Match`, which also goes to NumPy, pandas and Arrow."""

    _row = Match


class Passages(_Table[Stretch]):
    """The longest passage of some documents, each with the source of all of it."""

    _row = Stretch


class Stretches(_Table[Stretch]):
    """A sequence of `Stretch` in the order of the documents, which also goes to NumPy, pandas and
    Arrow."""

    _row = Stretch

    def __init__(self, answer: Answer, load: Load) -> None:
        """``load`` is a table, or gives the documents and the unit of their files, if any."""
        super().__init__(answer.columns, answer.details)
        self.lengths = array("q", answer.lengths)
        """The length of each document."""
        self.fractions = array("d", answer.fractions)
        """For each document, the fraction that lies in stretches. Text counts in characters,
        unless the unit is a word."""
        self.longest = Passages(*answer.longest)
        """With ``longest=True``, the longest passage of each document that one other holds."""
        self._judged, self._masks, self._load = answer.judged, answer.masks, load
        self._page = answer.page

    def to_html(self) -> str:
        """The report: one page with the totals, and the most covered documents."""
        return self._page

    def _repr_html_(self) -> str:
        """A frame keeps the page's style and script apart from the notebook's."""
        style = "width: 100%; height: 40rem; border: 0"
        page = html.escape(self._page)
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def kept(self, *, drop_above: float | None = None) -> list[bool]:
        """For each document, whether anything is left of it; or it is covered to ``drop_above`` at
        most. These are the ones that ``output`` keeps, so rows of files count in bytes of UTF-8.
        """
        fractions = array("d", self._judged)
        if drop_above is None:
            return [self._masks or fraction < 1 for fraction in fractions]
        if not 0 <= drop_above <= 1:
            raise ValueError("drop_above must be a fraction from 0 to 1")
        return [fraction <= drop_above for fraction in fractions]

    def cleaned(self, *, drop_above: float | None = None) -> Any:
        """A list of each document without its stretches, even if nothing is left of it.

        With ``drop_above``, the documents that are `kept`, whole. A table gives a table of its own
        kind, which always has just the rows that are `kept`.

        Files are read again, and in their sequences a stretch becomes N or X. For files that do not
        fit in memory, pass ``output`` to the search instead.
        """
        kept = self.kept(drop_above=drop_above)
        cuts: dict[tuple[int, str | None], list[int]] = {}
        fields = self._details.get("field") or [None] * len(self)
        for field, document, start, end in zip(fields, *self._views()[:3], strict=True):
            cuts.setdefault((document, field), [0]).extend((start, end))
        mask = ""

        def without(number: int, field: str | None, document: Any) -> Any:
            if isinstance(document, dict):
                return {name: without(number, name, piece) for name, piece in document.items()}
            bounds = cuts.get((number, field))
            return _without(document, bounds, mask) if bounds else document

        if isinstance(self._load, Table):
            self._check(sum(len(value) for *_, value in row) for row in self._load.rows())
            if drop_above is not None:
                return self._load.frame.cleaned({}, kept)
            return self._load.cut(without, kept)
        originals, unit = self._load()
        documents = list(map(_plain, originals))
        self._check(sum(map(len, d.values())) if isinstance(d, dict) else len(d) for d in documents)
        if drop_above is not None:
            return list(compress(documents, kept))
        mask = {"base": "N", "residue": "X"}.get(unit, "")
        return [without(number, None, document) for number, document in enumerate(documents)]

    def _check(self, lengths: Iterable[int]) -> None:
        if list(lengths) != list(self.lengths):
            raise ValueError("the documents differ in length from those that were searched")


def _plain(document: Any) -> Any:
    """An Arrow value as a Python one."""
    if hasattr(document, "as_py"):
        name = str(document.type)
        return document.as_py() or ([] if "list" in name else "" if "string" in name else b"")
    return document.to_pylist() if hasattr(document, "to_pylist") else document


def _without(document: Any, bounds: list[int], mask: str) -> Any:
    """``bounds`` has 0, and then the start and the end of each stretch."""
    starts, ends = bounds[::2], [*bounds[1::2], len(document)]
    is_array = hasattr(document, "__array__") and not isinstance(document, str | bytes)
    if is_array:
        document = document.__array__()
    kept = [document[start:end] for start, end in zip(starts, ends, strict=True)]
    if isinstance(document, str):
        masks = [mask * (start - end) for end, start in zip(ends, starts[1:], strict=False)]
        return "".join(chain.from_iterable(zip(kept, [*masks, ""], strict=True)))
    if is_array:
        import numpy as np

        return np.concatenate(kept)
    if isinstance(document, list | tuple) or memoryview(document).format not in ("B", "c"):
        return list(chain.from_iterable(kept))
    return b"".join(map(bytes, kept))
