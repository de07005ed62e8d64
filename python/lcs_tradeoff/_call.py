"""One call of the native module: its inputs, its keywords, its bar and its warnings."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from . import _native
from ._inputs import Side, sources
from ._native import Ask
from ._options import keywords
from ._progress import Bar
from ._results import Document


class Call:
    """A search that is ready to run.

    ``options`` are the keywords of every search, and ``own`` those that only this one takes.
    """

    def __init__(self, sides: list[Side], options: Mapping[str, Any], **own: Any) -> None:
        self.sides, self.keywords = sides, keywords(options, own)
        self.shows_progress = bool(options.get("progress"))

    def search(self, question: Ask, with_bar: bool = True) -> tuple[list[bytes], bytes, bytes]:
        """The columns of the answer, and the lengths and covered fractions of the documents."""
        bar, is_done = Bar() if self.shows_progress and with_bar else None, False
        try:
            answer = _native.search(question, sources(self.sides), self.keywords, bar)
            is_done = True
        finally:
            if bar:
                bar.close(is_done)
        for warning in answer[3]:
            warnings.warn(warning, stacklevel=4 if question == Ask.STRETCHES else 3)
        return answer[:3]

    def read(self) -> tuple[list[Document], str]:
        """The documents in the files of the last side, and the unit of their positions."""
        found: list[Document] = []

        def visit(file: str, *rest: Any) -> None:
            found.append(Document(Path(file), *rest))

        return found, _native.read(sources(self.sides), self.keywords, visit)

    def loader(self) -> Callable[[], tuple[Iterable[Any], str]]:
        """A function that loads the documents of the last side, for ``Stretches.cleaned``.

        It also returns the unit in which their files are searched, or "" if they are in memory.
        """
        last = self.sides[-1]
        return self._contents if last.paths else partial(_as_given, last.documents)

    def _contents(self) -> tuple[Iterable[Any], str]:
        found, unit = self.read()
        return [one.content for one in found], unit


def _as_given(documents: Iterable[Any]) -> tuple[Iterable[Any], str]:
    """Unlike a method it holds no borrowed buffer, so a result can be pickled."""
    return documents, ""
