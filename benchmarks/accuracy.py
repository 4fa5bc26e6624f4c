#!/usr/bin/env python3
"""Measures the accuracy of Armar's `auto`, by itself and beside its peers, as RMSFE over an autoregression's.

FOLDER holds the files named below. The peers need pandas and statsforecast, and Rscript with the package forecast.
"""

import argparse
import os
import shlex
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import numpy.typing as npt
import pandas as pd

Vector = npt.NDArray[np.float64]

FRED_MD = "fredmd_2019-10.csv"
LATER_FRED_MD = "fredmd_2026-03.csv"
FRED_QD = "fredqd_2026-02.csv"
DESTATIS = "destatis_61111-0002_de.csv"
NAIVE = "rw,no-change,window-mean,year-mean,seasonal-naive,ses"
WINDOW = 132
LEVEL = 80
ANNUAL_PERCENT = 1200


def backtest(file: str, arguments: str) -> pd.DataFrame:
    """Runs Armar, and returns its forecasts.csv, with each target's transform code."""
    with tempfile.TemporaryDirectory() as scratch:
        out = tempfile.mkdtemp(prefix=f"{Path(file).stem}-", dir=options.keep or scratch)
        command = [*shlex.split(options.armar), "backtest", options.folder / file, *shlex.split(arguments)]
        subprocess.run([*command, "--out", out], check=True, stdout=subprocess.DEVNULL)
        codes = pd.read_csv(Path(out) / "codes.csv", index_col="series")["transform"]
        forecasts = pd.read_csv(Path(out) / "forecasts.csv")
        return forecasts.assign(code=forecasts.target.map(codes))


def report(title: str, forecasts: pd.DataFrame) -> None:
    """Prints geometric means over targets and horizons, on the forecasts that every method made."""
    errors = forecasts.assign(error=forecasts.forecast - forecasts.actual)
    by_method = errors.pivot(index=["target", "horizon", "origin"], columns="method", values="error").dropna()
    rmsfe = by_method.pow(2).groupby(["target", "horizon"]).mean().pow(0.5)
    ratios = rmsfe.div(rmsfe["ar"], axis="index").drop(columns="ar")
    logs = ratios.apply(np.log)
    table = logs.groupby("horizon").mean().apply(np.exp).T.add_prefix("h = ")
    table["all"] = np.exp(logs.mean())
    table["worst"] = ratios.max()
    table["worst case"] = ratios.idxmax().map(lambda case: f"{case[0]}, h = {case[1]}")
    table["above 1.2"] = ratios.gt(1.2).sum()
    table["beats ar"] = ratios.lt(1).mean()
    codes = ratios.index.get_level_values("target").map(forecasts.groupby("target").code.first().to_dict())
    print(f"\n{title}: {len(ratios)} cases, {len(by_method)} forecasts")
    print(table.sort_values("all").round(3).to_string())
    print("auto by transform code:", logs["auto"].groupby(codes).mean().apply(np.exp).round(3).to_dict(), flush=True)


def compare(ours: pd.DataFrame, released: pd.DataFrame) -> None:
    """Prints auto's scores over those of version 2, as geometric means over targets, and its intervals' coverage."""

    def scores(forecasts: pd.DataFrame) -> pd.DataFrame:
        rows = forecasts[forecasts.method == "auto"].set_index(["target", "horizon", "origin"])
        missed = (rows.lower - rows.actual).clip(lower=0) + (rows.actual - rows.upper).clip(lower=0)
        interval = rows.upper - rows.lower + 200 / (100 - LEVEL) * missed
        return pd.DataFrame({"squared": (rows.forecast - rows.actual) ** 2, "interval": interval, "hit": missed == 0})

    both = scores(ours).join(scores(released), rsuffix="_released").dropna()
    means = both.groupby(["target", "horizon"]).mean()
    logs = pd.DataFrame(
        {
            "RMSFE": (means.squared / means.squared_released) ** 0.5,
            "interval score": means.interval / means.interval_released,
        }
    ).apply(np.log)
    table = logs.groupby("horizon").mean().apply(np.exp).assign(coverage=both.hit.groupby("horizon").mean())
    print(f"auto over version 2, on {len(both)} forecasts:", logs.mean().apply(np.exp).round(3).to_dict())
    print(table.round(3).to_string(), flush=True)


def panels() -> None:
    studies = [
        (FRED_MD, "--horizons 1,3,12 --first-origin 2007-01 --last-origin 2018-12"),
        (LATER_FRED_MD, "--horizons 1,3,12 --first-origin 2019-01"),
        (FRED_QD, "--horizons 1,4 --first-origin 1990-Q1 --last-origin 2018-Q4"),
    ]
    for file, arguments in studies:
        shared = f"--target all --level {LEVEL} {arguments}"
        ours = backtest(file, f"{shared} --methods {options.methods} --origin-step {options.panel_step}")
        report(f"{file} {arguments}", ours)
        compare(ours, backtest(file, f"{shared} --methods auto --auto-version 2 --bounds none --warm-up"))


