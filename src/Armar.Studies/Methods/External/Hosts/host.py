"""Serves a user's Python functions and estimators to Armar, by the protocol in docs/own-models.md."""

from __future__ import annotations

import copy
import faulthandler
import functools
import importlib
import importlib.util
import inspect
import json
import math
import os
import platform
import random
import reprlib
import struct
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any, BinaryIO

from armar_estimators import is_about_names, limit_cores, new_estimator, plain_names
from armar_versions import Tracker, place_of

if sys.hexversion < 0x030A0000:
    sys.exit(f"Armar needs Python 3.10 or later, and this is {platform.python_version()}.")
try:
    import numpy as np
    import pandas as pd
    from armar_simulation import Simulation
except ImportError as missing:
    sys.exit(f"{missing}. Install pandas, or set ARMAR_PYTHON to a Python that has it.")

Message = dict[str, Any]
Method = Callable[["Problem"], Any]

BY_COLUMN = ("coefficients", "standard_errors", "lower_bounds", "upper_bounds")
PARTS = ("forecast", "lower", "upper", "quantiles", "draws", "selected", *BY_COLUMN)


class UnusableError(Exception):
    """The method cannot be used, for a reason that needs no traceback."""


@functools.lru_cache(maxsize=256)
def column_index(names: tuple[str, ...]) -> Any:
    return pd.Index(list(names))


@functools.lru_cache(maxsize=256)
def with_frequency(dates: bytes) -> Any:
    """Inferring a frequency takes longer than all else that a forecast needs, and many series have the same dates."""
    return pd.DatetimeIndex(np.frombuffer(dates, "datetime64[s]").copy(), freq="infer")


class Window:
    """The regressors and the target up to one origin."""

    def __init__(self, header: Message, numbers: Any) -> None:
        periods, dates = header["periods"], header["dates"]
        dated = isinstance(dates[0], str)
        self.dates: Any = pd.DatetimeIndex(np.array(dates, "datetime64[s]")) if dated else pd.Index(dates)
        self.rows = self.dates[periods - header["rows"] :]
        self.columns = column_index(tuple(header["columns"])).copy(deep=True)
        self.name: str = header["target"]
        self.target = numbers[:periods]
        self.regressors = numbers[periods:].reshape(len(self.rows), len(self.columns))

    def frame(self, rows: slice) -> pd.DataFrame:
        return pd.DataFrame(self.regressors[rows].copy(), self.rows[rows], self.columns.copy(), copy=False)

    def series(self) -> pd.Series[float]:
        dates = self.dates
        if isinstance(dates, pd.DatetimeIndex):
            dates = with_frequency(dates.to_numpy("datetime64[s]").tobytes())
        return pd.Series(self.target.copy(), dates.copy(deep=True), name=self.name, copy=False)


class Problem:
    """What one forecast is given. It is all copied, so a method may change it."""

    def __init__(self, header: Message, outcomes: Any, window: Window) -> None:
        self.window = window
        self.horizon: int = header["horizon"]
        self.seed: int = header["seed"]
        self.X = window.frame(slice(len(outcomes)))
        self.y = pd.Series(outcomes.copy(), self.X.index.copy(), name=window.name, copy=False)
        self.x_new = window.frame(slice(-1, None))


def function_method(function: Callable[..., Any], keys: Message) -> Method:
    offered: dict[str, Method] = {
        "horizon": lambda problem: problem.horizon,
        "seed": lambda problem: problem.seed,
        "series": lambda problem: problem.window.series(),
    }
    signature = inspect.signature(function)
    wanted = [name for name in list(signature.parameters)[3:] if name in offered and name not in keys]
    try:
        signature.bind(None, None, None, **dict.fromkeys(wanted), **keys)
    except TypeError as error:
        raise UnusableError(f"it cannot be called with X, y, x_new and the spec's keys: {error}.") from error

    def forecast(problem: Problem) -> Any:
        extras = {name: offered[name](problem) for name in wanted}
        return function(problem.X, problem.y, problem.x_new, **extras, **copy.deepcopy(keys))

    return forecast


def estimator_method(template: Any, keys: Message) -> Method:
    def forecast(problem: Problem) -> Any:
        estimator = new_estimator(template, keys, problem.seed)
        estimator.fit(problem.X, problem.y)
        return estimator.predict(problem.x_new)

    # A misspelt key shows here, before the run.
    new_estimator(template, keys, 0)
    return forecast


