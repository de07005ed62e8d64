"""The strings that fields name in the rows of a table, and the table without parts of them."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ._frames import Frame
from ._pieces import is_missing

_EACH = "[]"
_MOST_LISTS = 5
_NO_PIECE = (2**32 - 1, *[0] * _MOST_LISTS)

Keys = tuple[str | int, ...]
"""The way from a row to a value: a column, and then the keys and indexes within its cell."""


class Table:
    """A table, with the ``paths`` of the fields that hold its documents."""

    def __init__(self, name: str, frame: Frame, paths: list[str]) -> None:
        self.name, self.frame, self.paths = name, frame, list(dict.fromkeys(paths))
        for path in self.paths:
            if not isinstance(path, str):
                raise TypeError(f"a field must be a str, not {type(path).__name__}")
            if path.count(_EACH) > _MOST_LISTS:
                raise ValueError(f"the field {path!r} reaches into more than {_MOST_LISTS} lists")
        if all(self._column_of(path) is None for path in self.paths):
            raise self._missing(self.paths, "field", frame.names())

    def __len__(self) -> int:
        return len(self.frame.table)

    def has_pieces(self) -> bool:
        """Whether a row may have several strings."""
        return len(self.paths) > 1 or _EACH in self.paths[0]

    def is_one_column(self) -> bool:
        """Whether each cell of one column is a document."""
        return not self.has_pieces() and self._column_of(self.paths[0]) == self.paths[0]

    def _column_of(self, path: str) -> str | None:
        names = self.frame.names()
        column = _key_of(path, names)
        if column is not None and names.count(column) > 1:
            raise ValueError(f"{self.name} has two columns named {column!r}; rename one")
        return column

    def _missing(self, paths: list[str], keyword: str, present: list[Any]) -> ValueError:
        wanted, names = " or ".join(map(repr, paths)), ", ".join(map(repr, present[:30]))
        return ValueError(
            f"{self.name} has no field {wanted}; the fields are {names or 'none'}; "
            f"choose one with {keyword}"
        )

    def rows(self) -> Iterator[list[tuple[int, Keys, Any]]]:
        """For each row, the index of the path, the keys and the value of each piece."""
        starts = [(path, self._column_of(path)) for path in self.paths]
        cells = {column: self.frame.values(column) for _, column in starts if column is not None}
        for row in range(len(self)):
            found, has_field = [], False
            for field, (path, column) in enumerate(starts):
                if column is None:
                    continue
                for keys, value in self._walk(cells[column][row], path, len(column), (column,)):
                    has_field = True
                    if not is_missing(value):
                        found.append((field, keys, value))
            if not has_field:
                present = [name for key in cells for name in _names(cells[key][row], key)]
                raise self._missing(self.paths, "field", present)
            yield found

    def _walk(self, value: Any, path: str, at: int, keys: Keys) -> Iterator[tuple[Keys, Any]]:
        """What ``path`` names below the ``value`` that it reaches ``at``. An empty list is null."""
        rest = path[at:]
        # A message's content is a string in some rows and a list in others.
        others = [other[at:] for other in self.paths if other.startswith(path[:at])]
        if is_missing(value):
            yield keys, None
        elif not rest:
            if not (_is_list(value) and any(other.startswith(_EACH) for other in others)):
                yield keys, value
        elif rest.startswith("."):
            key = _key_of(rest[1:], list(value)) if isinstance(value, Mapping) else None
            if key is not None:
                yield from self._walk(value[key], path, at + 1 + len(key), (*keys, key))
        elif _is_list(value):
            if not len(value):
                yield keys, None
            for index, item in enumerate(value):
                yield from self._walk(item, path, at + len(_EACH), (*keys, index))
        elif "" not in others:
            raise ValueError(f"the field {path!r} of {self.name} is not within a list")

    def pieces(self) -> tuple[list[Any], tuple[bytes, bytes] | None]:
        """The values of all rows, with ``None`` for a row that has none; and how they form rows."""
        values: list[Any] = []
        ends, ids = array("Q"), array("I")
        for row in self.rows():
            for field, keys, value in row:
                items = [key for key in keys if isinstance(key, int)]
                ids.extend([field, *items, *[0] * (_MOST_LISTS - len(items))])
                values.append(value)
            if not row:
                ids.extend(_NO_PIECE)
                values.append(None)
            ends.append(len(values))
        return values, (ends.tobytes(), ids.tobytes()) if self.has_pieces() else None

    def ids(self, path: str) -> list[Any]:
        """The value of each row at ``path``."""
        if self._column_of(path) is None or _EACH in path:
            raise self._missing([path], "id_field", self.frame.names())
        return [row[0][2] if row else None for row in Table(self.name, self.frame, [path]).rows()]

    def cut(self, without: Callable[[int, str | None, Any], Any], kept: list[bool]) -> Any:
        """The ``kept`` rows. ``without`` turns a row's number, field and value into a new value."""
        columns: dict[str, list[Any]] = {}
        for number, row in enumerate(self.rows()):
            for _, keys, value in row if kept[number] else []:
                left = without(number, _name(keys) if self.has_pieces() else None, value)
                if left is not value:
                    column = str(keys[0])
                    if column not in columns:
                        columns[column] = self.frame.cells(column)
                    columns[column][number] = _with(columns[column][number], keys[1:], left)
        for column in columns.keys() & self.paths:
            if others := self._in_step_with(column):
                warnings.warn(
                    f"only {column!r} is cut, so the lists of the same length in {others} will "
                    "fall out of step with it; use drop_above",
                    stacklevel=3,
                )
        return self.frame.cleaned(columns, kept)

    def _in_step_with(self, column: str) -> str:
        """The other columns whose first lists are as long as the tokens of this one."""

        def lengths(name: str) -> list[int]:
            return [len(cell) if _is_list(cell) else 0 for cell in self.frame.first_values(name)]

        def runs_in_step(name: str) -> bool:
            pairs = [pair for pair in zip(ours, lengths(name), strict=True) if all(pair)]
            return all(a == b for a, b in pairs) and any(a > 1 for a, _ in pairs)

        ours = lengths(column)
        others = [name for name in self.frame.names() if any(ours) and name not in self.paths]
        return ", ".join(map(repr, filter(runs_in_step, others)))


def _key_of(path: str, keys: list[Any]) -> str | None:
    """The longest of the ``keys`` that begins ``path``. A key may itself hold dots."""
    found = [
        key
        for key in keys
        if isinstance(key, str) and (path == key or path.startswith((f"{key}.", key + _EACH)))
    ]
    return max(found, key=len, default=None)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _name(keys: Keys) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys)[1:]


def _names(value: Any, path: str) -> list[str]:
    """The paths within a cell. The first item stands for its list."""
    if isinstance(value, Mapping):
        return [name for key, inner in value.items() for name in _names(inner, f"{path}.{key}")]
    return _names(value[0], path + _EACH) if _is_list(value) and len(value) else [path]


def _with(cell: Any, keys: Keys, value: Any) -> Any:
    """A copy of ``cell`` with ``value`` at ``keys``. The caller's own objects stay as they are."""
    if not keys:
        return value
    copy: Any = dict(cell) if isinstance(cell, Mapping) else list(cell)
    copy[keys[0]] = _with(cell[keys[0]], keys[1:], value)
    return copy
