#!/usr/bin/env python3
"""Measures what Armar adds to each forecast of a Python or R function, on the example data.

benchmarks/own-methods.py [ARMAR ...]

A function that does nothing is backtested beside the random walk, over few origins and over many. The
difference of the differences leaves out both programs' start. Times are CPU, with the interpreter's.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "examples" / "us-macro.csv"
ARMAR = sys.argv[1:] or ["armar"]
ROUNDS = 3
FEW, MANY = "1997-12", "2017-12"
FURTHER_ORIGINS = 240
SCRIPTS = {
    "python:idle.py:forecast": "def forecast(X, y, x_new):\n    return 0.0\n",
    "r:idle.R:forecast": "forecast <- function(X, y, x_new) 0\n",
}


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cpu(method: str, horizons: int, last_origin: str) -> float:
    study = ["--target", "CPIAUCSL", "--horizons", f"1-{horizons}", "--last-origin", last_origin]
    options = ["--first-origin", "1997-01", "--methods", f"ar,{method}", "--workers", "1", "--out", "run"]
    with tempfile.TemporaryDirectory() as folder:
        for spec, text in SCRIPTS.items():
            Path(folder, spec.split(":")[1]).write_text(text)
        before = children_cpu()
        subprocess.run([*ARMAR, "backtest", DATA, *study, *options], cwd=folder, check=True, capture_output=True)
        return children_cpu() - before


def milliseconds_each(method: str, horizons: int) -> float:
    rounds = [cpu(method, horizons, MANY) - cpu(method, horizons, FEW) for _ in range(ROUNDS)]
    return 1000 * statistics.median(rounds) / (FURTHER_ORIGINS * horizons)


def main() -> None:
    for horizons in (1, 12):
        # The random walk costs next to nothing, and is scored and tested like any method.
        baseline = milliseconds_each("rw", horizons)
        for spec in SCRIPTS:
            overhead = milliseconds_each(spec, horizons) - baseline
            print(f"{spec}, {horizons} forecasts to a window: {overhead:.2f} ms a forecast", flush=True)


if __name__ == "__main__":
    main()
