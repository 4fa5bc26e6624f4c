#!/usr/bin/env python3
"""Runs Armar beside its peers, and beside itself at other sizes, and prints ratios. Every time is a whole process's.

benchmarks/side-by-side.py FREDMD_2019-10.csv [PART ...] [--armar COMMAND]

The peers are Debian's r-cran-forecast, r-cran-glmnet, python3-sklearn and python3-statsmodels.
"""

import argparse
import os
import random
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ONE_THREAD = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
SIX = "ar,lasso-y,gls-lasso,ardl-lasso,farm-select,armar-lasso"
ORIGINS = ["--first-origin", "2007-01", "--last-origin", "2018-11"]
SCENARIO = ["simulate", "paper-general-arma", "--set", "n=150", "--set", "snr=10", "--set", "factor=0"]


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def cost(*command: object, **variables: str) -> Cost:
    with tempfile.TemporaryFile() as errors:
        start = time.monotonic()
        process = subprocess.Popen(
            [str(part) for part in command], cwd=ROOT, env={**ONE_THREAD, **variables}, stdout=errors, stderr=errors
        )
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            errors.seek(0)
            sys.exit(f"{command} failed:\n{errors.read().decode()}")
        return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, usage.ru_maxrss / 1024)


def armar(*arguments: object) -> Cost:
    with tempfile.TemporaryDirectory(dir=work) as out:
        return cost(options.armar, *arguments, "--out", out)


def scaled(part: Cost, start_up: float, factor: float) -> float:
    """A peer's CPU time for the whole work, from a share of it. Its start-up is counted once."""
    return start_up + (part.cpu - start_up) * factor


def compare(what: str, ours: Cost, peer: str, theirs: float) -> None:
    print(
        f"{what}: Armar {ours.cpu:.2f} s and {ours.megabytes:.0f} MB, {peer} {theirs:.1f} s: {theirs / ours.cpu:.1f} x",
        flush=True,
    )


def write_series(count: int, periods: int, panel: bool = False) -> Path:
    """Persistent series, one in each line or as a dated panel. The first is the sum of the next ten and an error."""
    draws = random.Random(1)
    series = []
    for _ in range(count + 1):
        values, shock = [0.0], 0.0
        for _ in range(periods + 50):
            last, shock = shock, draws.gauss(0, 1)
            values.append(0.7 * values[-1] + shock + 0.4 * last)
        series.append(values[-periods:])
    series[0] = [sum(column) for column in zip(*series[:11], strict=True)]
    lines = [
        ",".join(f"{value:.6f}" for value in values) for values in (zip(*series, strict=True) if panel else series)
    ]
    if panel:
        lines = ["date," + ",".join(f"x{j}" for j in range(count + 1))] + [
            f"{1800 + t // 12}-{t % 12 + 1:02},{line}" for t, line in enumerate(lines)
        ]
    path = work / "series.csv"
    path.write_text("\n".join(lines) + "\n")
    return path


def in_turns(what: str, ours: Sequence[object], peer: Sequence[object], factor: float, **variables: str) -> None:
    """Takes turns and keeps the round with the median ratio, as a shared machine's speed drifts."""
    start_up = cost("Rscript", "benchmarks/peers/methods.R").cpu
    rounds = [(armar(*ours), scaled(cost("Rscript", *peer, **variables), start_up, factor)) for _ in range(5)]
    rounds.sort(key=lambda pair: pair[1] / pair[0].cpu)
    compare(what, rounds[2][0], "R", rounds[2][1])
    print("  the five rounds: " + ", ".join(f"{theirs / own.cpu:.0f}" for own, theirs in rounds), flush=True)


def studies() -> None:
    backtest = ["backtest", options.data, "--target", "CPIAUCSL", "--horizons", "12,24", *ORIGINS, "--methods", SIX]
    # 141 of the 143 origins have an outcome, and every sixteenth is 9 of them.
    in_r = ["benchmarks/peers/backtest.R", options.data, "12,24", 16]
    in_turns("FRED-MD backtest, glmnet at its default tolerance", backtest, in_r, 141 / 9)
    in_turns("FRED-MD backtest, glmnet converged", backtest, in_r, 141 / 9, GLMNET_TOLERANCE="1e-13")
    in_turns("1,000 replications", SCENARIO, ["benchmarks/peers/simulation.R", 5], 1000 / 5)


