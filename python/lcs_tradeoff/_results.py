"""What the searches return. Positions count from 0 within a document, and ends are exclusive."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, TypeVar, overload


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


class Stretch(NamedTuple):
    """A union of windows of ``min_length`` symbols, each of which also occurs elsewhere."""

    document: int
    start: int
    end: int
    source_document: int
    """With ``source_start``, the earliest other place of its first window."""
    source_start: int
    reverse: bool


class Holder(NamedTuple):
    """The first place at which one input holds a common substring."""

    input: int
    document: int
    start: int
    end: int
    reverse: bool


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
    content: str | bytes | list[int]


Row = TypeVar("Row", Match, Stretch)


class _Table(Sequence[Row]):
    """Rows that are kept as columns of 64-bit integers. The last one is ``reverse``."""

    _row: ClassVar[Any]

    def __init__(self, columns: list[bytes]) -> None:
        self._columns = dict(zip(self._row._fields, columns, strict=True))

    def _views(self) -> list[memoryview]:
        return [memoryview(column).cast("q") for column in self._columns.values()]

    def __len__(self) -> int:
        return len(self._columns["reverse"]) // 8

    def __iter__(self) -> Iterator[Row]:
        *numbers, reverse = self._views()
        return map(self._row, *numbers, map(bool, reverse))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: Any) -> Any:
        *numbers, reverse = (view[index] for view in self._views())
        if isinstance(index, slice):
            return list(map(self._row, *numbers, map(bool, reverse)))
        return self._row(*numbers, bool(reverse))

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

    def to_numpy(self) -> Any:
        """A structured array with the fields of a row."""
        import numpy as np

        arrays = self._arrays()
        table = np.empty(len(self), [(name, column.dtype) for name, column in arrays.items()])
        for name, column in arrays.items():
            table[name] = column
        return table

    def to_pandas(self) -> Any:
        """A ``pandas.DataFrame``."""
        import pandas as pd

        return pd.DataFrame(self._arrays())

    def to_arrow(self) -> Any:
        """A ``pyarrow.Table`` that shares the memory of this one."""
        import pyarrow as pa

        arrays = {
            name: pa.Array.from_buffers(pa.int64(), len(self), [None, pa.py_buffer(column)])
            for name, column in self._columns.items()
        }
        return pa.table({**arrays, "reverse": arrays["reverse"].cast(pa.bool_())})

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.to_arrow().__arrow_c_stream__(requested_schema)


class Matches(_Table[Match]):
    """A sequence of `Match`, which also goes to NumPy, pandas and Arrow."""

    _row = Match


class Stretches(_Table[Stretch]):
    """A sequence of `Stretch` in the order of the documents, which also goes to NumPy, pandas and
    Arrow."""

    _row = Stretch

    def __init__(
        self,
        columns: list[bytes],
        lengths: bytes,
        fractions: bytes,
        load: Callable[[], tuple[Iterable[Any], str]],
    ) -> None:
        """``load`` gives the documents, and the unit in which their files are searched, if any."""
        super().__init__(columns)
        self.lengths = array("q", lengths)
        """The length of each document."""
        self.fractions = array("d", fractions)
        """For each document, the fraction that lies in stretches. Text counts in characters."""
        self._load = load

    def cleaned(self, *, drop_above: float | None = None) -> list[Any]:
        """Each document without its stretches, even if nothing is left of it.

        With ``drop_above``, the documents that are covered to at most this fraction, whole.
        These are the ones that ``output`` keeps, so JSONL and Parquet count in bytes of UTF-8.

        Files are read again, and in their sequences a stretch becomes N or X. For files that do not
        fit in memory, pass ``output`` to the search instead.
        """
        if drop_above is not None and not 0 <= drop_above <= 1:
            raise ValueError("drop_above must be a fraction from 0 to 1")
        originals, unit = self._load()
        documents = list(map(_plain, originals))
        if list(map(len, documents)) != list(self.lengths):
            raise ValueError("the documents differ in length from those that were searched")
        cuts: dict[int, list[int]] = {}
        for document, start, end in zip(*self._views()[:3], strict=True):
            cuts.setdefault(document, [0]).extend((start, end))
        if drop_above is not None:
            fractions = list(self.fractions)
            for number, bounds in cuts.items():
                if unit == "byte" and isinstance(documents[number], str):
                    fractions[number] = _fraction_of_bytes(documents[number], bounds)
            return [one for one, f in zip(documents, fractions, strict=True) if f <= drop_above]
        mask = {"base": "N", "residue": "X"}.get(unit, "")
        for number, bounds in cuts.items():
            documents[number] = _without(documents[number], bounds, mask)
        return documents


def _plain(document: Any) -> Any:
    """An Arrow value as a Python one."""
    if hasattr(document, "as_py"):
        name = str(document.type)
        return document.as_py() or ([] if "list" in name else "" if "string" in name else b"")
    return document.to_pylist() if hasattr(document, "to_pylist") else document


def _fraction_of_bytes(text: str, bounds: list[int]) -> float:
    """``bounds`` is as for `_without`."""
    size = len(text.encode())
    return (size - len(_without(text, bounds, "").encode())) / size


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
