"""Functions and estimators as methods."""

import functools
import importlib
import os
import runpy
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import armar
import numpy as np
import pandas as pd
import pytest

STUDY: dict[str, Any] = {"target": "a", "horizons": 1, "window": 60, "first_origin": "2009-10", "workers": 1}


def test_a_generator_and_an_estimator_are_simulated_to_a_precision() -> None:
    mu = 3.0

    def draw(rng: np.random.Generator, t: int) -> dict[str, Any]:
        return {"data": pd.DataFrame({"y": rng.normal(mu, size=t)}), "truth": {"mu": mu}}

    def average(data: pd.DataFrame) -> dict[str, float]:
        return {"mu": data["y"].mean()}

    study = armar.simulate(
        generate=draw,
        methods=[average, "rw"],
        grid={"t": [25, 400]},
        replications=2000,
        precision={"bias": 0.01},
        workers=1,
    )

    # The mean of t draws has a standard deviation of 0.2 or 0.05, so 400 or 25 replications are needed.
    bias = study.summary.query("method == 'average' and metric == 'bias'").set_index("t")
    assert 300 <= bias["replications"][25] <= 600
    assert bias["replications"][400] == 100
    assert (bias["mc_se"] <= 0.01).all()
    assert (bias["value"].abs() < 0.04).all()
    assert study.summary.query("method == 'rw' and metric == 'rmsfe'")["value"].between(1.1, 1.7).sum() == 2


def forecasts(frame: pd.DataFrame, methods: Any, **more: Any) -> dict[str, float]:
    """Each method's last forecast, but for the benchmark's."""
    table = armar.backtest(frame, methods=methods, **STUDY | more).forecasts
    return dict(table[table["method"] != "ar"].groupby("method")["forecast"].last())


def test_functions_of_every_kind_are_methods(wide: pd.DataFrame) -> None:
    def recent(X: Any, y: Any, x_new: Any, periods: int = 1, of: str = "y") -> float:
        return float({"y": y, "b": X["b"]}[of].tail(periods).mean())

    executable = sys.executable
    methods = [
        functools.partial(recent, periods=3),
        lambda X, y, x_new: 1.0,
        lambda X, y, x_new: float(sys.executable == executable),
        {"grid": armar.Method(recent, periods=[1, 2], of="y", time_limit=100)},
        "mean:lambda+recent",
    ]
    known = wide["a"].iloc[:-1]
    assert forecasts(wide, methods) == pytest.approx(
        {
            "recent": known.tail(3).mean(),
            "lambda": 1,
            "lambda-2": 1,
            "grid(periods=1)": known.iloc[-1],
            "grid(periods=2)": known.tail(2).mean(),
            "mean:lambda+recent": (1 + known.tail(3).mean()) / 2,
        }
    )


def test_an_estimator_races_the_method_of_its_name(wide: pd.DataFrame) -> None:
    from sklearn.linear_model import Ridge

    made = forecasts(wide, ["ridge", Ridge(alpha=1e12)])
    assert made.keys() == {"ridge", "Ridge"}
    assert made["Ridge"] != made["ridge"]


def test_names_that_would_hide_a_method_are_refused(wide: pd.DataFrame) -> None:
    def ridge(X: Any, y: Any, x_new: Any) -> float:
        return 0.0

    with pytest.raises(armar.InputError, match="'ridge' also names another"):
        forecasts(wide, ["ridge", ridge])


def test_a_changed_closure_is_computed_again_and_an_unchanged_one_is_not(wide: pd.DataFrame, tmp_path: Path) -> None:
    calls = tmp_path / "calls"
    weights = np.array([1.0, 2.0])

    def mine(X: Any, y: Any, x_new: Any) -> float:
        with calls.open("a") as log:
            log.write("x")
        return float(weights.sum())

    assert forecasts(wide, mine) == {"mine": 3}
    assert forecasts(wide, [mine, "rw"])["mine"] == 3
    assert calls.read_text() == "xx"
    weights[1] = 5
    assert forecasts(wide, mine) == {"mine": 6}


