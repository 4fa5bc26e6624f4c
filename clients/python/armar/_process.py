"""Runs the command, showing its progress, and stops it if the caller is interrupted."""

from __future__ import annotations

import errno
import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from armar._errors import InputError

WARNING = "warning: "
ERROR = "error: "

SECONDS_BEFORE_BAR = 1.0

# The command gives itself 20 seconds to stop.
SECONDS_TO_STOP = 25


@dataclass
class Ending:
    """What the command left. `warnings` are those on standard error that have not been passed on."""

    code: int = 0
    output: str = ""
    warnings: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)


class Bar:
    """A progress bar that appears once a run has taken a while, or at once if it was asked for."""

    def __init__(self, title: str, wanted: bool | None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self.title = title
        self.is_wanted = is_watched if wanted is None else wanted
        self.due = time.monotonic() + (0 if wanted else SECONDS_BEFORE_BAR)
        self.drawn: Any = None

    def show(self, done: int, units: int) -> None:
        if self.drawn is not None:
            self.drawn.update(done - self.drawn.n)
        elif self.is_wanted and time.monotonic() >= self.due:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # without ipywidgets, tqdm warns and draws its bar as text
                from tqdm.auto import tqdm
            self.drawn = tqdm(desc=self.title, initial=done, total=units, unit="unit", leave=False)

    def close(self) -> None:
        if self.drawn is not None:
            self.drawn.close()


def run(
    arguments: list[str], variables: dict[str, str], bar: Bar, warn: Callable[[str], None], *, verbose: bool
) -> Ending:
    """`warn` is given the warnings that come while the run is going on."""
    ending = Ending()
    with tempfile.TemporaryFile() as output, _start(arguments, variables, output) as process:
        try:
            for line in process.stderr or []:
                if progress := _progress(line):
                    while ending.warnings:
                        warn(ending.warnings.pop(0))
                    bar.show(progress["done"], progress["units"])
                else:
                    _sort(line.rstrip("\r\n"), ending, verbose=verbose)
            ending.code = process.wait()
        except BaseException:
            _stop(process)
            raise
        finally:
            bar.close()
        output.seek(0)
        ending.output = output.read().decode()
    return ending


def _start(arguments: list[str], variables: dict[str, str], output: Any) -> subprocess.Popen[str]:
    try:
        return subprocess.Popen(
            arguments,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            env=os.environ | variables | {"ARMAR_PROGRESS": "json"},
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        if error.errno == errno.E2BIG:
            raise InputError("The keywords' lists are too long. Pass a frame with just those series.") from error
        raise


def _progress(line: str) -> dict[str, Any] | None:
    try:
        return dict(json.loads(line)) if line.startswith('{"done":') else None
    except ValueError:  # a method printed it
        return None


def _sort(line: str, ending: Ending, *, verbose: bool) -> None:
    if line.startswith(WARNING):
        ending.warnings.append(line.removeprefix(WARNING))
    elif ending.warnings and line.startswith(" " * len(WARNING)):
        ending.warnings[-1] += f" {line.strip()}"
    else:
        ending.messages.append(line)
        if verbose:
            print(line, file=sys.stderr)


def _stop(process: subprocess.Popen[str]) -> None:
    """Lets the command save its work and release its folder. A second interrupt does not wait for that."""
    try:
        process.terminate()
        process.communicate(timeout=SECONDS_TO_STOP)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        process.kill()
        process.wait()
