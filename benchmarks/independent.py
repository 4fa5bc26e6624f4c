#!/usr/bin/env python3
"""Measures the forecasts of independent series beside statsforecast's. Every time is a whole process's.

benchmarks/independent.py FOLDER [accuracy|peers|scale|cluster ...] [--armar COMMAND] [--node COMMAND]

FOLDER has M3 as long files, m3_monthly.csv.gz and so on, and M4's m4_Hourly-train.csv and m4_Hourly-test.csv.
ARMAR_PYTHON names an interpreter that has statsforecast and pyarrow.
"""

import argparse
import csv
import filecmp
import socket
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from timing import PYTHON, ROOT, Cost, cost, scaled

PEER = ROOT / "benchmarks/peers/series.py"
M3_MONTHLY = 1428
LARGE = ["--independent", "--horizons", "1-6", "--format", "parquet"]


def rows(file: Path) -> list[dict[str, str]]:
    with file.open() as lines:
        return list(csv.DictReader(lines))


def holdout(file: Path, horizon: int, season: int, methods: str) -> tuple[Cost, Path]:
    """Forecasts each series' last values from those before them."""
    out = Path(tempfile.mkdtemp(dir=work))
    flags = ["--horizons", f"1-{horizon}", "--season", season, "--last-origins", 1, "--level", 80, "--workers", 1]
    return cost(options.armar, "backtest", file, "--independent", *flags, "--methods", methods, "--out", out), out


def accuracy() -> None:
    cost(
        PYTHON, PEER, "hourly", *(data / f"m4_Hourly-{part}.csv" for part in ("train", "test")), work / "m4_hourly.csv"
    )
    for file, horizon, season in [
        (data / "m3_monthly.csv.gz", 18, 12),
        (data / "m3_quarterly.csv.gz", 8, 4),
        (data / "m3_yearly.csv.gz", 6, 1),
        (work / "m4_hourly.csv", 48, 24),
    ]:
        _, out = holdout(file, horizon, season, "auto,theta,ets,arima")
        scores = [
            f"{row['method']} {float(row['mase']):.3f} ({float(row['coverage']):.0%})"
            for row in rows(out / "summary.csv")
        ]
        print(f"{file.name}, MASE (80% intervals' coverage): {', '.join(scores)}", flush=True)


def peers() -> None:
    """statsforecast does a share of M3's monthly series, and both sides' MASE is over that share."""
    file, theirs = data / "m3_monthly.csv.gz", work / "peer.csv"
    for method, model, every in [("theta", "AutoTheta", 2), ("ets", "AutoETS", 7), ("arima", "AutoARIMA", 28)]:
        start_up = cost(PYTHON, PEER, "forecast", file, model, 12, 18, M3_MONTHLY, theirs).cpu
        part = cost(PYTHON, PEER, "forecast", file, model, 12, 18, every, theirs)
        runs = [holdout(file, 18, 12, method) for _ in range(3)]
        own, out = statistics.median(run.cpu for run, _ in runs), runs[0][1]

        scales = {row["target"]: float(row["mase_scale"]) for row in rows(out / "forecasts.csv")}
        errors = defaultdict(list)
        for row in rows(theirs):
            errors[row["unique_id"]].append(abs(float(row["y"]) - float(row[model])) / scales[row["unique_id"]])
        their_mase = statistics.mean(map(statistics.mean, errors.values()))
        own_mase = statistics.mean(
            float(row["mase"])
            for row in rows(out / "series.csv")
            if row["method"] == method and row["target"] in errors
        )
        whole = scaled(part, start_up, (M3_MONTHLY - 1) / (len(errors) - 1))
        print(
            f"{method}: {own:.2f} s against {whole:.0f} s, {whole / own:.0f} x; "
            f"MASE on {len(errors)} series {own_mase:.3f} against {their_mase:.3f}",
            flush=True,
        )


def simulated(count: int) -> Path:
    file = work / f"series-{count}.parquet"
    if not file.exists():
        cost(PYTHON, PEER, "simulate", count, file)
    return file


def large(command: str, count: int, *flags: object) -> Cost:
    with tempfile.TemporaryDirectory(dir=work) as out:
        return cost(options.armar, command, simulated(count), *LARGE, *flags, "--out", out)


def scale() -> None:
    for command in ["forecast", "backtest"]:
        tenth, whole = large(command, options.series // 10), large(command, options.series)
        # The same run with a method that does next to nothing shows what is not auto's arithmetic.
        idle = large(command, options.series, "--methods", "no-change")
        print(
            f"{command} of {options.series:,} series: {whole.cpu:.1f} s of CPU in {whole.wall:.1f} s, "
            f"{whole.megabytes:.0f} MB; {whole.cpu / tenth.cpu:.1f} times a tenth of them "
            f"({tenth.megabytes:.0f} MB); auto's arithmetic is {1 - idle.cpu / whole.cpu:.0%}",
            flush=True,
        )


def free_port() -> str:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return str(server.getsockname()[1])


def cluster() -> None:
    """Two workers share the backtest, and one is killed once results are arriving."""
    port, http = free_port(), free_port()
    started = []

    def start(*command: object) -> subprocess.Popen[bytes]:
        words = [str(word) for word in command]
        started.append(subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
        return started[-1]

    study = ["backtest", simulated(options.series), *LARGE]
    cost(options.armar, *study, "--out", work / "here")
    try:
        node = [options.node, "node", "--role"]
        coordinator = start(
            *node, "coordinator", "--workers", 0, "--port", port, "--http-port", http, "--data", work / "journal"
        )
        workers = [
            start(*node, "worker", "--workers", 1, "--join", f"127.0.0.1:{port}", "--port", free_port())
            for _ in range(2)
        ]
        begun = time.monotonic()
        client = start(options.armar, *study, "--cluster", f"http://127.0.0.1:{http}", "--out", work / "there")
        while (
            client.poll() is None
            and sum(file.stat().st_size for file in work.glob("there/journal*")) < 50 * options.series
        ):
            time.sleep(0.1)
        workers[0].kill()
        if client.wait() != 0:
            raise SystemExit("The run on the cluster failed.")
        peak = next(
            line for line in Path(f"/proc/{coordinator.pid}/status").read_text().splitlines() if "VmHWM" in line
        )
    finally:
        for process in started:
            process.kill()
            process.wait()
    same = all(filecmp.cmp(file, work / "there" / file.name, shallow=False) for file in work.glob("here/*.parquet"))
    print(
        f"on two workers, one killed: {time.monotonic() - begun:.0f} s, {'the same' if same else 'OTHER'} bytes, "
        f"coordinator {int(peak.split()[1]) / 1024:.0f} MB"
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in [accuracy, peers, scale, cluster]}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--armar", default="armar")
    parser.add_argument("--node", default="armar", help="a build that has the command node")
    parser.add_argument("--series", type=int, default=1_000_000)
    options = parser.parse_args()
    data = options.folder.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        for name in options.parts:
            parts[name]()
