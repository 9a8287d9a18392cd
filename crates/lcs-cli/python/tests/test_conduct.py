"""Threads, signals, forks and memory. Work that must be stopped would run for hours."""

import os
import signal
import subprocess
from pathlib import Path

import lcs
import pytest
from support import AMPLICONS, COMMAND, python

ENDLESS = """
import lcs, numpy as np
def dna(length):
    return np.frombuffer(b"ACGT", "u1")[rng.integers(4, size=length, dtype="u1")].tobytes()
rng = np.random.default_rng(1)
a, b, many = dna(20_000_000), dna(20_000_000), [dna(20_000) for _ in range(3000)]
"""


@pytest.mark.parametrize(
    "call",
    [
        "lcs.length(a, b)",
        "lcs.align(a, b, 'fit')",
        "lcs.length(*symbols)",
        "lcs.matrix(many)",
        "lcs.pairs(many, top=1)",
        "lcs.cluster(many, min=0.7)",
        "lcs.read(f'/dev/fd/{reading}')",
    ],
)
def test_another_thread_runs_and_ctrl_c_ends_the_call(call: str) -> None:
    script = f"""{ENDLESS}
import os, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
symbols = list(a[:4_000_000]), list(b[:4_000_000])
threads = len(os.listdir("/proc/self/task"))
reading, writing = os.pipe()
threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
except KeyboardInterrupt:
    os.close(writing)
    while len(os.listdir("/proc/self/task")) > threads:
        time.sleep(0.01)
    print(lcs.matrix(["ACGT", "AGT"], measure="length")[0, 1])
"""
    assert python(script) == "3"


def test_ctrl_c_is_not_lost_while_symbols_are_listed() -> None:
    script = """
import itertools, lcs, signal
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.01)
try:
    lcs.length(itertools.repeat(1, 50_000_000), [1])
except KeyboardInterrupt:
    print("stopped")
"""
    assert python(script) == "stopped"


def test_a_warning_that_is_raised_ends_the_work_and_its_threads() -> None:
    script = f"""{ENDLESS}
import os, time, warnings
warnings.simplefilter("error")
threads = len(os.listdir("/proc/self/task"))
try:
    lcs.matrix([*many, ""])
except lcs.LcsWarning:
    while len(os.listdir("/proc/self/task")) > threads:
        time.sleep(0.01)
    print("ended")
"""
    assert python(script) == "ended"


def test_a_forked_child_works_after_its_parent() -> None:
    script = """
import lcs, multiprocessing
def work(records):
    return (
        float(lcs.matrix(records, strand="both").sum()),
        lcs.pairs(records, top=2).b.tolist(),
        lcs.cluster(records, min=0.97).tolist(),
        lcs.align(records[0], records[1], kmer=9),
        lcs.length(range(9000), range(1, 9001)),
    )
records = lcs.read("data/amplicons.fa")
expected = work(records)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(work, [records] * 4) == [expected] * 4)
"""
    assert python(script) == "True"


@pytest.mark.parametrize("call", ["matrix", "pairs"])
def test_a_result_too_large_is_refused_before_the_work(call: str) -> None:
    script = f"""{ENDLESS}
try:
    lcs.{call}(many + [b"ACGT"] * 50_000, max_memory="4G")
except MemoryError as error:
    print(error)
"""
    said = python(script)
    assert ("53,000 items" in said or "1,404,473,500 pairs" in said) and "max_memory" in said


def test_arrays_are_not_copied() -> None:
    for array in [lcs.matrix(AMPLICONS), lcs.pairs(AMPLICONS).value, lcs.cluster(AMPLICONS, 0.9)]:
        assert array.flags.c_contiguous and array.flags.writeable
        while hasattr(array, "base"):
            assert not array.flags.owndata
            array = array.base  # type: ignore[assignment]


def test_ctrl_c_ends_the_command_and_leaves_no_file(tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "in.fa")
    run = subprocess.Popen(
        [COMMAND, "matrix", "in.fa", "-o", "out.csv"],
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    # The command opens its output before its input, so it has by the time that this returns.
    with (tmp_path / "in.fa").open("w"):
        run.send_signal(signal.SIGINT)
        assert run.wait(60) == -signal.SIGINT
    assert [path.name for path in tmp_path.iterdir()] == ["in.fa"]
