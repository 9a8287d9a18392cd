"""Runs the commands in released.txt, and compares or records what they give: [--record]."""

import gzip
import hashlib
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from checks import REPOSITORY, some

CASES = REPOSITORY / ".ci/released.txt"

# A line of that file: the outcome, unless it is yet to be recorded, and the command.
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


def outcome(command: str) -> str:
    """The exit code, and a digest of stdout and of every file written. Messages are left out."""
    with tempfile.TemporaryDirectory() as directory:
        data = Path(directory, "data")
        data.symlink_to(REPOSITORY / "data")
        shell = ["bash", "-eo", "pipefail", "-c", FILTERS + command]
        done = subprocess.run(shell, cwd=directory, input=b"", capture_output=True)
        written = {"stdout": done.stdout}
        for path in set(Path(directory).iterdir()) - {data}:
            content = path.read_bytes()
            written[path.name] = gzip.decompress(content) if path.suffix == ".gz" else content
    digest = hashlib.sha256()
    for name, content in sorted(written.items()):
        digest.update(f"{name} {len(content)}\n".encode() + content)
    return f"{done.returncode} {digest.hexdigest()[:16]}"


def main() -> None:
    """Fails with every command whose outcome is not the recorded one."""
    lines = CASES.read_text().splitlines()
    cases = {
        index: case
        for index, line in enumerate(lines)
        if not line.startswith("#") and (case := CASE.fullmatch(line))
    }
    changes = []
    for index, case in some(cases.items()):
        expected, command = case.groups()
        found = outcome(command)
        lines[index] = f"{found}  {command}"
        if found != expected:
            changes.append(f"{command}\n    gives {found}, and the release gave {expected}")
    if sys.argv[1:] == ["--record"]:
        CASES.write_text("\n".join(lines) + "\n")
    elif changes:
        sys.exit("\n".join(changes))
    else:
        print(f"ok: {len(cases)} commands give what the release gave")


if __name__ == "__main__":
    main()
