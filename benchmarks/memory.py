#!/usr/bin/env python3
"""Measures the peak memory of a command on files of a million rows and three series, for one or more builds.

benchmarks/memory.py inspect|forecast ARMAR [ARMAR ...]

Name a released build beside the current one to compare them. It needs Linux, pandas and pyarrow.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

ROWS = 1_000_000
OPTIONS = {"inspect": [], "forecast": ["--target", "a", "--out", "run"]}


def write_files(folder: Path) -> None:
    draws = np.random.default_rng(1)
    values = {name: draws.normal(100, 1, ROWS).round(4) for name in "abc"}
    hourly = pd.DataFrame({"date": pd.date_range("1900-01-01", periods=ROWS, freq="h"), **values})
    minutely = pd.DataFrame({"date": pd.date_range("2020-01-01", periods=ROWS, freq="min"), **values})
    long = hourly.head(ROWS // 3).melt("date", var_name="series")
    for name, frame in {"hourly": hourly, "minutely": minutely, "long": long}.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
        frame.to_parquet(folder / f"{name}.parquet", index=False)


def measure(armar: str, verb: str, file: Path) -> str:
    """The peak memory and the CPU time of one run."""
    with tempfile.TemporaryDirectory() as folder:
        command = [armar, verb, str(file), *OPTIONS[verb]]
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        return "failed"
    return f"{usage.ru_maxrss / 1024:.0f} MB, {usage.ru_utime + usage.ru_stime:.1f} s"


def main() -> None:
    if len(sys.argv) < 3 or sys.argv[1] not in OPTIONS:
        sys.exit(__doc__)
    verb, *names = sys.argv[1:]
    builds = [str(Path(name).resolve()) if os.sep in name else name for name in names]
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak starts from its parent's, so the frames are made in another process.
        writer = multiprocessing.Process(target=write_files, args=(Path(folder),))
        writer.start()
        writer.join()
        print(f"| file | {' | '.join(names)} |")
        for file in sorted(Path(folder).iterdir()):
            print(f"| {file.name} | {' | '.join(measure(armar, verb, file) for armar in builds)} |", flush=True)


if __name__ == "__main__":
    main()
