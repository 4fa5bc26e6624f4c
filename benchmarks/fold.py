#!/usr/bin/env python3
"""Times the fold of a backtest, from its journal to its tables and report, at ten times the targets, origins and grid.

benchmarks/fold.py [ARMAR ...]

The fold is `armar report` on a finished run. The methods are a grid of means, which cost next to nothing to compute.
The first row is nearly all start-up. It needs Linux.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

ARMAR = sys.argv[1:] or ["armar"]
WINDOW = 60
SIZES = [(1, 30, 2), (10, 100, 20), (100, 100, 20), (1000, 100, 20), (10, 1000, 20), (10, 100, 200)]


def write_panel(path: Path, targets: int, periods: int) -> None:
    draws = random.Random(1)
    lines = ["date," + ",".join(f"y{target}" for target in range(targets))]
    for period in range(periods):
        values = ",".join(f"{draws.gauss(0, 1):.4f}" for _ in range(targets))
        lines.append(f"{1900 + period // 12}-{period % 12 + 1:02},{values}")
    path.write_text("\n".join(lines))


def fold(targets: int, origins: int, members: int) -> tuple[float, float]:
    """Its CPU seconds and peak megabytes."""
    start = WINDOW + members
    grid = "|".join(str(WINDOW + member) for member in range(members))
    study = ["--target", "all", "--horizons", "1", "--window", str(WINDOW), "--y-lags", "1"]
    study += ["--methods", f"window-mean(window={grid})", "--first-origin", f"{1900 + start // 12}-{start % 12 + 1:02}"]
    # No mean uses predictors, and cutting their windows would take most of the run.
    study += ["--exclude", ",".join(f"y{target}" for target in range(targets))]
    with tempfile.TemporaryDirectory() as folder:
        write_panel(Path(folder, "data.csv"), targets, start + origins + 1)
        command = [*ARMAR, "backtest", "data.csv", *study, "--out", "run"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        quiet = subprocess.DEVNULL
        process = subprocess.Popen([*ARMAR, "report", "run"], cwd=folder, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit("armar report failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    print("| targets | origins | grid | CPU | memory |")
    for targets, origins, members in SIZES:
        seconds, megabytes = fold(targets, origins, members)
        print(f"| {targets} | {origins} | {members} | {seconds:.2f} s | {megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
