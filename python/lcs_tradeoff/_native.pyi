from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

_Sides: TypeAlias = Sequence[Sequence[str | tuple[str, str, int, Any, bytes]]]

__version__: str

class Settings:
    def __init__(self, words: Sequence[str]) -> None: ...

def flags() -> list[tuple[str, bool]]: ...
def search(
    question: str,
    sides: _Sides,
    settings: Settings,
    progress: Callable[[int, float], None] | None,
) -> tuple[list[bytes], bytes, bytes, list[str]]: ...
def longest_if_short(a: object, b: object) -> tuple[int, int, int] | None: ...
def read(
    sides: _Sides, settings: Settings, visit: Callable[[str, int, str | None, Any], None]
) -> str: ...
def main(words: Sequence[str]) -> int: ...
