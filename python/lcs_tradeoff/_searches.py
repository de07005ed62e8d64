"""The public functions."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from ._call import Call
from ._file_names import warn_if_file_names
from ._inputs import Input, Side, side, side_as_given
from ._native import Ask, longest_if_short
from ._report import check_report, describe, write_report
from ._results import Common, Document, Holder, Match, Matches, Stretches, detailed

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack

    from ._options import Options

Folder = str | os.PathLike[str]
CutAt = Literal["word", "sentence", "line", "paragraph"]


def longest(
    a: Input,
    b: Input,
    *,
    min_length: int | None = None,
    engine: str | None = None,
    **options: Unpack[Options],
) -> Match | None:
    """A longest common substring of ``a`` and ``b``, or ``None`` if none reaches ``min_length``.

    No match crosses from one document into the next.
    """
    if not options and min_length is None and engine is None and (short := longest_if_short(a, b)):
        # Asking the file system takes longer than this search, so it needs a slash or an extension.
        if type(a) is str and ("/" in a or "/" in b or "." in a[-9:-1] or "." in b[-9:-1]):
            warn_if_file_names("a", [a], stacklevel=2)
            warn_if_file_names("b", [b], stacklevel=2)
        a_start, b_start, length = short
        found = (a_start, b_start, length, 0, 0, a_start + length, b_start + length, False)
        return Match._make(found) if length else None
    sides = [side("a", a), side("b", b)]
    call = Call(sides, options, min_length=min_length or None, engine=engine)
    question = Ask.LONGEST if all(one.is_single() for one in call.sides) else Ask.TOP
    if question == Ask.TOP and str(engine or "auto").lower() != "auto":
        raise ValueError("engine applies to one file or document on each side")
    return next(iter(Matches(*call.search(question)[:2])), None)


def top(
    a: Input, b: Input, count: int, *, min_length: int | None = None, **options: Unpack[Options]
) -> Matches:
    """The longest match, then the longest in what remains of ``b``, and so on, up to ``count``."""
    call = Call([side("a", a), side("b", b)], options, count=count, min_length=min_length or None)
    return Matches(*call.search(Ask.TOP)[:2])


def matches(
    a: Input,
    b: Input,
    *,
    min_length: int,
    only: Literal["super", "unique", "unique-in-a"] | None = None,
    **options: Unpack[Options],
) -> Matches:
    """Every maximal match of at least ``min_length``, unsorted.

    ``only`` keeps the ranges of ``b`` that lie in no longer match (``"super"``), the matches that
    occur once in ``a`` (``"unique-in-a"``), or once on both sides (``"unique"``). If ``a`` holds a
    ``"super"`` match more than once, the seed, the budget and the threads may change which place
    is given.
    """
    sides = [side("a", a, joined=only is None), side("b", b, joined=only is None)]
    call = Call(sides, options, min_length=_required(min_length), only=only)
    return Matches(*call.search(Ask.MATCHES)[:2])


@overload
def repeat(
    documents: Input,
    *,
    min_length: int | None = None,
    all: Literal[False] = False,
    **options: Unpack[Options],
) -> Match | None: ...
@overload
def repeat(
    documents: Input, *, min_length: int, all: Literal[True], **options: Unpack[Options]
) -> Matches: ...
def repeat(
    documents: Input,
    *,
    min_length: int | None = None,
    all: bool = False,
    **options: Unpack[Options],
) -> Match | Matches | None:
    """The longest substring that starts at two places, which may overlap, or ``None``.

    With ``all``, every maximal repeated pair of at least ``min_length``, once and unsorted.
    """
    shortest = _required(min_length) if all else min_length or None
    call = Call([side("documents", documents)], options, min_length=shortest)
    found = Matches(*call.search(Ask.ALL_REPEATS if all else Ask.REPEAT)[:2])
    return found if all else next(iter(found), None)


def common(
    inputs: Input,
    *,
    at_least: int | None = None,
    by: Literal["file", "document"] | None = None,
    min_length: int | None = None,
    **options: Unpack[Options],
) -> Common | None:
    """The longest substring that ``at_least`` of the inputs hold, by default all, or ``None``.

    Each document in memory is an input. So is each file, unless ``by`` is ``"document"``.
    """
    if by not in (None, "file", "document"):
        raise ValueError(f'by must be "file" or "document", not {by!r}')
    whole = side("inputs", inputs)
    call = Call([whole], options, at_least=at_least, min_length=min_length or None)
    by_file = whole.paths and by != "document"
    answer = call.search(Ask.COMMON_TO_FILES if by_file else Ask.COMMON_TO_DOCUMENTS)
    *places, reverse, lengths = (memoryview(column).cast("q") for column in answer.columns)
    holders = detailed(map(Holder, *places, map(bool, reverse)), answer.details)
    return Common(lengths[0], list(holders)) if lengths else None


def overlap(
    a: Input,
    b: Input,
    *,
    min_length: int,
    ignore_common: int | None = None,
    whole_documents: bool = False,
    longest: bool = False,
    bridge: int | None = None,
    cut_at: CutAt | None = None,
    min_remains: int | None = None,
    report: Folder | None = None,
    output: Folder | None = None,
    drop_above: float | None = None,
    annotate: bool = False,
    work_dir: Folder | None = None,
    shares: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[Options],
) -> Stretches:
    """The stretches of ``b`` whose windows of ``min_length`` symbols occur in ``a``.

    ``ignore_common`` ignores a window that more than so many documents of ``a`` hold. With
    ``whole_documents``, a shorter document counts if an equal one exists. ``longest`` fills that
    attribute of the result, and ``report`` names an HTML file to write.

    Stretches at most ``bridge`` apart are joined, and then shrink to the whole units of ``cut_at``.
    All of a document counts if they leave under ``min_remains`` symbols other than white space.

    ``output`` also writes the files of ``b`` to that folder, without their stretches; or without
    the documents that are covered above ``drop_above``; or with the stretches as a further field,
    if ``annotate``.

    ``work_dir`` keeps finished tasks, so that a killed call resumes. Each round has ``shares`` of
    them, and they run on ``executor`` if one is given. Its workers must see the same paths.
    """
    own = {"ignore_common": ignore_common, "whole_documents": whole_documents, "longest": longest}
    cuts = {"bridge": bridge, "cut_at": cut_at, "min_remains": min_remains}
    files = {"output": output, "drop_above": drop_above, "annotate": annotate, "shares": shares}
    sides = [side("a", a), side("b", b)]
    return _stretches(sides, options, min_length, work_dir, executor, report, own | cuts | files)


def dedup(
    documents: Input,
    *,
    min_length: int,
    keep: Literal["first", "none"] = "first",
    against: Input | None = None,
    at_least: int | None = None,
    whole_documents: bool = False,
    longest: bool = False,
    bridge: int | None = None,
    cut_at: CutAt | None = None,
    min_remains: int | None = None,
    report: Folder | None = None,
    output: Folder | None = None,
    drop_above: float | None = None,
    annotate: bool = False,
    work_dir: Folder | None = None,
    shares: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[Options],
) -> Stretches:
    """The stretches whose windows of ``min_length`` symbols also occur earlier.

    With ``keep="none"`` the first copy counts too. ``against`` is earlier data, which is neither
    listed nor cleaned; each row's ``source_in_against`` then tells whether its source lies there.
    A window counts only if ``at_least`` documents hold it. The other keywords are as for `overlap`.
    """
    own = {"keep": keep, "against": against is not None, "at_least": at_least}
    own |= {"whole_documents": whole_documents, "longest": longest}
    cuts = {"bridge": bridge, "cut_at": cut_at, "min_remains": min_remains}
    files = {"output": output, "drop_above": drop_above, "annotate": annotate, "shares": shares}
    sides = [] if against is None else [side("against", against)]
    sides.append(side("documents", documents))
    return _stretches(sides, options, min_length, work_dir, executor, report, own | cuts | files)


def documents(paths: Input, **options: Unpack[Options]) -> list[Document]:
    """The documents of some files, in the order in which results number them."""
    files = side_as_given("paths", paths)
    if not files.paths:
        raise TypeError("paths must be a Path or a list of them")
    return Call([files], options).read()[0]


def _required(min_length: int | None) -> int:
    if min_length is None:
        raise TypeError("min_length cannot be None")
    return min_length


def _stretches(
    sides: list[Side],
    options: Options,
    min_length: int,
    work_dir: Folder | None,
    executor: Executor | None,
    report: Folder | None,
    own: dict[str, Any],
) -> Stretches:
    if report is not None:
        check_report(Path(report), sides)
    if own["output"] is not None and not sides[-1].paths:
        raise ValueError("output writes files again; for documents in memory, call cleaned()")
    if work_dir is not None:
        if not all(one.paths for one in sides):
            raise TypeError("with work_dir the inputs must be paths, which every task can read")
        # A worker may have another current folder.
        sides = [one._replace(paths=list(map(_absolute, one.paths))) for one in sides]
        own["work_dir"] = _absolute(work_dir)
    elif executor is not None or own["shares"] is not None:
        raise ValueError("executor and shares need a work_dir, which all workers can reach")
    call = Call(sides, options, min_length=_required(min_length), **own)
    if executor is not None:
        from ._tasks import run_all

        run_all(call, executor)
    call.keywords["call"] = describe("dedup" if "keep" in own else "overlap", call.keywords, sides)
    found = Stretches(call.search(Ask.STRETCHES, executor is None), call.loader())
    if report is not None:
        write_report(Path(report), found.to_html())
    return found


def _absolute(path: Folder) -> str:
    return os.path.join(os.getcwd(), path)
