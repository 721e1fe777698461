"""Runs the `elect` binary, and passes on what it says as it says it."""

import errno
import json
import os
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import IO, Any, NoReturn

from tqdm import tqdm

# The command's exit statuses. A verdict against a law is a result, and no error.
FINISHED = (0, 1)
BAD_INPUT = 2

BAR_FORMAT = "{percentage:3.0f}%|{bar}| {desc}, {remaining} left"
TOO_LONG = "these values are too many for a command line; put them in a config file"


class Error(Exception):
    """The command stopped. The text is its own, and says what to do."""


class InputError(Error, ValueError):
    """Bad input, for which the command exits with 2."""


class UnfinishedError(Error, RuntimeError):
    """Sound work that could not be finished, as on a full disk. Run it again to resume."""


@dataclass
class Reply:
    """What a command that finished had to say."""

    output: str
    # That of a run.
    folder: str


def binary() -> Path:
    """The program that was installed with this package, whatever is on the PATH."""
    name = "elect.exe" if os.name == "nt" else "elect"
    # `pip install --target` moves it here, and leaves the wrong path in its record.
    places = [Path(__file__).parent.parent / "bin" / name]
    for package in metadata.distributions(name="elect"):
        places += [Path(file.locate()) for file in package.files or [] if file.name == name]
    for place in places:
        if place.is_file():
            return place
    raise Error("the `elect` program is missing; install the package's wheel again with pip")


def call(*words: str, cwd: str | None = None) -> Reply:
    """Runs the command to its end. However this returns, the process is gone."""
    listener = Listener()
    # A file, since a second pipe could fill up while the first is being read.
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        with start(words, output, cwd) as process:
            try:
                for line in process.stderr or []:
                    listener.hear(line.rstrip("\n"))
                status = process.wait()
            finally:
                # A run can be resumed after any kill, so it needs no time to tidy up.
                process.kill()
                process.wait()
                listener.close_bar()
        if status not in FINISHED:
            raise failure(status, "\n".join(listener.error).strip())
        output.seek(0)
        return Reply(output.read(), listener.folder)


def start(words: Iterable[str], output: IO[str], cwd: str | None) -> "subprocess.Popen[str]":
    try:
        return subprocess.Popen(
            [binary(), *words],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            cwd=cwd,
            # Colours would hide the word that begins an error.
            env={**os.environ, "ELECT_PROGRESS": "json", "NO_COLOR": "1"},
            encoding="utf-8",
            errors="replace",
        )
    except OSError as cause:
        if cause.errno == errno.E2BIG:
            raise InputError(TOO_LONG) from None
        raise


def failure(status: int, message: str) -> BaseException:
    if status == -signal.SIGINT:
        return KeyboardInterrupt()
    if status == BAD_INPUT:
        return InputError(message)
    how = f"was killed by signal {-status}" if status < 0 else f"exited with {status}"
    return UnfinishedError(message or f"elect {how}; the same call resumes a run")


class Listener:
    """Sorts the lines of standard error into events, warnings, notes and the error."""

    def __init__(self) -> None:
        self.folder = ""
        self.error: list[str] = []
        self.bar: tqdm[NoReturn] | None = None

    def hear(self, line: str) -> None:
        if self.error or line.startswith("error: "):
            self.error.append(line.removeprefix("error: "))
        elif line.startswith("event: {"):
            self.follow(json.loads(line.removeprefix("event: ")))
        elif line.startswith("warning: "):
            self.close_bar()
            # Unlike `warn`, this does not fall silent when a cell is run again.
            warnings.warn_explicit(line.removeprefix("warning: "), UserWarning, "elect", 0)
        # The caller has the figure, and its file may be a temporary one.
        elif not line.startswith("figure: "):
            self.close_bar()
            print(line, file=sys.stderr)

    def follow(self, event: dict[str, Any]) -> None:
        if "folder" in event:
            self.folder = event["folder"]
            return
        status = f"{event['done']:,} of {event['total']:,} {event['units']}"
        share = event["share"]
        if self.bar is None or share < self.bar.n:
            self.close_bar()
            # A bar of text, since a notebook may have no widgets.
            self.bar = tqdm(
                desc=status, total=1, initial=share, bar_format=BAR_FORMAT, leave=False, smoothing=0
            )
        else:
            self.bar.n = share
            self.bar.set_description_str(status)

    def close_bar(self) -> None:
        if self.bar is not None:
            self.bar.close()
            self.bar = None