def kernels() -> None:
    cost("dotnet", "publish", "benchmarks/Armar.Kernel.Benchmarks", "--output", work / "kernels")
    for kernel, rows, columns, count, peers in [
        ("lasso", 150, 150, 5000, ["glmnet", "scikit-learn"]),
        ("lasso", 120, 400, 5000, ["glmnet", "scikit-learn"]),
        ("arma", 150, 127, 500, ["arima", "statsmodels"]),
    ]:
        path = write_series(columns, rows)
        ours = cost(work / "kernels/Armar.Kernel.Benchmarks", kernel, path, count)
        what = (
            f"{count:,} LASSO paths of {rows} x {columns}"
            if kernel == "lasso"
            else f"{count * (columns + 1):,} ARMA(2,2) fits of {rows} periods"
        )
        share = count // (10 if kernel == "lasso" else 125)
        commands = [["Rscript", "benchmarks/peers/kernels.R"], ["/usr/bin/python3", "benchmarks/peers/kernels.py"]]
        for peer, command in zip(peers, commands, strict=True):
            compare(
                what,
                ours,
                peer,
                scaled(cost(*command, kernel, path, share), cost(*command, kernel, path, 0).cpu, count / share),
            )


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def on_cluster(study: Sequence[object]) -> Cost:
    """Two one-thread workers and a coordinator that computes nothing, all ready before the clock starts."""
    port, http_ports = free_port(), [free_port() for _ in range(3)]
    roles = [["coordinator", "--port", port, "--workers", 0, "--data", work / "cluster"]] + [
        ["worker", "--port", free_port(), "--workers", 1, "--join", f"127.0.0.1:{port}"] for _ in range(2)
    ]
    nodes = [
        subprocess.Popen(
            [str(part) for part in [options.armar, "node", "--role", *role, "--http-port", http]],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        for role, http in zip(roles, http_ports, strict=True)
    ]
    try:
        for node, http in zip(nodes, http_ports, strict=True):
            while not is_ready(http):
                if node.poll() is not None:
                    sys.exit(f"{node.args!r} ended before it was ready.")
                time.sleep(0.2)
        return armar(*study, "--cluster", f"http://127.0.0.1:{http_ports[0]}")
    finally:
        for node in nodes:
            node.kill()
            node.wait()


def is_ready(port: int) -> bool:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        return bool(opener.open(f"http://127.0.0.1:{port}/health/ready").status == 200)
    except OSError:
        return False


def scaling() -> None:
    study = [*SCENARIO, "--replications", 15000]
    one, two, cluster = armar(*study, "--workers", 1), armar(*study, "--workers", 2), on_cluster(study)
    print(f"Two workers against one: {two.wall:.1f} s and {one.wall:.1f} s: {one.wall / two.wall:.2f} x")
    print(
        f"Two worker processes against two local workers: {cluster.wall:.1f} s and {two.wall:.1f} s: "
        f"{two.wall / cluster.wall:.2f} x",
        flush=True,
    )
    subprocess.run(
        ["dotnet", "run", "-c", "Release", "--project", "benchmarks/Armar.Engine.Benchmarks"], cwd=ROOT, check=True
    )


def growth() -> None:
    def backtest(predictors: int = 300, window: int = 132, origins: int = 100, targets: int = 1) -> Cost:
        path = write_series(predictors, window + origins, panel=True)
        names = ",".join(f"x{j}" for j in range(targets))
        return armar("backtest", path, "--target", names, "--window", window, "--horizons", 1, "--methods", SIX)

    base = backtest()
    print(f"300 predictors, window 132, 100 origins, 1 target: {base.cpu:.1f} s and {base.megabytes:.0f} MB")
    for name, size in [("predictors", 3000), ("window", 1320), ("origins", 1000), ("targets", 10)]:
        larger = backtest(**{name: size})
        print(
            f"Ten times the {name}: {larger.cpu:.1f} s and {larger.megabytes:.0f} MB: {larger.cpu / base.cpu:.1f} x",
            flush=True,
        )
    for replications in (1000, 100000):
        scenario = ["--set", "n=10", "--set", "t=50", "--set", "snr=1", "--set", "factor=0"]
        small = armar("simulate", "paper-general-arma", *scenario, "--replications", replications)
        print(f"{replications:,} small replications: {small.cpu:.1f} s and {small.megabytes:.0f} MB", flush=True)


def everything() -> None:
    whole = armar("backtest", options.data, "--target", "all", "--horizons", "1-12", *ORIGINS, "--methods", SIX)
    print(
        f"Every FRED-MD series at horizons 1 to 12: "
        f"{whole.cpu:.0f} s of CPU, {whole.wall:.0f} s in all and {whole.megabytes:.0f} MB"
    )


PARTS = {part.__name__: part for part in (studies, kernels, scaling, growth, everything)}
parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("data", type=lambda path: Path(path).resolve(), help="FRED-MD's release of 2019-10")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (all of them)")
parser.add_argument("--armar", default="armar", help="the installed tool (armar)")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"there is no part {', '.join(unknown)}")
with tempfile.TemporaryDirectory() as folder:
    work = Path(folder)
    for name in options.parts or PARTS:
        PARTS[name]()
