#!/usr/bin/env python3
"""Measures Armar's nowcasts of GDP: their accuracy, also in real time, and their speed beside DynamicFactorMQ's.

FOLDER holds the files named below. It needs pandas and statsmodels. Speed is CPU time, and Armar's includes starting
the program, reading the files, its benchmark, the tests and the report.
"""

import argparse
import os
import shlex
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

FRED_MD = "fredmd_2026-03.csv"
FRED_QD = "fredqd_2026-02.csv"
EURO_AREA = "ea-md-qd_EAdata_2025.xlsx"
# FRED-MD's releases, each named by its month; the Philadelphia Fed's monthly vintages of real GDP; and for each quarter
# and as-of the first release, the survey's median and the New York Fed's nowcast, in compounded percent a year.
RELEASES = "fredmd"
GDP_VINTAGES = "routputMvQd.xlsx"
PROFESSIONALS = "gdp-professionals.csv"

# Output, jobs, income, sales, orders and housing, with their codes and their publication lags in months.
SUBSET = {
    "INDPRO": (5, 1),
    "CUMFNS": (2, 1),
    "PAYEMS": (5, 1),
    "UNRATE": (2, 1),
    "AWOTMAN": (2, 1),
    "CLAIMSx": (5, 1),
    "HOUST": (5, 1),
    "RETAILx": (5, 1),
    "AMDMNOx": (5, 2),
    "W875RX1": (5, 2),
    "DPCERA3M086SBEA": (5, 2),
    "CMRMTSPLx": (5, 3),
}
GDP_LAG = 1
FIRST_MONTH = "1985-01"
QUARTERS = pd.period_range("2005Q1", "2019Q4", freq="Q")
AS_OFS = [-2, -1, 0]


def nowcast(files: list[Path], arguments: str) -> pd.DataFrame:
    """Runs Armar, and returns its forecasts.csv."""
    with tempfile.TemporaryDirectory() as out:
        command = [*shlex.split(options.armar), "nowcast", *map(str, files), *shlex.split(arguments), "--out", out]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return pd.read_csv(Path(out) / "forecasts.csv")


def report(title: str, forecasts: pd.DataFrame) -> None:
    """Prints each method's RMSFE at each as-of and its mean, and then its ratio to the autoregression's."""
    squares = forecasts.assign(square=(forecasts.forecast - forecasts.actual) ** 2)
    rmsfe = squares.pivot_table(index="method", columns="as_of", values="square").pow(0.5)
    rmsfe["mean"] = rmsfe.mean(axis="columns")
    ratios = (rmsfe / rmsfe.loc["ar"]).drop(index="ar").add_suffix(" / ar", axis="index")
    print(f"\n{title}: {forecasts.date.nunique()} quarters")
    print(pd.concat([rmsfe, ratios]).round(2).to_string(), flush=True)


def accuracy() -> None:
    us = [options.folder / FRED_MD, options.folder / FRED_QD]
    studies = [
        ("United States", us, "--target GDPC1", "2000-Q1"),
        ("Euro area", [options.folder / EURO_AREA], "--target GDP_EA --transform GDP_EA=5", "2010-Q1"),
    ]
    for name, files, target, first in studies:
        forecasts = nowcast(files, f"{target} --as-of=-2,-1,0,1 --first-date {first} --methods {options.methods}")
        report(f"{name}, {first} to 2019", forecasts[forecasts.date < "2020"])
        report(f"{name}, from 2020", forecasts[forecasts.date >= "2020"])
        report(f"{name}, from 2022", forecasts[forecasts.date >= "2022"])


def real_time() -> None:
    files = [options.folder / RELEASES, options.folder / GDP_VINTAGES]
    forecasts = nowcast(files, f"--target ROUTPUT --as-of=-2,-1,0,1 --first-date 2002 --methods {options.methods}")
    theirs = pd.read_csv(options.folder / PROFESSIONALS).rename(columns={"first_release": "actual"})
    theirs["date"] = theirs.quarter.str.replace("Q", "-Q")
    theirs = theirs.melt(["date", "as_of", "actual"], ["spf", "nyfed"], "method", "forecast").dropna()
    ours = forecasts[["date", "as_of", "method", "forecast"]].merge(theirs[["date", "actual"]].drop_duplicates())
    ours["forecast"] = 100 * np.expm1(ours.forecast / 100)
    everyone = pd.concat([ours, theirs.merge(ours[["date", "as_of"]].drop_duplicates())])
    for first, last in [("2002", "2019"), ("2022", "2025")]:
        for units, rows in [("log", forecasts), ("compounded", everyone)]:
            within = rows[rows.date.str[:4].between(first, last)]

            # A forecaster who missed some quarters is not comparable.
            counts = within.groupby("method").date.transform("size")
            report(f"United States in real time, {first} to {last}, {units} rates", within[counts == counts.max()])


