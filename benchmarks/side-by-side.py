#!/usr/bin/env python3
"""Runs Armar beside its peers, and beside itself at other sizes, and prints ratios. Every time is a whole process's.

benchmarks/side-by-side.py FREDMD_2019-10.csv [PART ...] [--armar COMMAND] [--released COMMAND]

The peers are R's forecast and glmnet, and Python's scikit-learn, statsmodels and statsforecast. ARMAR_RSCRIPT and
ARMAR_PYTHON name the interpreters that have them, as for the tests.
"""

import argparse
import os
import random
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Sequence
from pathlib import Path

from timing import PYTHON, RSCRIPT, Cost, cost, scaled

SIX = "ar,lasso-y,gls-lasso,ardl-lasso,farm-select,armar-lasso"
ORIGINS = ["--first-origin", "2007-01", "--last-origin", "2018-11"]
SCENARIO = ["simulate", "paper-general-arma", "--set", "n=150", "--set", "snr=10", "--set", "factor=0"]


def armar(*arguments: object, tool: str | None = None) -> Cost:
    """A fresh folder leaves it no earlier run to reuse."""
    with tempfile.TemporaryDirectory(dir=work) as out:
        return cost(tool or options.armar, *arguments, "--out", out)


def median(costs: Sequence[Cost]) -> Cost:
    return Cost(*(statistics.median(column) for column in zip(*costs, strict=True)))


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


