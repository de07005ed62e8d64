"""Tells what kind of input a value is."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable, Mapping, Sequence, Set
from importlib.util import find_spec
from typing import Any, NamedTuple

from ._file_names import warn_if_file_names
from ._frames import Frame, frame_of
from ._pieces import Kind, Piece, is_missing, of_texts, of_view, of_views, view_of
from ._tables import Table

Input = Any
"""A str, a buffer, an integer array, a list of those, an Arrow array, a table, or paths."""

Source = str | tuple[str, Kind, int, Any, bytes, tuple[bytes, bytes] | None]

_DOCUMENTS = (
    "must hold strings, bytes or lists of integers; "
    "a path such as 'messages[].content' reaches into lists"
)


class Side(NamedTuple):
    """One input, as files or as pieces of memory."""

    name: str
    paths: Sequence[str] = ()
    pieces: Sequence[Piece] = ()
    documents: Iterable[Any] = ()
    """Those in memory, as they were given."""
    frame: Frame | None = None
    """A table, which has no pieces until `with_fields` has chosen them."""
    table: Table | None = None
    is_joined: bool = False

    def is_single(self) -> bool:
        """Whether it is one file, or one document in memory."""
        if self.paths:
            return len(self.paths) == 1 and not os.path.isdir(self.paths[0])
        return len(self.pieces) == 1 and len(self.pieces[0].ends) == 8


def side(name: str, value: Input, joined: bool = False) -> Side:
    """Borrow the argument ``name``. If ``joined``, documents in memory become a single piece."""
    found = side_as_given(name, value, joined)
    if found.pieces and found.pieces[0].kind == "text":
        warn_if_file_names(name, found.documents, stacklevel=3)
    return found


def side_as_given(name: str, value: Input, joined: bool = False) -> Side:
    """`side`, without doubting that a ``str`` is meant as text."""
    if isinstance(value, str):
        return Side(name, pieces=[of_texts([value])], documents=[value])
    if isinstance(value, os.PathLike):
        return _files(name, [value])
    frame = None if isinstance(value, list | bytes) else frame_of(name, value)
    if frame is not None:
        return Side(name, frame=frame, is_joined=joined)
    if _is_arrow(value):
        from . import _arrow

        column = _arrow.column_of(value)
        rows = [column] if _arrow.is_one_document(column) else column
        return Side(name, pieces=_arrow.pieces(column, joined), documents=rows)
    view = view_of(value)
    if view is not None:
        rows = [value] if view.ndim == 1 else value
        return Side(name, pieces=[of_view(view)], documents=rows)
    if (
        not isinstance(value, Iterable)
        or isinstance(value, Mapping | Set)
        or hasattr(value, "read")
    ):
        raise TypeError(
            f"{name} must be a str, a buffer, an array, a table, a Path or a list of those, "
            f"not {type(value).__name__}"
        )
    return _list(name, list(value), joined)


def with_fields(whole: Side, frame: Frame, paths: list[str]) -> Side:
    """The side of a ``frame``, whose documents lie at these ``paths``."""
    table, rows = Table(whole.name, frame, paths), None
    name = f"the field {' or '.join(map(repr, table.paths))} of {whole.name}"
    if table.is_one_column() and _is_arrow(column := frame.column(table.paths[0])):
        from . import _arrow

        column = _arrow.column_of(column)
        if not _arrow.has_documents(column):
            raise TypeError(f"{name} is of type {column.type}, but {_DOCUMENTS}")
        pieces = _arrow.pieces(column, whole.is_joined)
    else:
        values, rows = table.pieces()
        try:
            if not all(one is None or hasattr(one, "__len__") for one in values):
                raise TypeError("a value has no length")
            found = _list(name, values, whole.is_joined or rows is not None)
        except TypeError as cause:
            raise TypeError(f"{name} {_DOCUMENTS}") from cause
        pieces = [piece._replace(rows=rows) for piece in found.pieces]
    return whole._replace(pieces=pieces, table=table)


def _is_arrow(value: Input) -> bool:
    # A pandas column of objects may hold anything, and is read like a list.
    return (
        (hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__"))
        and str(getattr(value, "dtype", "")) != "object"
        and find_spec("pyarrow") is not None
    )


def _files(name: str, paths: list[os.PathLike[Any]]) -> Side:
    for path in paths:
        os.stat(path)
    return Side(name, paths=list(map(os.fsdecode, paths)))


def _list(name: str, items: list[Any], joined: bool) -> Side:
    types = set(map(type, items))
    if types - {str} and any(map(is_missing, items)):
        model = next((item for item in items if not is_missing(item)), "")
        if isinstance(model, Sequence) or getattr(model, "ndim", 0) > 0:
            items = [model[:0] if is_missing(item) else item for item in items]
            types = set(map(type, items))
    if all(issubclass(one, str) for one in types):
        return Side(name, pieces=[of_texts(items)], documents=items)
    if all(issubclass(one, os.PathLike) for one in types):
        return _files(name, items)
    if all(hasattr(one, "__index__") and not hasattr(one, "__len__") for one in types):
        items = [items]
    views = []
    for item in items:
        view = memoryview(array("q", item)) if isinstance(item, list | tuple) else view_of(item)
        if view is None:
            found = ", ".join(sorted(one.__name__ for one in types))
            raise TypeError(f"{name} must hold only str, only paths or only buffers, not {found}")
        views.append(view)
    return Side(name, pieces=list(of_views(views, joined)), documents=items)


def sources(sides: Sequence[Side]) -> list[list[Source]]:
    """What the native module takes. Beside tokens, bytes are tokens too."""
    kinds = {piece.kind for one in sides for piece in one.pieces if piece.ends}
    if "text" in kinds and len(kinds) > 1:
        raise TypeError("cannot compare str with bytes or integers; encode the str")

    def lent(name: str, piece: Piece) -> Source:
        kind: Kind = piece.kind
        if kinds and not piece.ends:
            kind = min(kinds)
        if kind == "bytes" and len(kinds) > 1:
            kind = "unsigned"
        return (name, kind, piece.width, piece.data, piece.ends, piece.rows)

    return [[*one.paths, *(lent(one.name, piece) for piece in one.pieces)] for one in sides]
