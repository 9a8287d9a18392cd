"""What the Python checks share. They run the `lcs` that is on the path."""

import contextlib
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent


def lcs(*args: str | Path) -> str:
    """The output of a run that must succeed."""
    return subprocess.check_output(["lcs", *args, "--quiet"], text=True)


def run_all(checks: Iterable[Callable[[], None]]) -> None:
    """Runs each check in a new directory, where `data` is the bundled data."""
    for check in checks:
        with tempfile.TemporaryDirectory() as directory, contextlib.chdir(directory):
            Path("data").symlink_to(REPOSITORY / "data")
            check()
        print(f"ok: {check.__doc__}", flush=True)