def run_script(path: str) -> ModuleType:
    """Runs a script as a module of its own, which the processes of joblib and multiprocessing can import too."""
    module = ModuleType(Path(path).stem)
    module.__file__ = path
    sys.modules[module.__name__] = module
    exec(compile(Path(path).read_text("utf-8"), path, "exec", dont_inherit=True), vars(module))
    return module


def import_apart(name: str, attribute: str) -> ModuleType:
    """Imports a module. One that defines the function is run afresh, so that no two methods share its variables."""
    module = importlib.import_module(name)
    found, spec = getattr(module, attribute, None), module.__spec__
    if inspect.isfunction(found) and found.__module__ == name and spec and spec.loader:
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    return module


def check_withheld(found: Any, withheld: list[str], keys: Message) -> None:
    """A parameter with the name of one of Armar's keys would keep its default, though the spec seems to set it."""
    if callable(found):
        parameters = set(inspect.signature(found).parameters)
    else:
        parameters = set(found.get_params()) if hasattr(found, "get_params") else set()
    for key in withheld:
        if key.replace("-", "_") in parameters - keys.keys():
            raise UnusableError(f"Armar acts on the key '{key}' itself, and does not pass it on. Rename the parameter.")


def find(request: Message, module: ModuleType, tracker: Tracker) -> tuple[Any, Message]:
    """What a request names, and its keys."""
    name = request["name"]
    tracker.record(request["script"], request["module"], name, adds="role" in request)
    if not hasattr(module, name):
        raise UnusableError(f"{request['script'] or request['module']} defines nothing named '{name}'.")
    found = getattr(module, name)
    keys = {key.replace("-", "_"): value for key, value in request["keys"].items()}
    if request["withheld"]:
        check_withheld(found, request["withheld"], keys)
    return found, keys


def load_for_simulation(request: Message, tracker: Tracker, simulation: Simulation) -> None:
    """The functions of one script share its module, so that the data may be of a class that it defines."""
    seed_globally(0)
    if script := request["script"]:
        text = Path(script).read_text("utf-8")
        module = simulation.scripts[text] = simulation.scripts.get(text) or run_script(script)
    else:
        module = importlib.import_module(request["module"])
    found, keys = find(request, module, tracker)
    try:
        simulation.add(request, found, keys)
    except TypeError as error:
        given = "rng and the grid's variables" if request["role"] == "generator" else "the data and the spec's keys"
        raise UnusableError(f"it cannot be called with {given}: {error}.") from error


def load(request: Message, tracker: Tracker) -> Method:
    seed_globally(0)
    name = request["name"]
    module = run_script(request["script"]) if request["script"] else import_apart(request["module"], name)
    found, keys = find(request, module, tracker)
    if hasattr(found, "fit") and hasattr(found, "predict"):
        return estimator_method(found, keys)
    if inspect.isclass(found) or not callable(found):
        raise UnusableError(f"'{name}' is neither a function nor an estimator with fit and predict.")
    return function_method(found, keys)


def explain_load(error: BaseException, script: str | None) -> str:
    if isinstance(error, UnusableError):
        return str(error)
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == script]
    text = f"{type(error).__name__}: {error}".rstrip(".") + (f" ({script}, line {lines[-1]})." if lines else ".")
    if isinstance(error, ModuleNotFoundError):
        text += " Install it, or set ARMAR_PYTHON to a Python that has it. A module of your own goes on PYTHONPATH."
    return text


