"""What the Python checks share. They run the `lcs` that is on the path."""

import contextlib
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

REPOSITORY = Path(__file__).resolve().parent.parent

Item = TypeVar("Item")

if not __debug__:
    raise SystemExit("the checks are assertions, which -O and PYTHONOPTIMIZE turn off")


def some(items: Iterable[Item]) -> list[Item]:
    """The items for a loop of checks, which would pass if there were none."""
    found = list(items)
    assert found, "there is nothing to check"
    return found


def lcs(*args: str | Path) -> str:
    """The output of a run that must succeed, and must write something: two blanks are equal."""
    output = subprocess.check_output(["lcs", *args, "--quiet"], text=True)
    written = Path(args[args.index("-o") + 1]).stat().st_size if "-o" in args else len(output)
    assert written > 0, f"no output from {args}"
    return output


def back_ends() -> list[str]:
    """The SIMD back ends of this CPU."""
    version = subprocess.check_output(["lcs", "--version"], text=True)
    levels = ["avx512", "avx2", "portable"]
    return levels[next(place for place, level in enumerate(levels) if level in version) :]


def run_all(checks: Iterable[Callable[[], None]]) -> None:
    """Runs each check in a new directory, where `data` is the bundled data."""
    for check in checks:
        with tempfile.TemporaryDirectory() as directory, contextlib.chdir(directory):
            Path("data").symlink_to(REPOSITORY / "data")
            check()
        print(f"ok: {check.__doc__}", flush=True)
