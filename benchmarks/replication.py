#!/usr/bin/env python3
"""Counts the cells of a simulation that agree with the paper's, and prints the tables of docs/replication.md.

benchmarks/replication.py RUN_FOLDER [METHOD ...]

The folder is that of `armar simulate NAME --out RUN_FOLDER`. The table has the methods named, or else all.
"""

import csv
import sys
from pathlib import Path
from typing import NamedTuple

Row = dict[str, str]


class Measure(NamedTuple):
    heading: str
    decimals: int
    tolerance: float


MEASURES = {
    "coef_error_ratio": Measure("coefficient error", 2, 0.05),
    "rmsfe_ratio": Measure("RMSFE", 2, 0.08),
    "tp_percent": Measure("% TP", 1, 4),
    "fp_percent": Measure("% FP", 1, 2.5),
}
VARIABLES = ["n", "t", "snr", "factor", "phi"]

# The paper does not say how many factors this method may take.
COUNTED_APART = "farm-select"


def agrees(row: Row) -> bool:
    return abs(float(row["value"]) - float(row["paper"])) <= MEASURES[row["metric"]].tolerance


def cell(row: Row) -> str:
    decimals = MEASURES[row["metric"]].decimals
    ours = f"{float(row['value']):.{decimals}f}"
    return f"{ours} ({float(row['paper']):.{decimals}f})" if row["paper"] else ours


def print_line(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |")


def print_table(rows: list[Row], varying: list[str], methods: list[str]) -> None:
    cells = {(tuple(row[name] for name in varying), row["metric"], row["method"]): cell(row) for row in rows}
    print_line([*varying, "measure", *(f"`{method}`" for method in methods)])
    print("|---" * (len(varying) + 1 + len(methods)) + "|")
    for scenario in dict.fromkeys(scenario for scenario, _, _ in cells):
        for line, (metric, measure) in enumerate(MEASURES.items()):
            labels = [value if line == 0 else "" for value in scenario]
            print_line([*labels, measure.heading, *(cells[scenario, metric, method] for method in methods)])


def main() -> None:
    with (Path(sys.argv[1]) / "summary.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["metric"] in MEASURES]
    varying = [name for name in VARIABLES if len({row[name] for row in rows}) > 1]
    print_table(rows, varying, sys.argv[2:] or list(dict.fromkeys(row["method"] for row in rows)))

    printed = [row for row in rows if row["paper"]]
    counted = [row for row in printed if row["method"] != COUNTED_APART]
    apart = [row for row in printed if row["method"] == COUNTED_APART]
    print(f"\n{sum(map(agrees, counted))} of {len(counted)} cells agree", end="")
    print(f", and {sum(map(agrees, apart))} of {len(apart)} of {COUNTED_APART}." if apart else ".")
    for row in counted:
        if not agrees(row):
            place = " ".join(f"{name}={row[name]}" for name in varying)
            print(f"differs: {place} {row['method']} {row['metric']} {cell(row)}")


if __name__ == "__main__":
    main()
