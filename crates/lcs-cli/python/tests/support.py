"""What the tests share. They run against the installed package, and its own `lcs` command."""

import json
import random
import subprocess
import sys
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[4]
GENES, AMPLICONS, PROTEINS = (
    REPOSITORY / "data" / f"{name}.fa" for name in ["16s", "amplicons", "proteins"]
)
COMMAND = Path(sys.executable).with_name("lcs")


def flags(keywords: dict[str, Any]) -> list[str]:
    """The flags that stand for these keywords."""
    words = []
    for name, value in keywords.items():
        words += ["--" + name.replace("_", "-"), *([] if value is True else [str(value)])]
    return words


def command(*words: str | Path) -> list[dict[str, Any]]:
    """The JSON that the command writes, as a list of documents."""
    text = subprocess.run([COMMAND, *words, "-q"], check=True, capture_output=True).stdout
    if words[0] == "cluster":
        return [json.loads(text)]
    return [json.loads(line) for line in text.splitlines()]


def invented(seed: int, length: int, letters: str = "ACGT") -> str:
    """A random sequence."""
    return "".join(random.Random(seed).choices(letters, k=length))


def python(script: str) -> str:
    """What a new interpreter prints. One that hangs fails the test."""
    line = [sys.executable, "-c", script]
    done = subprocess.run(line, capture_output=True, text=True, timeout=60, cwd=REPOSITORY)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
