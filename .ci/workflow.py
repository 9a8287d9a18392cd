"""Runs workflow/Snakefile for real."""

import os
import signal
import subprocess
import time
from pathlib import Path

from checks import REPOSITORY, lcs, run_all

SNAKEMAKE = ["snakemake", "--snakefile", str(REPOSITORY / "workflow/Snakefile")]

# Stands in for lcs: it notes each shard, and holds the third for as long as `hold` exists.
SPY = """#!/bin/sh
echo "$*" | grep -o -- '--shard [0-9]*' >> started
while [ -e hold ] && [ "$(wc -l < started)" -ge 3 ]; do sleep 0.1; done
exec lcs "$@"
"""


def snakemake(*args: str) -> None:
    """Runs the workflow to its end."""
    done = subprocess.run([*SNAKEMAKE, *args], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def started() -> list[str]:
    """The shards begun so far."""
    return Path("started").read_text().splitlines() if Path("started").exists() else []


def kill_and_resume(*settings: str) -> None:
    """Kills a workflow in its third shard, and checks that the next run skips the first two."""
    Path("spy").write_text(SPY)
    Path("spy").chmod(0o755)
    Path("hold").touch()
    args = ["--cores", "1", "--config", "shards=6", "lcs=./spy", *settings]
    with subprocess.Popen(
        [*SNAKEMAKE, *args], stderr=subprocess.DEVNULL, start_new_session=True
    ) as first:
        while len(started()) < 3:
            assert first.poll() is None, "the workflow ended early"
            time.sleep(0.1)
        os.killpg(first.pid, signal.SIGKILL)
    finished = started()[:2]
    for name in ["hold", "started"]:
        Path(name).unlink()

    snakemake("--unlock", *args)
    snakemake(*args)
    assert sorted(finished + started()) == [f"--shard {index}" for index in range(1, 7)]


def resumes() -> None:
    """a killed workflow computes only the unfinished shards, and gives the same matrix"""
    kill_and_resume("input=data/amplicons.fa", "output=m.npy", "merge_options=--layout condensed")
    lcs("matrix", "data/amplicons.fa", "--layout", "condensed", "-o", "whole.npy")
    assert Path("m.npy").read_bytes() == Path("whole.npy").read_bytes()


def resumes_clustering() -> None:
    """a killed clustering resumes too, and gives the same clusters and centroids"""
    options, order = "--measure identity --min 0.8", "--order size --sizes"
    files = ["input=data/amplicons.fa", "output=c.uc", "centroids=c.fa"]
    kill_and_resume(*files, "command=cluster", f"options={options}", f"merge_options={order}")
    whole = f"cluster data/amplicons.fa {options} {order} --centroids whole.fa --format uc"
    assert Path("c.uc").read_text() == lcs(*whole.split())
    assert Path("c.fa").read_text() == Path("whole.fa").read_text()


def updates_a_catalogue() -> None:
    """the workflow clusters against fixed centroids, open and closed"""
    whole = "cluster data/amplicons.fa --against data/16s.fa --min 0.7"
    for output, closed in [("open.json", ""), ("closed.json", "--closed")]:
        files = ["input=data/amplicons.fa", "against=data/16s.fa", f"output={output}"]
        options = ["command=cluster", "options=--min 0.7", f"merge_options={closed}"]
        snakemake("--config", *files, *options, "shards=2")
        assert Path(output).read_text() == lcs(*f"{whole} {closed}".split())


def pairs_against() -> None:
    """the workflow runs pairs against other files, on its default cores"""
    Path("my queries.fa").symlink_to("data/16s.fa")
    files = ["input=my queries.fa", "against=[data/16s.fa, data/amplicons.fa]", "output=p.tsv"]
    snakemake("--config", *files, "command=pairs", "options=--top 3", "shards=3")
    against = ["--against", "data/16s.fa", "--against", "data/amplicons.fa"]
    expected = lcs("pairs", "data/16s.fa", *against, "--top", "3", "--format", "tsv")
    assert Path("p.tsv").read_text() == expected


def threads_of_a_job() -> None:
    """a job asks for all its threads, however few cores the submitting node has"""
    settings = ["input=data/16s.fa", "output=m.npy", "shards=1", "threads=32"]
    line = [*SNAKEMAKE, "--dry-run", "--printshellcmds", "--cores", "1", "--config", *settings]
    plan = subprocess.check_output(line, text=True, stderr=subprocess.STDOUT)
    assert plan.count("cpus_per_task=32") == plan.count("--threads ${SLURM_CPUS_PER_TASK:-1}") == 2


def threads_within_an_allocation() -> None:
    """local jobs share the CPUs of Snakemake's own Slurm job, and a submitted job has its own"""
    spy = Path("spy")
    spy.write_text('#!/bin/sh\necho "$*" | grep -o -- "--threads [0-9]*" >> used\nexec lcs "$@"\n')
    spy.chmod(0o755)
    settings = ["input=data/16s.fa", "shards=1", "threads=8", "lcs=./spy"]
    environment = os.environ | {"SLURM_CPUS_PER_TASK": "3"}
    for mode, threads in [("default", "1"), ("remote", "3")]:
        line = [*SNAKEMAKE, "--cores", "1", "--mode", mode, "--config", *settings]
        subprocess.run([*line, f"output={mode}.npy"], env=environment, capture_output=True)
        assert Path("used").read_text().split() == ["--threads", threads] * 2, mode
        Path("used").unlink()


if __name__ == "__main__":
    run_all([resumes, resumes_clustering, updates_a_catalogue, pairs_against])
    run_all([threads_of_a_job, threads_within_an_allocation])
