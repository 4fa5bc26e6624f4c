#!/usr/bin/env python3
"""Measures what the Python package adds to the command's own time, on a small forecast of the example data.

benchmarks/python-call.py

It needs the package armar. Each round times the command on a Parquet file, and then the same forecast through the
package, from a data frame to the frame of forecasts. Nothing is reused. It fails if the median adds more than 0.2 s.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import armar
import pandas as pd
from armar._command import find_command

DATA = Path(__file__).resolve().parent.parent / "examples" / "us-macro.csv"
ROUNDS = 21
MOST_ADDED = 0.2

IMPORT = "import time; start = time.perf_counter(); import armar; print(time.perf_counter() - start)"


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def main(folder: Path) -> None:
    os.environ["ARMAR_CACHE"] = str(folder)
    warnings.simplefilter("ignore", armar.ArmarWarning)
    frame = pd.read_csv(DATA, skiprows=[1], index_col="date", parse_dates=True)
    flags = ["--target", "UNRATE", "--methods", "ar", "--horizons", "1", "--json"]
    command = [str(find_command()), "forecast", "data.parquet", *flags]

    def alone() -> object:
        return subprocess.run(command, cwd=folder, check=True, capture_output=True)

    def through_package() -> object:
        return armar.forecast(frame, target="UNRATE", methods="ar", horizons=1).forecasts

    own, added = [], []
    for _ in range(ROUNDS):
        frame += 1  # other data makes another study
        frame.to_parquet(folder / "data.parquet")
        own.append(seconds(alone))
        added.append(seconds(through_package) - own[-1])

    imports = [float(subprocess.check_output([sys.executable, "-c", IMPORT])) for _ in range(5)]
    print(f"import armar:            {statistics.median(imports):.3f} s")
    print(f"the command alone:       {statistics.median(own):.3f} s")
    print(f"added to the first call: {added[0]:.3f} s")
    print(f"added to a later call:   {statistics.median(added[1:]):.3f} s")
    if statistics.median(added) > MOST_ADDED:
        sys.exit(f"A call may add {MOST_ADDED} s at most.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
