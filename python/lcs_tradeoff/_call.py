"""One call of the native module: its inputs, its keywords, its bar and its warnings."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from . import _native
from ._inputs import Side, sources, with_fields
from ._native import Ask
from ._options import keywords
from ._progress import Bar
from ._results import Answer, Document, Load


class Call:
    """A search that is ready to run.

    ``options`` are the keywords of every search, and ``own`` those that only this one takes.
    """

    def __init__(self, sides: list[Side], options: Mapping[str, Any], **own: Any) -> None:
        self.sides, self.keywords = list(sides), keywords(options, own)
        self.shows_progress = bool(options.get("progress"))
        self._ids: list[list[Any] | None] = [None] * len(sides)
        if any(one.frame for one in sides):
            self._choose_fields()

    def _choose_fields(self) -> None:
        """Takes the fields of tables, and leaves the native module those that it needs."""
        shared = {name: self.keywords.pop(name, None) for name in ("field", "id_field")}
        for index, (one, letter) in enumerate(zip(self.sides, "ab", strict=False)):
            own = {name: self.keywords.get(f"{name}_{letter}", shared[name]) for name in shared}
            if one.frame:
                paths = "text" if own["field"] is None else own["field"]
                found = with_fields(one, one.frame, paths if isinstance(paths, list) else [paths])
                assert found.table is not None
                self.sides[index] = found
                if own["id_field"] is not None:
                    self._ids[index] = found.table.ids(own["id_field"])
                pieces = found.table.paths if found.table.has_pieces() else None
                own = {"field": pieces, "id_field": None}
            elif not one.paths:
                continue
            for name, value in own.items():
                self.keywords.pop(f"{name}_{letter}", None)
                if value is not None:
                    self.keywords[f"{name}_{letter}"] = value

    def search(self, question: Ask, with_bar: bool = True) -> Answer:
        """Runs it, and passes its warnings on."""
        bar, is_done = Bar() if self.shows_progress and with_bar else None, False
        try:
            tables, documents, masks, page, notes = _native.search(
                question, sources(self.sides), self.keywords, bar
            )
            is_done = True
        finally:
            if bar:
                bar.close(is_done)
        for warning in notes:
            warnings.warn(warning, stacklevel=4 if question == Ask.STRETCHES else 3)
        for columns, details in tables:
            if self.keywords.get("against") and question == Ask.STRETCHES:
                details["source_in_against"] = list(map(bool, memoryview(columns.pop()).cast("q")))
            if "text" in details:
                self._name_rows(question, columns, details)
        lengths, fractions, judged = documents
        if not self.sides[-1].paths:
            judged, masks = fractions, False
        return Answer(*tables[0], lengths, fractions, judged, masks, tables[1], page)

    def _name_rows(self, question: Ask, columns: list[bytes], details: dict[str, Any]) -> None:
        """Documents in memory have no file, and only those of a table have IDs."""
        # For each place of a row: its prefix, its side, and the column that numbers its document.
        places = [("a_", 0, 3), ("b_", -1, 4)] if "a_file" in details else [("", -1, 1)]
        if question == Ask.STRETCHES:
            places = [("", -1, 0), ("source_", 0, 3)]
        for prefix, usual_side, column in places:
            in_first = details.get(f"{prefix}in_against")
            for row, number in enumerate(memoryview(columns[column]).cast("q")):
                side = usual_side if in_first is None or in_first[row] else -1
                if not self.sides[side].paths:
                    ids = self._ids[side]
                    details[f"{prefix}file"][row] = None
                    details[f"{prefix}id"][row] = ids[number] if ids else None

    def read(self) -> tuple[list[Document], str]:
        """The documents in the files of the last side, and the unit of their positions."""
        found: list[Document] = []

        def visit(file: str, *rest: Any) -> None:
            found.append(Document(Path(file), *rest))

        return found, _native.read(sources(self.sides), self.keywords, visit)

    def loader(self) -> Load:
        """A function that loads the documents of the last side, for ``Stretches.cleaned``; or
        their table.

        It also returns the unit in which their files are searched, or "" if they are in memory.
        """
        last = self.sides[-1]
        if last.table is not None:
            return last.table
        return self._contents if last.paths else partial(_as_given, last.documents)

    def _contents(self) -> tuple[Iterable[Any], str]:
        found, unit = self.read()
        return [one.content for one in found], unit


def _as_given(documents: Iterable[Any]) -> tuple[Iterable[Any], str]:
    """Unlike a method it holds no borrowed buffer, so a result can be pickled."""
    return documents, ""
