"""Documents in memory, in the form that the native module borrows."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby
from typing import Any, Literal, NamedTuple

Kind = Literal["text", "bytes", "signed", "unsigned"]

# Smaller buffers in a list are copied together, which takes less than keeping track of each.
_WORTH_BORROWING = 1 << 16

# UTF-8 has no surrogates, so each stands for a private character at the very end of Unicode.
_SURROGATES_SHIFT = 0x10F800 - 0xD800


class Piece(NamedTuple):
    """Documents that lie end to end."""

    kind: Kind
    width: int
    data: Any
    ends: bytes
    """Where each ends, in bytes or tokens, as 64-bit integers."""
    rows: tuple[bytes, bytes] | None = None
    """If they are the strings of rows: where each row ends, and which string each is."""


def _ends(lengths: Iterable[int]) -> bytes:
    return array("Q", accumulate(lengths)).tobytes()


def of_texts(texts: list[str]) -> Piece:
    """One ASCII string is not copied."""
    if all(map(str.isascii, texts)):
        return Piece("text", 1, "".join(texts), _ends(map(len, texts)))
    encoded = list(map(_utf8, texts))
    return Piece("text", 1, b"".join(encoded), _ends(map(len, encoded)))


def _utf8(text: str) -> bytes:
    try:
        return str.encode(text)
    except UnicodeEncodeError:
        surrogates = (ord(char) for char in set(text) if "\ud800" <= char <= "\udfff")
        return text.translate({code: code + _SURROGATES_SHIFT for code in surrogates}).encode()


def view_of(value: Any) -> memoryview | None:
    """The bytes or integers of ``value``, if it is a buffer or an array of them."""
    if hasattr(value, "__array__") and not isinstance(value, bytes):
        value = value.__array__()
        if value.dtype.kind in "OUST":
            return None
        if value.dtype.kind not in "iu":
            raise TypeError(f"an array must hold integers, not {value.dtype}")
        value = value.astype(value.dtype.newbyteorder("="), copy=False)
    try:
        return memoryview(value)
    except TypeError:
        return None


def _type_of(view: memoryview) -> tuple[Kind, int]:
    code = view.format.lstrip("@=<" if sys.byteorder == "little" else "@=>!")
    if code in ("B", "c") or type(view.obj).__module__ == "pyarrow.lib":
        return "bytes", 1
    if len(code) != 1 or code not in "bhilqnHILQN":
        raise TypeError(f"a buffer must hold bytes or integers, not the format {view.format!r}")
    return "signed" if code.islower() else "unsigned", view.itemsize


def _contiguous(view: memoryview) -> memoryview | bytes:
    if type(view.obj) is bytes and view.c_contiguous and len(view.obj) == view.nbytes:
        return view.obj
    return view if view.c_contiguous else view.tobytes()


def of_view(view: memoryview) -> Piece:
    """One document, or one for each row."""
    shape = view.shape or ()
    if len(shape) not in (1, 2):
        raise TypeError(f"an array must have one or two dimensions, not {len(shape)}")
    lengths = [shape[-1]] * (shape[0] if len(shape) == 2 else 1)
    return Piece(*_type_of(view), _contiguous(view), _ends(lengths))


def of_views(views: list[memoryview], joined: bool) -> Iterator[Piece]:
    """One document for each view; all in a single piece if ``joined``."""
    if any(view.ndim != 1 for view in views):
        raise TypeError("an array in a list must have one dimension")
    if joined and len(set(map(_type_of, views))) > 1:
        views = [memoryview(array("q", view.tolist())) for view in views]

    def group_of(view: memoryview) -> tuple[tuple[Kind, int], bool]:
        return _type_of(view), not joined and view.nbytes >= _WORTH_BORROWING

    for (item_type, are_large), group in groupby(views, group_of):
        if are_large:
            yield from map(of_view, group)
        else:
            small = list(group)
            yield Piece(*item_type, b"".join(map(_contiguous, small)), _ends(map(len, small)))


def is_missing(value: Any) -> bool:
    """Whether it is ``None``, or one of the values with which pandas stands in for that."""
    is_nan = isinstance(value, float) and value != value
    return value is None or is_nan or type(value).__name__ == "NAType"