def read_levels(file: str, rows_of_codes: int, frequency: str) -> pd.DataFrame:
    levels = pd.read_csv(options.folder / file, index_col=0, skiprows=range(1, 1 + rows_of_codes))
    levels.index = pd.to_datetime(levels.index).to_period(frequency)
    return levels.truncate(FIRST_MONTH, "2020-12")


def published(series: "pd.Series[float]", month: pd.Period, lag: int) -> "pd.Series[float]":
    """The values whose period's last month is at least the lag before this month."""
    return series.loc[[period.asfreq("M", how="end") <= month - lag for period in series.index]]


def factor_model(monthly: pd.DataFrame, gdp: "pd.Series[float]") -> pd.DataFrame:
    """One factor that is an AR(2), and AR(1) idiosyncratic parts, fitted again for each nowcast as Armar's are."""
    from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

    rates = {
        name: (monthly[name].apply(np.log) if code == 5 else monthly[name]).diff() for name, (code, _) in SUBSET.items()
    }
    growth = 400 * gdp.apply(np.log).diff().dropna()
    rows = []
    for quarter in QUARTERS:
        end = quarter.asfreq("M", how="end")
        for as_of in AS_OFS:
            known = pd.DataFrame({name: published(rates[name], end + as_of, lag) for name, (_, lag) in SUBSET.items()})
            known = known.reindex(pd.period_range(FIRST_MONTH, end, freq="M"))
            known_gdp = published(growth, end + as_of, GDP_LAG)
            start = time.process_time()
            model = DynamicFactorMQ(known, endog_quarterly=known_gdp, factor_orders=2)
            value = model.fit(disp=False).predict(start=end, end=end, information_set="smoothed")["GDPC1"].iloc[0]
            seconds = time.process_time() - start
            rows.append((quarter.strftime("%Y-Q%q"), as_of, value, growth.loc[str(quarter)], seconds))
    nowcasts = pd.DataFrame(rows, columns=["date", "as_of", "forecast", "actual", "seconds"])
    return nowcasts.assign(method="DynamicFactorMQ")


def children_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def statsmodels() -> None:
    monthly = read_levels(FRED_MD, 1, "M")[list(SUBSET)]
    gdp = read_levels(FRED_QD, 2, "Q")["GDPC1"]
    codes = ",".join(f"{name}={code}" for name, (code, _) in SUBSET.items())
    lags = ",".join(f"{name}={lag}" for name, (_, lag) in SUBSET.items())
    arguments = (
        f"--target GDPC1 --transform GDPC1=5,{codes} --publication-lag GDPC1={GDP_LAG},{lags} "
        f"--as-of={','.join(map(str, AS_OFS))} --first-date {QUARTERS[0]} --last-date {QUARTERS[-1]}"
    )
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / "monthly.csv", Path(folder) / "gdp.csv"]
        monthly.to_csv(files[0])
        gdp.to_csv(files[1])
        start = children_seconds()
        ours = nowcast(files, arguments)
        our_seconds = children_seconds() - start
    report(f"Armar, in {our_seconds:.2f} s", ours)

    is_kept = options.keep is not None and options.keep.exists()
    theirs = pd.read_csv(options.keep) if is_kept else factor_model(monthly, gdp)
    if options.keep is not None:
        theirs.to_csv(options.keep, index=False)
    their_seconds = theirs.seconds.sum()

    # Unless the outcomes are the same, the two are not comparable.
    both = theirs.merge(ours[ours.method == "auto"], on=["date", "as_of"], validate="one_to_one")
    np.testing.assert_equal(len(both), len(theirs))
    np.testing.assert_allclose(both.actual_x, both.actual_y, atol=1e-6)
    report(f"{len(SUBSET)} series from {FIRST_MONTH}", pd.concat([ours, theirs]))
    errors = {"Armar": both.forecast_y - both.actual_y, "statsmodels": both.forecast_x - both.actual_x}
    print("\nRMSFE over all as-ofs:", ", ".join(f"{name} {(e**2).mean() ** 0.5:.3f}" for name, e in errors.items()))
    print(f"CPU seconds: Armar {our_seconds:.2f}, statsmodels {their_seconds:.0f}")
    print(f"Ratio: {their_seconds / our_seconds:.0f}")


PARTS = {"accuracy": accuracy, "real-time": real_time, "statsmodels": statsmodels}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--armar", default="armar", help="the command that runs Armar")
    parser.add_argument("--methods", default="auto", help="those whose accuracy is measured")
    parser.add_argument("--keep", type=Path, help="a file for DynamicFactorMQ's results, which a later run reuses")
    options = parser.parse_args()
    PARTS[options.part]()