def test_a_named_environment_variable_is_tracked_and_not_stored(
    wide: pd.DataFrame, cache: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    def mine(X: Any, y: Any, x_new: Any) -> float:
        return float(os.environ.get("OWN_LEVEL", "1"))

    assert forecasts(wide, mine) == {"mine": 1}
    for level in (2.125, 3.125):
        monkeypatch.setenv("OWN_LEVEL", str(level))
        assert forecasts(wide, mine) == {"mine": level}
    monkeypatch.setenv("OWN_OTHER", "4")
    assert forecasts(wide, mine) == {"mine": 3.125}
    scripts = [script.read_text() for script in cache.glob("code/*/code.py")]
    assert len(scripts) == 3
    assert not any(".125" in script for script in scripts)


def test_a_module_of_ones_own_runs_as_it_is_in_memory(
    wide: pd.DataFrame, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    (tmp_path / "own_helpers.py").write_text("LEVEL = 1.0\ndef level(): return LEVEL\n")
    monkeypatch.syspath_prepend(tmp_path)
    helpers: Any = importlib.import_module("own_helpers")
    methods = {"mine": lambda X, y, x_new: helpers.level()}
    assert forecasts(wide, methods) == {"mine": 1}
    helpers.LEVEL = 2.0
    assert forecasts(wide, methods) == {"mine": 2}


def test_the_same_code_makes_the_same_script_in_another_kernel() -> None:
    cell = """
import dataclasses, enum, functools
from armar._code import reference
class Kind(enum.Enum):
    A = 1
@functools.cache
def count(n): return n and 1 + count(n - 1)
@dataclasses.dataclass
class Model:
    names: set
    def fit(self, X, y): self.known = X.columns[0] in {"ab", "cd", "ef", "gh"} and Kind.A
    def predict(self, X): return count(len(self.names))
print(reference(Model({"one", "two", "three", "four"}), "", travels=False))
"""

    def printed(seed: int) -> bytes:
        code = f"exec(compile({seed * chr(10) + cell!r}, 'cell-{seed}', 'exec'))"
        return subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": str(seed)})

    assert printed(1) == printed(2)
    assert runpy.run_path(printed(1).decode().split('"')[1])["code"].predict(None) == 4


def test_large_values_work_here_and_are_refused_for_a_cluster(wide: pd.DataFrame) -> None:
    large = np.random.default_rng(1).random(500_000)
    names = {"b", "c"}
    methods = {"mine": lambda X, y, x_new: large[-1] + len(names & set(X.columns))}
    assert forecasts(wide, methods) == {"mine": large[-1] + 2}
    with pytest.raises(armar.InputError, match=r"methods: mine takes 4\.0 MB"):
        forecasts(wide, methods, cluster="never-used")


def test_faults_are_told_by_the_methods_name(wide: pd.DataFrame) -> None:
    lock = threading.Lock()
    with pytest.raises(armar.InputError, match=r"methods: locked cannot be sent.*lock"):
        forecasts(wide, {"locked": lambda X, y, x_new: lock.locked()})
    with pytest.raises(armar.InputError, match=r"short.*cannot be called with X, y, x_new") as refused:
        forecasts(wide, {"short": lambda X: 1})
    with pytest.raises(armar.RunError, match="ZeroDivisionError") as failed:
        forecasts(wide, {"broken": lambda X, y, x_new: 1 / 0})
    assert "code.py" not in f"{refused.value}{failed.value}"
    assert failed.value.result is not None and set(failed.value.result.failures["method"]) == {"broken"}


def test_lightgbm_takes_any_names_and_keeps_to_one_thread(wide: pd.DataFrame, monkeypatch: pytest.MonkeyPatch) -> None:
    from lightgbm import LGBMRegressor

    def inside(X: Any, y: Any, x_new: Any) -> dict[str, Any]:
        model = LGBMRegressor(n_estimators=5, verbose=-1).fit(X, y)
        return {"forecast": model.booster_.params["num_threads"], "selected": list(X.columns[:2])}

    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    trees = LGBMRegressor(n_estimators=5, min_child_samples=5, verbose=-1)
    awkward = wide.rename(columns={"b": "S&P: indust", "c": "S&P__indust"})
    race = armar.backtest(awkward, methods=[trees, inside], **STUDY)
    made = race.forecasts.groupby("method")["forecast"].last()
    assert made["LGBMRegressor"] == forecasts(wide, trees)["LGBMRegressor"]
    assert made["inside"] == 1
    assert set(race.selection["predictor"]) == {"S&P: indust", "S&P__indust"}


def test_an_unset_n_jobs_gets_the_thread_limit(wide: pd.DataFrame, monkeypatch: pytest.MonkeyPatch) -> None:
    class Jobs:
        def __init__(self, n_jobs: int | None = None) -> None:
            self.n_jobs = n_jobs

        def get_params(self) -> dict[str, Any]:
            return dict(vars(self))

        def set_params(self, **keys: Any) -> None:
            vars(self).update(keys)

        def fit(self, X: Any, y: Any) -> None: ...

        def predict(self, X: Any) -> int | None:
            return self.n_jobs

    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    assert forecasts(wide, {"unset": Jobs(), "set": Jobs(7)}) == {"unset": 3, "set": 7}


@pytest.mark.parametrize("to_group", [False, True], ids=["the caller alone", "its whole group, as from a terminal"])
def test_an_interrupt_stops_the_run_and_the_same_call_resumes(
    wide: pd.DataFrame, tmp_path: Path, to_group: bool
) -> None:
    calls, gate = tmp_path / "calls", tmp_path / "gate"
    calls.touch()
    wide.to_csv(tmp_path / "wide.csv")
    script = f"""
import os, signal, time, armar
signal.signal(signal.SIGINT, signal.default_int_handler)
def slow(X, y, x_new):
    with open({str(calls)!r}, "a") as log:
        log.write("x")
    time.sleep(0 if os.path.exists({str(gate)!r}) else 0.3)
    return 1.0
try:
    race = armar.backtest({str(tmp_path / "wide.csv")!r}, target="a", horizons=1, window=60, methods=slow, workers=1)
    print(race.details["finished"], race.details["results"][0]["failed"], race.details["results"][0]["forecasts"])
except KeyboardInterrupt:
    print("interrupted")
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, start_new_session=True) as caller:
        while len(calls.read_text()) < 12 and caller.poll() is None:
            time.sleep(0.05)
        (os.killpg if to_group else os.kill)(caller.pid, signal.SIGINT)
        assert caller.communicate()[0].split() == [b"interrupted"]
    with pytest.raises(ProcessLookupError):
        os.killpg(caller.pid, 0)

    calls.write_text("")
    gate.touch()
    assert subprocess.check_output([sys.executable, "-c", script]).split() == [b"True", b"0", b"60"]
    assert 0 < len(calls.read_text()) < 60
