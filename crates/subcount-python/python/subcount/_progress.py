"""A line of progress, for a person who waits at a terminal or a notebook."""

import contextlib
import sys


class Meter:
    """One line on standard error that is written over, and blank again at the end."""

    def __init__(self) -> None:
        self._width = 0

    def show(self, cases: int, stage: str | None, seconds: int) -> None:
        """Say how far the call is."""
        doing = f"{cases:,} cases" if cases else stage or "working"
        line = f"subcount: {doing} ({seconds} s)"
        self._width = max(self._width, len(line))
        _write("\r" + line.ljust(self._width))

    def clear(self) -> None:
        """Take the line away."""
        _write("\r" + " " * self._width + "\r")


def _write(text: str) -> None:
    # A stream that is closed or missing is no reason to stop the work.
    with contextlib.suppress(OSError, ValueError, AttributeError):
        is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
        if is_notebook or sys.stderr.isatty():
            sys.stderr.write(text)
            sys.stderr.flush()
