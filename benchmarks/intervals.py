#!/usr/bin/env python3
"""Scores the scaled intervals against the plain ones, for every series of a panel, on the same forecasts.

benchmarks/intervals.py DATA --first-origin 2000-01 [--last-origin DATE] [--horizons 1,3,12] [--armar COMMAND]

Scores are geometric means over the targets of the scaled rule's score over the plain rule's.
"""

import argparse
import csv
import shlex
import subprocess
import tempfile
from pathlib import Path
from statistics import geometric_mean

Row = dict[str, str]


def scores(folder: Path, method: str) -> list[Row]:
    with (folder / "intervals.csv").open() as table:
        return [row for row in csv.DictReader(table) if row["method"] == method]


def coverage(rows: list[Row]) -> float:
    covered = sum(float(row["coverage"]) * int(row["intervals"]) for row in rows)
    return 100 * covered / sum(int(row["intervals"]) for row in rows)


def ratio(pairs: list[tuple[Row, Row]], column: str) -> float:
    return geometric_mean(float(scaled[column]) / float(plain[column]) for scaled, plain in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data")
    parser.add_argument("--horizons", default="1,3,12")
    parser.add_argument("--method", default="ar")
    parser.add_argument("--armar", default="armar")
    options, further = parser.parse_known_args()
    armar = shlex.split(options.armar)
    study = ["--target", "all", "--horizons", options.horizons, "--methods", options.method, "--warm-up", *further]

    with tempfile.TemporaryDirectory() as work:
        scaled, plain = Path(work, "scaled"), Path(work, "plain")
        subprocess.run([*armar, "backtest", options.data, *study, "--out", scaled], check=True, capture_output=True)
        subprocess.run(
            [*armar, "report", scaled, "--intervals", "plain", "--out", plain], check=True, capture_output=True
        )
        pairs = list(zip(scores(scaled, options.method), scores(plain, options.method), strict=True))

    print("| horizon | targets | interval score | CRPS | coverage, scaled | coverage, plain |")
    for horizon in [*options.horizons.split(","), "all"]:
        chosen = [pair for pair in pairs if horizon in (pair[0]["horizon"], "all")]
        targets = len({pair[0]["target"] for pair in chosen})
        ratios = f"{ratio(chosen, 'interval_score'):.3f} | {ratio(chosen, 'crps'):.3f}"
        shares = " | ".join(f"{coverage([pair[side] for pair in chosen]):.1f}%" for side in (0, 1))
        print(f"| {horizon} | {targets} | {ratios} | {shares} |")


if __name__ == "__main__":
    main()
