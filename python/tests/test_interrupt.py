"""A run that is stopped leaves no process, and resumes to the rows of an unbroken one."""

import fcntl
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import elect
import polars as pl
import pytest
from jupyter_client.manager import start_new_kernel

# It would take many minutes, but its first part is stored at once.
ENDLESS = """
import elect, os
try:
    elect.run(algorithm="halving", n=8, trials=10**9, out="out")
except KeyboardInterrupt:
    print("interrupted")
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        print("no child")
"""

# Only so that a fault cannot hang the tests.
PATIENCE = 120


def stored_parts() -> list[Path]:
    return list(Path("out/trials").glob("*.parquet"))


def is_unlocked() -> bool:
    with open("out/.lock") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def start_script() -> "subprocess.Popen[str]":
    command = [sys.executable, "-c", ENDLESS]
    script = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True)
    wait_until(stored_parts)
    return script


# A terminal signals the whole group, and `kill -INT` only Python.
@pytest.mark.parametrize("send", [os.killpg, os.kill])
def test_ctrl_c(send: Callable[[int, int], None], capsys: pytest.CaptureFixture[str]) -> None:
    script = start_script()
    send(script.pid, signal.SIGINT)
    assert script.communicate(timeout=PATIENCE)[0] == "interrupted\nno child\n"

    stored = pl.read_parquet(stored_parts())["trial"].to_list()
    # Enough to go on from every stored row.
    trials = max(stored) + 1000
    keys: dict[str, Any] = {"algorithm": "halving", "n": 8, "trials": trials}
    resumed = elect.run(**keys, out="out")
    assert f"{trials - len(stored):,} simulated now" in capsys.readouterr().err
    assert resumed.trials.equals(elect.run(**keys, out="unbroken").trials)


def test_a_run_does_not_outlive_python() -> None:
    script = start_script()
    script.kill()
    script.communicate(timeout=PATIENCE)
    wait_until(is_unlocked)


def test_a_kernels_interrupt() -> None:
    kernel, client = start_new_kernel()
    shown: list[str] = []

    def watch(message: dict[str, Any]) -> None:
        text = message["content"].get("text", "")
        if "trials" in text and "trials" not in "".join(shown):
            kernel.interrupt_kernel()
        shown.append(text)

    try:
        client.execute_interactive(ENDLESS, output_hook=watch, timeout=PATIENCE)
        assert "interrupted\nno child\n" in "".join(shown)
        assert is_unlocked()
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
