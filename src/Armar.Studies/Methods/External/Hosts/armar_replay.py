"""One replication of a simulation, with the random numbers that it has in Armar.

Run it under a debugger, as in `python -m pdb FILE`, or put breakpoint() in your own function and run `python FILE`.
It stops at the first error.
"""

import copy
import functools
import importlib
import inspect
import random
import runpy
from typing import Any

import numpy as np


@functools.cache
def script(path: str) -> dict[str, Any]:
    return runpy.run_path(path)


def module(name: str) -> dict[str, Any]:
    return vars(importlib.import_module(name))


def start(seed: list[int]) -> np.random.Generator:
    words = np.array(seed, "<u4")
    random.seed(int.from_bytes(words.tobytes(), "little"))
    np.random.seed(words)
    return np.random.default_rng(words)


def generate(label: str, function: Any, seed: list[int], variables: dict[str, Any]) -> Any:
    print(label)
    drawn = function(start(seed), **variables)
    return drawn["data"] if isinstance(drawn, dict) and "data" in drawn else drawn


def estimate(data: Any, name: str, function: Any, seed: list[int], keys: dict[str, Any]) -> None:
    keys = {key.replace("-", "_"): value for key, value in keys.items()}
    rng = start(seed)
    if "rng" in list(inspect.signature(function).parameters)[1:]:
        keys.setdefault("rng", rng)
    print(f"  {name}: {function(copy.deepcopy(data), **keys)}")
