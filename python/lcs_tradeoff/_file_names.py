"""Notices a ``str`` that was meant as a file name. It is searched as text all the same."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable
from itertools import islice

_LONGEST_PATH = 4096
# Enough to tell a list of files from documents, of which a few may happen to name one.
_SAMPLE = 8

_DATA_FILE = re.compile(
    r"[^.]\.(jsonl?|ndjson|parquet|arrow|[ct]sv|txt|md|bin|npy|f(ast|[nasr])?a|f[fr]n|m?fas?"
    r"|f(ast)?q|gb(k|ff)?|gz|bz2|xz|zstd?)\Z",
    re.IGNORECASE,
)


def _is_file_name(text: object) -> bool:
    if hasattr(text, "as_py"):
        text = text.as_py()
    if not isinstance(text, str) or len(text) > _LONGEST_PATH or not text.strip("./\\~"):
        return False
    # A glob, a URL or a name in another folder does not exist here, but has its extension.
    if _DATA_FILE.search(text[-10:]) and len(text.split()) == 1:
        return True
    return os.path.exists(os.path.expanduser(text) if text.startswith("~/") else text)


def warn_if_file_names(name: str, documents: Iterable[object], stacklevel: int) -> None:
    """``stacklevel`` is as the caller would pass it to `warnings.warn`."""
    sample = list(islice(documents, _SAMPLE))
    if sample and all(map(_is_file_name, sample)):
        # Without the text itself, so that a loop over many names warns only once.
        message = (
            f"{name} looks like a file name, but a str is searched as text; "
            "to read a file or folder, pass a pathlib.Path"
        )
        warnings.warn(message, stacklevel=stacklevel + 1)
