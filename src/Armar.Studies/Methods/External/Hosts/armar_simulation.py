"""Runs a simulation's generator and estimators, many replications to a request. The data stays in this process."""

from __future__ import annotations

import copy
import inspect
import random
import reprlib
import time
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

Message = dict[str, Any]

WORDS_PER_SEED = 6
NUMBERS_FILE = Path(__file__).with_name("armar_numbers")
SCALARS = (float, int, np.floating, np.integer, np.bool_)


def flatten(value: Any, name: str, found: dict[str, float]) -> dict[str, float]:
    """Finds the numbers in a result. A name joins the keys, or the positions from one, that lead to its number."""
    if value is None or isinstance(value, SCALARS):
        if name in found:
            raise ValueError(f"two numbers of a result have the name {name}")
        found[name] = np.nan if value is None else float(value)
    elif isinstance(value, tuple) and hasattr(value, "_asdict"):
        flatten(value._asdict(), name, found)
    elif isinstance(value, dict | pd.Series | Mapping):
        for key, item in value.items():
            flatten(item, f"{name}.{key}" if name else str(key), found)
    elif isinstance(value, np.ndarray | list | tuple):
        items = value.ravel() if isinstance(value, np.ndarray) else value
        flatten(items[0] if len(items) == 1 else dict(enumerate(items, 1)), name, found)
    else:
        raise TypeError(f"a result holds only numbers, and {name or 'this one'} is {reprlib.repr(value)}")
    return found


def data_and_truth(drawn: Any) -> tuple[Any, Any]:
    """A generator that has no truth to give may return its data alone."""
    if not isinstance(drawn, dict) or "data" not in drawn:
        return drawn, None
    if unknown := drawn.keys() - {"data", "truth"}:
        raise KeyError(f"a generator returns data and truth, and not {', '.join(sorted(map(str, unknown)))}")
    return drawn["data"], drawn.get("truth")


def seed_globally(words: Any) -> None:
    random.seed(int.from_bytes(words.tobytes(), "little"))
    np.random.seed(words)


class Outcomes:
    """What the calls of one request gave: for each, some names and their numbers."""

    def __init__(self) -> None:
        self.widths: list[int] = []
        self.sizes: list[int] = []
        self.names: list[str] = []
        self.numbers: list[float] = []
        self.notes: list[Message] = []

    def add(self, names: Any = (), numbers: Any = ()) -> None:
        self.widths.append(len(names))
        self.sizes.append(len(numbers))
        self.names += names
        self.numbers += numbers

    def note(self, **texts: str) -> None:
        """Says something of the outcome that is added next."""
        encodable = {key: text.encode(errors="replace").decode() for key, text in texts.items()}
        self.notes.append({"at": len(self.sizes), **encodable})

    def reply(self) -> Message:
        NUMBERS_FILE.write_bytes(np.array(self.numbers, "<f8").tobytes())
        return {"widths": self.widths, "sizes": self.sizes, "names": self.names, "notes": self.notes}


class Simulation:
    def __init__(self, describe: Callable[[BaseException], str]) -> None:
        self.describe = describe
        self.functions: dict[int, tuple[Callable[..., Any], Message, bool]] = {}
        self.scripts: dict[str, ModuleType] = {}
        self.outcomes = Outcomes()
        self.has_warned = False

    def add(self, request: Message, function: Any, keys: Message) -> None:
        """Raises TypeError if the function cannot take its arguments."""
        signature = inspect.signature(function)
        is_estimator = request["role"] == "estimator"
        wants_rng = is_estimator and "rng" in list(signature.parameters)[1:] and "rng" not in keys
        signature.bind(None, **keys, **({"rng": None} if wants_rng else {}))
        self.functions[request["method"]] = (function, keys, wants_rng)

        # By default a warning shows once in a process, so its count would depend on the workers.
        warnings.simplefilter("always", append=True)

    def run(self, request: Message, numbers: Any) -> Message:
        """Runs the request's first replications, until it has used its time or the reply is large."""
        self.outcomes = outcomes = Outcomes()
        warnings.showwarning = self.note_warning
        estimators = request["estimators"]
        end = time.monotonic() + request["seconds"]
        for seeds in numbers.astype("<u4").reshape(-1, 1 + len(estimators), WORDS_PER_SEED):
            drawn = self.attempt(self.generate, request, seeds[0])
            if request["frame"]:
                self.attempt(self.add_frame if drawn else None, drawn)
            for k, estimator in enumerate(estimators, 1):
                self.attempt(self.estimate if drawn else None, drawn, estimator, seeds[k])
            is_full = len(outcomes.names) > request["names"] or len(outcomes.numbers) > request["values"]
            if is_full or time.monotonic() > end:
                break
        return outcomes.reply()

    def attempt(self, step: Callable[..., Any] | None, *arguments: Any) -> Any:
        """Adds one outcome, which is empty if there is no step or the step fails."""
        self.has_warned = False
        try:
            if step:
                return step(*arguments)
        except BaseException as error:  # sys.exit() in a function is its fault too
            self.outcomes.note(error=type(error).__name__, detail=self.describe(error))
        self.outcomes.add()
        return None

    def note_warning(self, message: Any, category: Any, *_: Any, **__: Any) -> None:
        if not self.has_warned:
            self.outcomes.note(warning=f"{category.__name__}: {message}")
        self.has_warned = True

    def generate(self, request: Message, words: Any) -> tuple[Any]:
        """The data comes in a tuple, to tell it from a failure whatever it is."""
        function = self.functions[request["method"]][0]
        seed_globally(words)
        data, truth = data_and_truth(function(np.random.default_rng(words), **request["variables"]))
        found = {} if truth is None else flatten(truth, "", {})
        self.outcomes.add(found, found.values())
        return (data,)

    def add_frame(self, drawn: tuple[Any]) -> None:
        frame = drawn[0] if isinstance(drawn[0], pd.DataFrame) else pd.DataFrame(drawn[0])
        self.outcomes.add([str(name) for name in frame.columns], frame.to_numpy(float).ravel("F").tolist())

    def estimate(self, drawn: tuple[Any], estimator: int, words: Any) -> None:
        """Each estimator has a copy of the data, so it may change it."""
        function, keys, wants_rng = self.functions[estimator]
        keys = copy.deepcopy(keys) if keys else {}
        if wants_rng:
            keys["rng"] = np.random.default_rng(words)
        seed_globally(words)
        found = flatten(function(copy.deepcopy(drawn[0]), **keys), "", {})
        self.outcomes.add(found, found.values())
