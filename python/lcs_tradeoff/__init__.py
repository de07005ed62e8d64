"""Exact shared substrings of large inputs, within a memory budget.

An input is a ``str``, a buffer, an integer array, a list of those, an Arrow array, a table
with a ``field``, or a ``pathlib.Path`` or a list of paths. A ``str`` is always text, never a file
name. Options are keywords named after the flags of the ``lcs`` command, such as ``memory="64MiB"``.

>>> longest("sailboat", "a boathouse").length
4
"""

from ._native import __version__
from ._options import Options
from ._results import Common, Document, Holder, Match, Matches, Stretch, Stretches
from ._searches import common, dedup, documents, longest, matches, overlap, repeat, top

__all__ = [
    "Common",
    "Document",
    "Holder",
    "Match",
    "Matches",
    "Options",
    "Stretch",
    "Stretches",
    "__version__",
    "common",
    "dedup",
    "documents",
    "longest",
    "matches",
    "overlap",
    "repeat",
    "top",
]