def rates(levels: Vector, code: int) -> Vector:
    """What a peer is given: the level or its log under codes 1 and 4, and else the first difference, as Armar's."""
    base = np.log(levels) if code in (4, 5, 6) else levels
    if code == 7:
        base = levels[1:] / levels[:-1] - 1
    if code in (1, 4):
        return base
    return np.diff(base) * (ANNUAL_PERCENT if code in (5, 6) else 1)


def outcome(latest: float, path: Vector, code: int) -> float:
    """What Armar forecasts, if the rate follows this path up to the horizon."""
    if code in (1, 4):
        return float(path[-1])
    return float(path.mean()) - (latest if code in (3, 6) else 0)


def peer_rows(cases: pd.DataFrame, method: str, rate: Vector, future: Vector, path: Vector, code: int) -> pd.DataFrame:
    """A peer's forecasts for one origin's cases. Its outcomes must be Armar's, or the two are not comparable."""
    np.testing.assert_allclose([outcome(rate[-1], future[:h], code) for h in cases.horizon], cases.actual, atol=1e-6)
    return cases.assign(method=method, forecast=[outcome(rate[-1], path[:h], code) for h in cases.horizon])


def statsforecast() -> None:
    from statsforecast import models

    file = pd.read_csv(options.folder / FRED_MD, index_col=0)
    codes, levels = file.iloc[0], file.iloc[1:].dropna(how="all")
    months = list(pd.to_datetime(levels.index).strftime("%Y-%m"))
    targets = shlex.quote(",".join(levels.columns[:: options.series_step]))
    ours = backtest(
        FRED_MD,
        f"--target {targets} --methods auto,auto-1,{NAIVE} --horizons 1,3,12 --bounds none "
        f"--first-origin 2007-01 --last-origin 2018-12 --origin-step {options.origin_step}",
    )

    # The series are seasonally adjusted, so the models are given no season.
    peers = [models.AutoARIMA(), models.AutoETS(), models.AutoTheta()]
    theirs = []
    for (target, origin), cases in ours[ours.method == "ar"].groupby(["target", "origin"]):
        code, end = int(codes[str(target)]), months.index(str(origin)) + 1
        series = levels[str(target)].to_numpy()
        rate = rates(series[:end], code)[-WINDOW:]
        after = rates(series[end - 2 :], code)
        future = after[len(after) - (len(series) - end) :]
        for peer in peers:
            path = peer.forecast(y=rate, h=12)["mean"]
            theirs.append(peer_rows(cases, str(peer), rate, future, path, code))

    title = f"{FRED_MD}, one series in {options.series_step}, one origin in {options.origin_step} from 2007 to 2018"
    report(title, pd.concat([ours, *theirs]))


def seasonal() -> None:
    target = "Verbraucherpreisindex"
    ours = backtest(
        DESTATIS,
        f"--target {target} --transform {target}=5 --methods 'auto,auto-1,ar-seasonal=ar(seasonal=true),{NAIVE}' "
        "--horizons 1,3",
    )
    report(f"{DESTATIS}, every origin", ours)

    table = pd.read_csv(options.folder / DESTATIS, sep=";", skiprows=6, header=None, dtype=str)
    levels = pd.to_numeric(table[2].str.replace(",", "."), errors="coerce").dropna().to_numpy()
    months = list(pd.period_range(f"{table[0][0]}-01", periods=len(levels), freq="M").astype(str))
    origins = sorted(set(ours.origin))[:: options.seasonal_step]
    ends = [months.index(origin) + 1 for origin in origins]
    windows = [np.log(levels[end - WINDOW - 1 : end]) for end in ends]
    script = Path(__file__).parent / "peers" / "seasonal-arima.R"
    lines = subprocess.check_output(
        [os.environ.get("ARMAR_RSCRIPT", "Rscript"), script],
        input="".join(",".join(map(str, window)) + "\n" for window in windows),
        text=True,
    ).splitlines()

    theirs = []
    for origin, end, window, line in zip(origins, ends, windows, lines, strict=True):
        path = rates(np.exp([window[-1], *map(float, line.split())]), 5)
        cases = ours[(ours.method == "ar") & (ours.origin == origin)]
        theirs.append(peer_rows(cases, "auto.arima", rates(levels[:end], 5), rates(levels[end - 1 :], 5), path, 5))
    report(f"{DESTATIS}, one origin in {options.seasonal_step}", pd.concat([ours, *theirs]))


PARTS: dict[str, Callable[[], None]] = {"panels": panels, "statsforecast": statsforecast, "seasonal": seasonal}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, metavar="FOLDER")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (all)")
parser.add_argument("--armar", default="armar", help="the command that runs Armar")
parser.add_argument("--keep", type=Path, help="an existing folder in which to keep Armar's runs")
parser.add_argument("--methods", default=f"auto,{NAIVE}", help="the methods that run on the whole panels")
parser.add_argument("--panel-step", type=int, default=5, help="the whole panels take every Nth origin (5)")
parser.add_argument("--series-step", type=int, default=4, help="statsforecast takes every Nth series (4)")
parser.add_argument("--origin-step", type=int, default=7, help="statsforecast takes every Nth origin (7)")
parser.add_argument("--seasonal-step", type=int, default=5, help="auto.arima takes every Nth origin (5)")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"there is no part {', '.join(sorted(unknown))}")
for part in options.parts or PARTS:
    PARTS[part]()
