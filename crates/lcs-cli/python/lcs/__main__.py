"""The `lcs` command, as pip installs it."""

import signal
import sys

from ._lcs import run_command


def main() -> int:
    """Runs the command that this process was started with."""
    # Python's own handler would not run until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["lcs", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
