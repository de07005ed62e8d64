"""The bar of ``progress=True``."""

import sys
import time

_WIDTH = 20


class Bar:
    """Redraws one line of standard error, which also works in a notebook."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._line = ""

    def __call__(self, round_number: int, fraction: float) -> None:
        """Round 0 is the reading of the inputs."""
        self._draw(f"round {round_number}" if round_number else "reading", fraction, "")

    def close(self, is_done: bool) -> None:
        """End the line."""
        self._draw("done" if is_done else "stopped", float(is_done), "\n")

    def _draw(self, stage: str, fraction: float, end: str) -> None:
        fraction = min(max(fraction, 0.0), 1.0)
        minutes, seconds = divmod(int(time.monotonic() - self._start), 60)
        filled = "#" * int(fraction * _WIDTH)
        line = f"\r[{filled:-<{_WIDTH}}] {fraction:4.0%}  {minutes}:{seconds:02}  {stage:<9}{end}"
        if line != self._line and sys.stderr is not None:
            print(line, end="", file=sys.stderr, flush=True)
            self._line = line