def describe(error: BaseException) -> str:
    """The traceback without Armar's frames, and without the folders that differ between machines."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if place_of(frame.filename) != "armar"]
    text = "".join(report.format())
    for folder in sorted(filter(None, sys.path), key=len, reverse=True):
        text = text.replace(f'File "{folder}{os.sep}', 'File "')
    return text


def number(value: Any) -> float | None:
    """One finite number, which may be alone in an array, a series or a data frame."""
    try:
        item = np.asarray(value).item()
        return float(item) if not isinstance(item, str | bool) and math.isfinite(item) else None
    except (TypeError, ValueError, OverflowError):
        return None


def finite(values: Any) -> list[float]:
    """Numbers that JSON can carry. None is sent if one is not finite, which Armar then reports."""
    numbers = np.asarray(values, dtype=float).ravel()
    return [float(value) for value in numbers] if np.isfinite(numbers).all() else []


def reply_to(result: Any) -> Message:
    if isinstance(result, float) and math.isfinite(result):
        return {"forecast": float(result)}
    parts = result if isinstance(result, Mapping) else {"forecast": result}
    reply: Message = {key: number(parts[key]) for key in ("forecast", "lower", "upper") if parts.get(key) is not None}
    if None in reply.values() or ("forecast" not in reply and parts.get("coefficients") is None):
        return {"detail": f"It returned {reprlib.repr(result)}"}
    if unknown := sorted(map(str, parts.keys() - set(PARTS))):
        raise KeyError(f"a result may have {', '.join(PARTS)}, and not {', '.join(unknown)}")
    if (quantiles := parts.get("quantiles")) is not None:
        reply["quantiles"] = [
            finite([probability, np.asarray(value).item()]) for probability, value in quantiles.items()
        ]
    if (draws := parts.get("draws")) is not None:
        reply["draws"] = finite(draws)
    if (selected := parts.get("selected")) is not None:
        reply["selected"] = [selected] if isinstance(selected, str) else [str(name) for name in selected]
    for part in BY_COLUMN:
        if (figures := parts.get(part)) is not None:
            if not hasattr(figures, "items"):
                raise TypeError(f"{part} must be by column name, as in dict(zip(X.columns, values))")
            reply[part] = {str(name): number(value) for name, value in figures.items()}
    return reply


def answer(method: Method, request: Message, outcomes: Any, window: Window) -> Message:
    """The columns keep the series' names, unless a library refuses those."""
    seed_globally(request["seed"])
    try:
        return reply_to(method(Problem(request, outcomes, window)))
    except Exception as error:
        if not is_about_names(error):
            raise

    renamed = copy.copy(window)
    renamed.columns = column_index(plain_names(window.columns))
    seed_globally(request["seed"])
    reply = reply_to(method(Problem(request, outcomes, renamed)))
    original = dict(zip(renamed.columns, window.columns, strict=True))
    if "selected" in reply:
        reply["selected"] = [original.get(name, name) for name in reply["selected"]]
    for part in reply.keys() & BY_COLUMN:
        reply[part] = {original.get(name, name): value for name, value in reply[part].items()}
    return reply


def seed_globally(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)


def take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keeps the pipes for the protocol. A method then reads nothing, and all that it prints goes to standard error."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, replies


def read_requests(stream: BinaryIO) -> Iterator[tuple[Message, Any]]:
    """Each request with its numbers. A batch is read to its end first, as Armar waits until it has been."""
    batch = []
    while sizes := stream.read(8):
        length, count = struct.unpack("<ii", sizes)
        request = json.loads(stream.read(length))
        batch.append((request, np.frombuffer(stream.read(8 * count), "<f8")))
        if request["type"] != "window" and "more" not in request:
            yield from batch
            batch.clear()


def serve() -> None:
    requests, replies = take_standard_streams()
    faulthandler.enable(all_threads=False)
    limit_cores()
    tracker = Tracker()
    tracker.watch()
    methods: dict[int, Method] = {}
    windows: dict[int, Window] = {}
    simulation = Simulation(describe)
    for request, numbers in read_requests(requests):
        if request["type"] == "window":
            windows[request["window"]] = Window(request, numbers)
            continue
        reply: Message
        try:
            if request["type"] == "simulate":
                reply = simulation.run(request, numbers)
            elif "role" in request:
                load_for_simulation(request, tracker, simulation)
                reply = {"versions": tracker.recorded}
            elif request["type"] == "load":
                methods[request["method"]] = load(request, tracker)
                reply = {"versions": tracker.recorded}
            else:
                reply = answer(methods[request["method"]], request, numbers, windows[request["window"]])
        except BaseException as error:  # sys.exit() in a method is its fault too
            detail = explain_load(error, request["script"]) if request["type"] == "load" else describe(error)
            reply = {"error": type(error).__name__, "detail": detail.encode(errors="replace").decode()}
        if request["type"] != "load":
            reply["late"] = tracker.loaded_late()
        replies.write(f"\n{request['tag']} {json.dumps(reply)}\n".encode())
        replies.flush()


if __name__ == "__main__":
    serve()
