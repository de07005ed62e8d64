"""Arrow arrays, whose values are borrowed where they lie."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ._pieces import Piece

_LARGE = {
    **dict.fromkeys(["string", "string_view"], pa.large_string()),
    **dict.fromkeys(["binary", "binary_view"], pa.large_binary()),
}
_LISTS = ("list<", "large_list<", "fixed_size_list<", "list_view<", "large_list_view<")

# A shuffled dataset has a chunk for each row, and a piece costs more than copying so few bytes.
_JOINED_BYTES = 1 << 16


def column_of(value: Any) -> Any:
    """A chunked array, of a type whose values lie end to end."""
    column = value if isinstance(value, pa.ChunkedArray) else None
    if column is None:
        is_one_chunk = hasattr(value, "__arrow_c_array__")
        column = pa.chunked_array([pa.array(value)] if is_one_chunk else value)
    if pa.types.is_null(column.type):
        return column.cast(pa.string())
    if pa.types.is_dictionary(column.type):
        # Arrow cannot look values up among views, and decoded values may pass 32-bit offsets.
        values = _LARGE.get(str(column.type.value_type), column.type.value_type)
        chunks = [chunk.dictionary.cast(values).take(chunk.indices) for chunk in column.chunks]
        return pa.chunked_array(chunks, values)
    is_view = str(column.type) in ("string_view", "binary_view")
    return column.cast(_LARGE[str(column.type)]) if is_view else column


def is_one_document(column: Any) -> bool:
    """Whether its values are tokens, and not rows."""
    return bool(pa.types.is_integer(column.type))


def has_documents(column: Any) -> bool:
    """Whether each of its values is a document."""
    if str(column.type).startswith(_LISTS):
        return bool(pa.types.is_integer(column.type.value_type))
    return str(column.type) in ("string", "large_string", "binary", "large_binary")


def pieces(column: Any, joined: bool) -> list[Piece]:
    """A piece for each large chunk, or one for all if ``joined``. A null is an empty document."""
    chunks = [chunk for chunk in column.chunks if len(chunk)] or [pa.array([], column.type)]
    if len(chunks) > 1 and (joined or is_one_document(column)):
        chunks = [pa.concat_arrays(chunks)]
    return [_piece(run[0] if len(run) == 1 else pa.concat_arrays(run)) for run in _runs(chunks)]


def _runs(chunks: list[Any]) -> Iterator[list[Any]]:
    """Consecutive chunks that are small even together, and each other chunk alone."""
    run: list[Any] = []
    total = 0
    for chunk in chunks:
        size = chunk.nbytes
        if run and total + size > _JOINED_BYTES:
            yield run
            run, total = [], 0
        run.append(chunk)
        total += size
    yield run


def _piece(chunk: Any) -> Piece:
    name = str(chunk.type)
    if pa.types.is_integer(chunk.type):
        return _tokens(chunk, array("Q", [len(chunk)]).tobytes())
    if name.startswith(_LISTS):
        return _tokens(chunk.flatten(), _ends(pc.list_value_length(chunk)))
    if name not in ("string", "large_string", "binary", "large_binary"):
        raise TypeError(f"an Arrow array must hold strings, bytes or integers, not {name}")
    if chunk.null_count:
        chunk = chunk.fill_null("")
    data: bytes | memoryview = b""
    if len(chunk):
        _, offsets, values = chunk.buffers()
        code, width = ("q", 8) if name.startswith("large") else ("i", 4)
        bounds = _items(offsets, chunk.offset, len(chunk) + 1, width).cast(code)  # type: ignore[call-overload]
        data = _items(values, bounds[0], bounds[-1] - bounds[0], 1)
    return Piece("text" if "string" in name else "bytes", 1, data, _ends(pc.binary_length(chunk)))


def _tokens(values: Any, ends: bytes) -> Piece:
    if not pa.types.is_integer(values.type):
        raise TypeError(f"an Arrow list must hold integers, not {values.type}")
    if values.null_count:
        raise ValueError("a token is null")
    width = values.type.bit_width // 8
    data = _items(values.buffers()[1], values.offset, len(values), width)
    return Piece(
        "signed" if pa.types.is_signed_integer(values.type) else "unsigned", width, data, ends
    )


def _ends(lengths: Any) -> bytes:
    ends = pc.cumulative_sum(lengths.fill_null(0).cast(pa.int64()))
    return _items(ends.buffers()[1], ends.offset, len(ends), 8).tobytes()


def _items(buffer: Any, start: int, count: int, width: int) -> memoryview:
    return memoryview(buffer if count else b"")[start * width : (start + count) * width]
