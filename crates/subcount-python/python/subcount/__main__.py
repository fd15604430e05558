"""The `subcount` command, which `python -m subcount` runs too."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command line, and give its exit code."""
    # Python's own handler would wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["subcount", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
