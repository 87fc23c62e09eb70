"""The line that says what a long run is doing."""

import sys
import threading
import time

_DELAY = 1.0
"""Seconds before the line appears, so that a quick run prints nothing."""
_TICK = 0.25
"""Seconds between redrawings."""


class Progress:
    """Shows its text in a notebook or on a terminal, until the with ends.

    It has a thread of its own, since the caller's may be deep in a function.
    """

    def __init__(self) -> None:
        self.text = ""
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._draw, daemon=True)

    def __enter__(self) -> None:
        if "ipykernel" in sys.modules or sys.stderr and sys.stderr.isatty():
            self._thread.start()

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        if self._thread.is_alive():
            self._thread.join()

    def _draw(self) -> None:
        started, width = time.monotonic(), 0
        self._ended.wait(_DELAY)
        while not self._ended.is_set():
            if self.text:
                line = f"{time.monotonic() - started:.0f}s  {self.text}"
                width = max(width, len(line))
                show(f"\r{line:{width}}")
            self._ended.wait(_TICK)
        if width:
            show(f"\r{'':{width}}\r")


def show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
