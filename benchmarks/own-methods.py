#!/usr/bin/env python3
"""Measures what a forecast by a Python or R function costs beyond the function itself, on the example data.

benchmarks/own-methods.py [ARMAR ...]

The function's forecast is the CPU time that its interpreter and Armar have used so far, so the rise from the first
forecast to the last leaves out both programs' start. It is an upper bound: Armar's share includes cutting the
windows, the benchmark's forecasts and the journal. It needs Linux.
"""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "examples" / "us-macro.csv"
ARMAR = sys.argv[1:] or ["armar"]
TICKS_PER_SECOND = os.sysconf("SC_CLK_TCK")

# The fields of /proc/PID/stat after the name start with the state and the parent. The 12th and 13th are CPU ticks.
SCRIPTS = {
    "python:clock.py:forecast": """
import os
def ticks(process):
    with open(f"/proc/{process}/stat") as file:
        return sum(map(int, file.read().rpartition(") ")[2].split()[11:13]))
def forecast(X, y, x_new):
    return ticks("self") + ticks(os.getppid())
""",
    "r:clock.R:forecast": """
fields <- function(process) strsplit(sub(".*[)] ", "", readLines(paste0("/proc/", process, "/stat"))), " ")[[1]]
parent <- fields("self")[2]
forecast <- function(X, y, x_new) sum(as.numeric(c(fields("self")[12:13], fields(parent)[12:13])))
""",
}


def milliseconds_each(spec: str, targets: str, horizons: str) -> float:
    study = ["--target", targets, "--horizons", horizons, "--methods", f"clock={spec}"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, spec.split(":")[1]).write_text(SCRIPTS[spec])
        command = [*ARMAR, "backtest", str(DATA), *study, "--workers", "1", "--out", "run"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        with Path(folder, "run", "forecasts.csv").open() as table:
            ticks = sorted(float(row["forecast"]) for row in csv.DictReader(table) if row["method"] == "clock")
    return 1000 * (ticks[-1] - ticks[0]) / TICKS_PER_SECOND / (len(ticks) - 1)


def main() -> None:
    for what, targets, horizons in [("one horizon", "CPIAUCSL,UNRATE,INDPRO", "1"), ("four", "CPIAUCSL", "1-4")]:
        for spec in SCRIPTS:
            print(f"{spec}, {what}: {milliseconds_each(spec, targets, horizons):.2f} ms a forecast", flush=True)


if __name__ == "__main__":
    main()
