#!/usr/bin/env python3
"""Measures the forest against ranger and against published figures, and what ARMA residuals do for it and for ridge.

benchmarks/methods.py speed FREDMD_2018-01.csv
benchmarks/methods.py inflation FREDMD_2018-01.csv [--trees N] [--horizons 1,3,6,12] [--all-prices]
benchmarks/methods.py inputs FREDMD_2019-10.csv [--trees N] [--origin-step N]

The first needs R with ranger. ARMAR_RSCRIPT names Rscript, if it is not on the path.
"""

import argparse
import csv
import math
import os
import resource
import shlex
import statistics
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

INFLATION = "--target CPIAUCSL --target-form point --window 348 --y-lags 4 --x-lags 3"
FIRST_PRICE, LAST_PRICE = "WPSFD49207", "DSERRG3M086SBEA"
TARGETS = "CPIAUCSL,PCEPI,INDPRO,UNRATE,PAYEMS,RPI,HOUST,RETAILx,M2SL,FEDFUNDS,GS10,CES0600000008"
INPUTS = [
    "ridge",
    "ridge(inputs=residuals)",
    "ridge(inputs=[series,residuals])",
    "ridge(inputs=[series,averages])",
    "forest",
    "forest(inputs=[residuals,lags,factors])",
    "forest(inputs=[series,residuals,lags,factors])",
    "lasso-y",
    "armar-lasso",
]

Rows = list[dict[str, str]]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def backtest(options: argparse.Namespace, flags: str) -> tuple[Rows, float]:
    """A backtest's forecasts, and the CPU seconds of its whole process."""
    with tempfile.TemporaryDirectory() as out:
        before = children_seconds()
        command = [*shlex.split(options.armar), "backtest", options.data, *flags.split(), "--out", out]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        with Path(out, "forecasts.csv").open(newline="") as file:
            return list(csv.DictReader(file)), children_seconds() - before


def relative_errors(rows: Rows, benchmark: str) -> dict[str, dict[tuple[str, str], float]]:
    """Each method's RMSFE over the benchmark's, by target and horizon."""
    sums: dict[str, dict[tuple[str, str], float]] = defaultdict(lambda: defaultdict(float))
    for row in rows:
        sums[row["method"]][row["target"], row["horizon"]] += (float(row["forecast"]) - float(row["actual"])) ** 2
    return {
        method: {case: math.sqrt(total / sums[benchmark][case]) for case, total in cases.items()}
        for method, cases in sums.items()
    }


def price_codes(options: argparse.Namespace) -> str:
    """FRED-MD differences its price indices twice. The target is differenced once, and the others too if asked."""
    with Path(options.data).open(newline="") as file:
        names = next(csv.reader(file))
    prices = names[names.index(FIRST_PRICE) : names.index(LAST_PRICE) + 1] if options.all_prices else ["CPIAUCSL"]
    return "--transform " + ",".join(f"{name}=5" for name in prices)


def speed(options: argparse.Namespace) -> None:
    """Armar's time is that of ten forests, less that of the same run without them."""
    origins = "--first-origin 2015-01 --last-origin 2015-10"
    flags = f"{INFLATION} {price_codes(options)} --horizons 1 {origins} --workers 1 --methods"
    ours = (backtest(options, f"{flags} forest")[1] - backtest(options, f"{flags} ar")[1]) / 10
    june_2015 = 12 * (2015 - 1959) + 6
    script = Path(__file__).parent / "peers" / "forest.R"
    command = [os.environ.get("ARMAR_RSCRIPT", "Rscript"), str(script), options.data, str(june_2015)]
    theirs, rows, columns = subprocess.check_output(command, text=True).split()
    print(f"500 trees on {rows} x {columns}: Armar {ours:.2f} s, ranger {theirs} s: {float(theirs) / ours:.1f} x")


def inflation(options: argparse.Namespace) -> None:
    flags = f"--horizons {options.horizons} --first-origin 1989-01 --last-origin 2015-11 --trees {options.trees}"
    rows, _ = backtest(options, f"{INFLATION} {price_codes(options)} {flags} --methods rw,forest")
    errors = relative_errors([row for row in rows if "1990-01" <= row["date"] <= "2015-12"], "rw")
    for method in ("ar", "forest"):
        print(method, *(f"h = {horizon}: {ratio:.3f}" for (_, horizon), ratio in errors[method].items()), sep="  ")


def inputs(options: argparse.Namespace) -> None:
    flags = f"--first-origin 1985-01 --last-origin 2018-09 --origin-step {options.origin_step} --trees {options.trees}"
    rows, _ = backtest(options, f"--target {TARGETS} --horizons 1,12 {flags} --methods {','.join(INPUTS)}")
    errors = relative_errors(rows, "ar")
    for method in INPUTS:
        cases = errors[method]
        plain = errors["lasso-y" if method == "armar-lasso" else method.partition("(")[0]]
        means = [statistics.geometric_mean(cases[case] for case in cases if case[1] == h) for h in ("1", "12")]
        wins = sum(cases[case] < plain[case] for case in cases)
        print(f"{method:48} h = 1: {means[0]:.3f}  h = 12: {means[1]:.3f}  ahead of its plain form in {wins}")


def main() -> None:
    parts = {part.__name__: part for part in (speed, inflation, inputs)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("data", help="a release of FRED-MD")
    parser.add_argument("--armar", default="armar", help="the installed tool (armar)")
    parser.add_argument("--trees", type=int, default=500)
    parser.add_argument("--horizons", default="1,3,6,12")
    parser.add_argument("--all-prices", action="store_true", help="difference every price index once")
    parser.add_argument("--origin-step", type=int, default=1)
    options = parser.parse_args()
    parts[options.part](options)


if __name__ == "__main__":
    main()
