#!/usr/bin/env python3
"""Measures what a forecast by a Python or R function costs beyond the function itself, on the example data.

benchmarks/own-methods.py [ARMAR ...]

It takes the CPU time, Armar's and the interpreter's together, of a backtest of a function that returns zero. From that
it subtracts the time of the same backtest with the random walk, and the time that the interpreter takes to start.
"""

import csv
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "examples" / "us-macro.csv"
ARMAR = sys.argv[1:] or ["armar"]
REPEATS = 3
TARGETS = ["CPIAUCSL", "UNRATE", "INDPRO", "PAYEMS", "FEDFUNDS", "HOUST", "M2SL", "GS10"]
SCRIPTS = {
    "python:zero.py:forecast": "def forecast(X, y, x_new):\n    return 0\n",
    "r:zero.R:forecast": "forecast <- function(X, y, x_new) 0\n",
}


def backtest(spec: str, study: list[str]) -> tuple[float, int]:
    """The CPU seconds of one run, and the number of forecasts that the method made."""
    with tempfile.TemporaryDirectory() as folder:
        if spec in SCRIPTS:
            Path(folder, spec.split(":")[1]).write_text(SCRIPTS[spec])
        command = [*ARMAR, "backtest", str(DATA), *study, "--methods", f"timed={spec}", "--workers", "1"]
        before = os.times()
        subprocess.run([*command, "--out", "run"], cwd=folder, check=True, capture_output=True)
        after = os.times()
        with Path(folder, "run", "accuracy.csv").open() as table:
            forecasts = sum(int(row["forecasts"]) for row in csv.DictReader(table) if row["method"] == "timed")
    seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return seconds, forecasts


def extra_seconds(study: list[str]) -> tuple[dict[str, float], int]:
    """What each script takes beyond the random walk, as the median of some runs side by side."""
    extra: dict[str, list[float]] = {spec: [] for spec in SCRIPTS}
    for _ in range(REPEATS):
        baseline, forecasts = backtest("rw", study)
        for spec in SCRIPTS:
            extra[spec].append(backtest(spec, study)[0] - baseline)
    return {spec: statistics.median(seconds) for spec, seconds in extra.items()}, forecasts


def main() -> None:
    start, _ = extra_seconds(["--target", TARGETS[0], "--horizons", "1", "--origin-step", "1000"])
    for spec, seconds in start.items():
        print(f"{spec}: {seconds:.2f} s to start", flush=True)
    for targets, horizons in [(TARGETS, "1"), (TARGETS[:2], "1-4")]:
        extra, forecasts = extra_seconds(["--target", ",".join(targets), "--horizons", horizons])
        for spec, seconds in extra.items():
            each = 1000 * (seconds - start[spec]) / forecasts
            print(f"{spec}, horizons {horizons}: {each:.2f} ms for each of {forecasts} forecasts", flush=True)


if __name__ == "__main__":
    main()