def against_r(what: str, ours: Sequence[object], peer: Sequence[object], idle: Sequence[object], factor: float) -> None:
    """Takes turns and keeps the round with the median ratio, as a shared machine's speed drifts."""
    start_up = cost(RSCRIPT, *idle).cpu
    rounds = []
    for _ in range(options.rounds):
        before, theirs, after = armar(*ours), cost(RSCRIPT, *peer), armar(*ours)
        rounds.append((median([before, after]), scaled(theirs, start_up, factor)))
    rounds.sort(key=lambda pair: pair[1] / pair[0].cpu)
    own, middle = rounds[len(rounds) // 2]
    compare(what, own, "R", middle)
    print("  the rounds: " + ", ".join(f"{theirs / own.cpu:.0f}" for own, theirs in rounds), flush=True)


def one_target(methods: str) -> list[object]:
    return ["backtest", options.data, "--target", "CPIAUCSL", "--horizons", "12,24", *ORIGINS, "--methods", methods]


def every_target(methods: str, origins: Sequence[str]) -> list[object]:
    return ["backtest", options.data, "--target", "all", "--horizons", "1-12", *origins, "--methods", methods]


def backtest() -> None:
    # 141 of the 143 origins have an outcome, and every sixteenth is 9 of them. None has one at a horizon of 999.
    script = ["benchmarks/peers/backtest.R", options.data]
    against_r("FRED-MD backtest", one_target(SIX), [*script, "12,24", 16], [*script, 999, 16], 141 / 9)


def simulation() -> None:
    peer = ["benchmarks/peers/simulation.R", 5]
    against_r("1,000 replications", SCENARIO, peer, ["benchmarks/peers/methods.R"], 1000 / 5)


def against_release(what: str, run: Callable[[str], Cost], rounds: int) -> None:
    pairs = [(run(options.armar), run(options.released)) for _ in range(rounds)]
    ours, theirs = (median(costs) for costs in zip(*pairs, strict=True))
    print(
        f"{what}: {ours.cpu:.3f} s of CPU, {ours.wall:.3f} s in all and {ours.megabytes:.0f} MB; the release "
        f"{theirs.cpu:.3f} s, {theirs.wall:.3f} s and {theirs.megabytes:.0f} MB: {theirs.cpu / ours.cpu:.2f} x",
        flush=True,
    )


def release() -> None:
    rounds = options.rounds
    against_release("--help", lambda tool: cost(tool, "--help"), 7 * rounds)
    against_release("inspect", lambda tool: cost(tool, "inspect", options.data), 5 * rounds)
    against_release("One target, six methods", lambda tool: armar(*one_target(SIX), tool=tool), rounds)
    against_release("One target, auto", lambda tool: armar(*one_target("auto"), tool=tool), rounds)
    against_release("1,000 replications", lambda tool: armar(*SCENARIO, tool=tool), rounds)


def defaults() -> None:
    arguments = [options.data, "--target", "CPIAUCSL"]
    against_release("The default forecast", lambda tool: armar("forecast", *arguments, tool=tool), options.rounds)
    against_release("The default backtest", lambda tool: armar("backtest", *arguments, tool=tool), options.rounds)


def panel() -> None:
    origins = ["--first-origin", options.panel[0], "--last-origin", options.panel[1]]
    against_release("Every series, six methods", lambda tool: armar(*every_target(SIX, origins), tool=tool), 1)
    against_release("Every series, auto", lambda tool: armar(*every_target("auto", origins), tool=tool), 1)


def grid() -> None:
    caps = "|".join(str(cap) for cap in range(5, 55, 5))
    specs = ["armar-lasso(max-selected=50)", f"armar-lasso(criterion=bic|aic|ebic,max-selected={caps})"]
    pairs = [[armar(*one_target(spec)) for spec in specs] for _ in range(options.rounds)]
    one, thirty = (median(costs).cpu for costs in zip(*pairs, strict=True))
    print(f"Three criteria by ten caps: {thirty:.2f} s; one of them {one:.2f} s: {thirty / one:.2f} x", flush=True)


def kernels() -> None:
    cost("dotnet", "publish", "benchmarks/Armar.Kernel.Benchmarks", "--output", work / "kernels")
    subprocess.run([work / "kernels/Armar.Kernel.Benchmarks", "peak"], check=True)
    in_r, in_python = [RSCRIPT, "benchmarks/peers/kernels.R"], [PYTHON, "benchmarks/peers/kernels.py"]
    for what, kernel, rows, columns, count, share, peers in [
        ("5,000 LASSO paths of 150 x 150", "lasso", 150, 150, 5000, 200, {"glmnet": in_r, "scikit-learn": in_python}),
        ("5,000 LASSO paths of 120 x 400", "lasso", 120, 400, 5000, 200, {"glmnet": in_r, "scikit-learn": in_python}),
        ("64,000 ARMA(2,2) fits of 150 periods", "arma", 150, 127, 500, 2, {"arima": in_r, "statsmodels": in_python}),
        ("64,000 stepwise searches of 150 periods", "search", 150, 127, 500, 1, {"statsforecast": in_python}),
    ]:
        path = write_series(columns, rows)
        ours = cost(work / "kernels/Armar.Kernel.Benchmarks", kernel, path, count)
        for peer, command in peers.items():
            start_up = cost(*command, kernel, path, 0).cpu
            compare(what, ours, peer, scaled(cost(*command, kernel, path, share), start_up, count / share))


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


def growth() -> None:
    def simulated(predictors: int = 300, window: int = 132, origins: int = 100, targets: int = 1) -> Cost:
        path = write_series(predictors, window + origins, panel=True)
        names = ",".join(f"x{j}" for j in range(targets))
        return armar("backtest", path, "--target", names, "--window", window, "--horizons", 1, "--methods", SIX)

    base = simulated()
    print(f"300 predictors, window 132, 100 origins, 1 target: {base.cpu:.1f} s and {base.megabytes:.0f} MB")
    for name, size in [("predictors", 3000), ("window", 1320), ("origins", 1000), ("targets", 10)]:
        larger = simulated(**{name: size})
        print(
            f"Ten times the {name}: {larger.cpu:.1f} s and {larger.megabytes:.0f} MB: {larger.cpu / base.cpu:.1f} x",
            flush=True,
        )
    for replications in (1000, 100000):
        scenario = ["--set", "n=10", "--set", "t=50", "--set", "snr=1", "--set", "factor=0"]
        small = armar("simulate", "paper-general-arma", *scenario, "--replications", replications)
        print(f"{replications:,} small replications: {small.cpu:.1f} s and {small.megabytes:.0f} MB", flush=True)


def everything() -> None:
    whole = cost(options.armar, *every_target(SIX, ORIGINS), "--out", work / "everything")
    fold = cost(options.armar, "report", work / "everything")
    print(f"Every FRED-MD series at horizons 1 to 12: {whole.cpu:.0f} s of CPU and {whole.megabytes:.0f} MB")
    print(f"  its fold: {fold.cpu:.1f} s and {fold.megabytes:.0f} MB: {fold.cpu / whole.cpu:.1%}", flush=True)


PARTS = {
    part.__name__: part
    for part in (backtest, simulation, release, defaults, panel, grid, kernels, scaling, growth, everything)
}
parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("data", type=lambda path: Path(path).resolve(), help="FRED-MD's release of 2019-10")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (all of them)")
parser.add_argument("--armar", default="armar", help="the installed tool (armar)")
parser.add_argument("--released", default=os.environ.get("ARMAR_RELEASED"), help="a release ($ARMAR_RELEASED)")
parser.add_argument("--rounds", type=int, default=3, help="how often each side runs (3)")
parser.add_argument("--panel", nargs=2, default=["2012-01", "2013-12"], help="that part's first and last origin")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"there is no part {', '.join(unknown)}")
if not options.released and {"release", "panel"} & set(options.parts or PARTS):
    parser.error("the parts release and panel need --released")
with tempfile.TemporaryDirectory() as folder:
    work = Path(folder)
    for name in options.parts or PARTS:
        PARTS[name]()
