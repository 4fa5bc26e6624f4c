#!/usr/bin/env python3
"""Measures what a simulation of one's own costs beyond a bare loop over the same generator and estimator.

benchmarks/own-simulations.py [ARMAR ...]

Each figure is the CPU time of a whole command, start-up and report included, and the median of some runs side by side.
A replication takes about a millisecond. SimDesign is timed too if SIMDESIGN_RSCRIPT names an Rscript that has it, and
is set beside a bare loop in that same R.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ARMAR = sys.argv[1:] or ["armar"]
REPLICATIONS = int(os.environ.get("REPLICATIONS", "20000"))
REPEATS = int(os.environ.get("REPEATS", "3"))
PYTHON = os.environ.get("ARMAR_PYTHON", "python3")
RSCRIPT = os.environ.get("ARMAR_RSCRIPT", "Rscript")
PYTHON_PERIODS = 4000
R_PERIODS = 2000

FILES = {
    "study.py": """
import numpy as np

def generate(rng, t):
    y = rng.standard_normal(t)
    for k in range(1, t):
        y[k] += 0.5 * y[k - 1]
    return {"data": y, "truth": {"phi": 0.5}}

def ols(y):
    phi = y[1:] @ y[:-1] / (y[:-1] @ y[:-1])
    se = np.sqrt((1 - phi**2) / len(y))
    return {"phi": {"estimate": phi, "lower": phi - 1.96 * se, "upper": phi + 1.96 * se}}
""",
    "loop.py": f"""
import numpy as np
from study import generate, ols

rng = np.random.default_rng(1)
results = [ols(generate(rng, {PYTHON_PERIODS})["data"]) for _ in range({REPLICATIONS})]
""",
    "study.R": """
generate <- function(t) list(data = as.double(filter(rnorm(t), 0.5, "recursive")), truth = c(phi = 0.5))

ols <- function(y) {
  fit <- summary(lm(y[-1] ~ y[-length(y)]))$coefficients[2, ]
  list(phi = c(estimate = fit[[1]], lower = fit[[1]] - 1.96 * fit[[2]], upper = fit[[1]] + 1.96 * fit[[2]]))
}
""",
    "loop.R": f"""
source("study.R")
results <- lapply(seq_len({REPLICATIONS}), function(k) ols(generate({R_PERIODS})$data))
""",
    "simdesign.R": f"""
source("study.R")
draw <- generate
results <- SimDesign::runSimulation(
  SimDesign::createDesign(t = {R_PERIODS}), {REPLICATIONS},
  generate = function(condition, fixed_objects) draw(condition$t)$data,
  analyse = function(condition, dat, fixed_objects) ols(dat)$phi,
  summarise = function(condition, results, fixed_objects) c(bias = mean(results$estimate) - 0.5),
  verbose = FALSE, save = FALSE
)
""",
}


def seconds(command: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_text(text)
        variables = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        before = os.times()
        subprocess.run(command, cwd=folder, env=variables, check=True, capture_output=True)
        after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def simulate(script: str, periods: int) -> list[str]:
    study = ["--generate", f"{script}:generate", "--methods", f"ols={script}:ols", "--set", f"t={periods}"]
    return [*ARMAR, "simulate", *study, "--replications", str(REPLICATIONS), "--workers", "1", "--out", "run"]


def compare(name: str, command: list[str], loop: list[str]) -> None:
    pairs = [(seconds(command), seconds(loop)) for _ in range(REPEATS)]
    own, bare = (1000 * statistics.median(times) / REPLICATIONS for times in zip(*pairs, strict=True))
    print(f"{name}: {own:.3f} ms a replication, and a bare loop {bare:.3f} ms: {own / bare:.2f} times", flush=True)


def main() -> None:
    compare("Armar, Python", simulate("python:study.py", PYTHON_PERIODS), [PYTHON, "loop.py"])
    compare("Armar, R", simulate("r:study.R", R_PERIODS), [RSCRIPT, "loop.R"])
    if rscript := os.environ.get("SIMDESIGN_RSCRIPT"):
        compare("SimDesign", [rscript, "simdesign.R"], [rscript, "loop.R"])


if __name__ == "__main__":
    main()
