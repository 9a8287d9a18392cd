"""Runs the commands in releases/, and compares or records what they give: [--record RELEASE]."""

import argparse
import gzip
import hashlib
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import generated
from checks import REPOSITORY, some

# This folder has a file of commands for each release, named by its commit.
RELEASES = REPOSITORY / ".ci/releases"

# A line of such a file: the outcome, unless it is yet to be recorded, and the command.
CASE = re.compile(r"(?:(\d+ [0-9a-f]{16})  )?(.+)")

# Each of these filters leaves out what is not promised: which of several equally long alignments
# is written, and any further PAF tag.
FILTERS = r"""
promised_jsonl() { sed -E 's/"(subsequence|cigar)":"[^"]*"/"\1"/g'; }
promised_text() { grep '^#'; }
promised_fasta() { sed '/^>/!s/././g'; }
promised_uc() { cut -f 1-7,9-; }
promised_paf() {
    awk -F '\t' '{
        for (i = 1; i <= NF; i++) {
            if (i <= 12 || $i ~ /^NM:i:/) printf "%s\t", $i
            else if ($i ~ /^cg:Z:/) printf "cg:Z:\t"
        }
        print ""
    }'
}
"""


def outcome(command: str, made: Path) -> str:
    """The exit code, and a digest of stdout and of every file written. Messages are left out."""
    with tempfile.TemporaryDirectory() as directory:
        inputs = {Path(directory, "data"): REPOSITORY / "data", Path(directory, "made"): made}
        for link, folder in inputs.items():
            link.symlink_to(folder)
        shell = ["bash", "-eo", "pipefail", "-c", FILTERS + command]
        done = subprocess.run(shell, cwd=directory, input=b"", capture_output=True)
        written = {"stdout": done.stdout}
        for path in set(Path(directory).iterdir()) - set(inputs):
            content = path.read_bytes()
            written[path.name] = gzip.decompress(content) if path.suffix == ".gz" else content
    digest = hashlib.sha256()
    for name, content in sorted(written.items()):
        digest.update(f"{name} {len(content)}\n".encode() + content)
    return f"{done.returncode} {digest.hexdigest()[:16]}"


def check(release: Path, made: Path, record: bool) -> list[str]:
    """Describes each command of a release whose outcome is not the recorded one, or records it."""
    lines = release.read_text().splitlines()
    cases = {
        index: case
        for index, line in enumerate(lines)
        if not line.startswith("#") and (case := CASE.fullmatch(line))
    }
    changes = []
    for index, case in some(cases.items()):
        expected, command = case.groups()
        found = outcome(command, made)
        lines[index] = f"{found}  {command}"
        if found != expected:
            changes.append(f"{command}\n    gives {found}, and {release.stem} gave {expected}")
    if record:
        release.write_text("\n".join(lines) + "\n")
        return []
    if not changes:
        print(f"ok: {len(cases)} commands give what release {release.stem} gave")
    return changes


def main() -> None:
    """Fails with every command whose outcome is not the recorded one."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--record", metavar="RELEASE", help="the commit of the lcs on the path")
    recorded = parser.parse_args().record
    releases = some(sorted(RELEASES.glob(f"{recorded or '*'}.txt")))
    changes = []
    with tempfile.TemporaryDirectory() as made:
        generated.write_all(Path(made))
        for release in releases:
            changes += check(release, Path(made), record=recorded is not None)
    if changes:
        sys.exit("\n".join(changes))


if __name__ == "__main__":
    main()
