"""The whole cookbook runs, and the next tools take its files as they are."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import COMMAND, REPOSITORY

# Where Debian puts the scripts of CD-HIT.
CD_HIT = "/usr/lib/cd-hit"


@pytest.fixture(scope="module")
def cooked(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A directory in which every block has run. The UniFrac that is printed is in unifrac.txt."""
    folder = tmp_path_factory.mktemp("cookbook")
    (folder / "data").symlink_to(REPOSITORY / "data")
    path = os.pathsep.join([str(COMMAND.parent), os.environ["PATH"], CD_HIT])
    runners = {"sh": ["bash", "-eo", "pipefail"], "python": [sys.executable, "-W", "error"]}
    text = (REPOSITORY / "docs/cookbook.md").read_text()
    for language, block in re.findall(r"^```(sh|python)\n(.*?)^```", text, re.S | re.M):
        line, environment = [*runners[language], "-c", block], os.environ | {"PATH": path}
        done = subprocess.run(line, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{block}\n{done.stderr}"
        if "unifrac" in block:
            (folder / "unifrac.txt").write_text(done.stdout)
    return folder


def test_reads_reach_unifrac(cooked: Path) -> None:
    assert float((cooked / "unifrac.txt").read_text()) > 0


def test_two_rounds_keep_every_member(cooked: Path) -> None:
    members = re.findall(r">(\S+)\.\.\.", (cooked / "both.clstr").read_text())
    assert len(set(members)) == len(members) == 200
