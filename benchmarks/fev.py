#!/usr/bin/env python3
"""Scores Armar on the four FRED tasks of fev-bench (Shchur and others, 2025), by the scaled quantile loss of levels.

FOLDER holds FRED-MD and FRED-QD of July 2025. Each task has 20 windows that do not overlap and end in June 2025. A
window's forecast is made from a file that ends at its origin, and has only the task's columns.
"""

import argparse
import shlex
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

WINDOWS = 20
PROBABILITIES = [tenth / 10 for tenth in range(1, 10)]
FILES = {"md": ("fredmd_2025-07.csv", 12), "qd": ("fredqd_2025-07.csv", 8)}
MACRO = (
    "INDPRO,IPFINAL,IPCONGD,IPDCONGD,IPNCONGD,IPBUSEQ,IPMAT,IPDMAT,IPNMAT,IPMANSICS,CUMFNS,UNRATE,UEMPMEAN,UEMPLT5,"
    "UEMP5TO14,UEMP15T26,UEMP27OV,PAYEMS,USGOOD,USCONS,MANEMP,DMANEMP,NDMANEMP,SRVPRD,USTPU,USTRADE,USFIRE,USGOVT,"
    "AWHMAN,HOUST,PERMIT,BUSINVx,M2REAL,TOTRESNS,NONBORRES,S&P 500,FEDFUNDS,TB3MS,TB6MS,GS1,GS5,GS10,AAA,BAA,EXUSUKx,"
    "PPICMM,CPIAUCSL,CPIMEDSL,UMCSENTx,INVEST,VIXCLSx"
)
# The series that are scored, and those that are only seen.
TASKS = {"macro": (MACRO, ""), "cee": ("PAYEMS,CPIAUCSL,FEDFUNDS", "PPICMM,NONBORRES,TOTRESNS,M2REAL")}


def read(file: str) -> tuple[pd.DataFrame, pd.Series]:
    """The levels up to June 2025, and each series' transform code."""
    table = pd.read_csv(options.folder / file, index_col=0)
    labels = table.index.astype(str)
    codes = table[labels.str.lower().str.startswith("transform")].iloc[0].astype(int)
    levels = table[labels.str.contains("/")]
    dated = levels.set_axis(pd.to_datetime(levels.index))
    return dated.truncate(after=pd.Timestamp("2025-06-30")), codes


def forecast(history: pd.DataFrame, codes: pd.Series, targets: str, horizon: int) -> pd.DataFrame:
    """The quantiles of the targets' levels."""
    with tempfile.TemporaryDirectory() as scratch:
        data, out = Path(scratch) / "data.csv", Path(scratch) / "run"
        history.to_csv(data, index_label="date")
        transforms = ",".join(f"{name}={codes[name]}" for name in history.columns)
        command = [*shlex.split(options.armar), "forecast", str(data), "--target", targets, "--transform", transforms]
        command += ["--horizons", f"1-{horizon}", "--quantiles", ",".join(map(str, PROBABILITIES)), "--out", str(out)]
        subprocess.run([*command, *shlex.split(options.arguments)], check=True, capture_output=True)
        quantiles = pd.read_csv(out / "quantiles.csv")
        return quantiles[quantiles.measure == "level"]


def score(frequency: str, task: str) -> None:
    file, horizon = FILES[frequency]
    targets, others = TASKS[task]
    levels, codes = read(file)
    levels = levels[f"{targets},{others}".strip(",").split(",")]
    rows = []
    for window in range(WINDOWS, 0, -1):
        end = len(levels) - window * horizon
        made = forecast(levels.iloc[:end], codes, targets, horizon)
        if len(made) != len(targets.split(",")) * horizon * len(PROBABILITIES):
            raise SystemExit(f"Some quantiles are missing from {levels.index[end - 1]:%Y-%m}.")
        actual = levels.to_numpy()[end - 1 + made.horizon, levels.columns.get_indexer(pd.Index(made.target))]
        error = (actual - made.value) / made.target.map(levels.iloc[:end].diff().abs().mean())
        loss = 2 * np.maximum(made.probability * error, (made.probability - 1) * error)
        rows.append(made.assign(loss=loss))
    scores = pd.concat(rows)
    mase = scores[scores.probability == 0.5].loss.mean()
    worst = scores.groupby("target").loss.mean().nlargest(3).round(1).to_dict()
    print(f"{frequency}/{task}: quantile loss {scores.loss.mean():.3f}, MASE {mase:.3f}, worst {worst}", flush=True)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path)
parser.add_argument("--armar", default="armar", help="the command that runs Armar")
parser.add_argument("--arguments", default="", help="further options for each forecast")
parser.add_argument("--tasks", default="md/macro,md/cee,qd/macro,qd/cee")
options = parser.parse_args()
for name in options.tasks.split(","):
    score(*name.split("/"))
