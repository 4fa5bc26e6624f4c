"""What lets the estimators of other libraries run as they are: seeds, a limit on threads, and names they accept."""

from __future__ import annotations

import copy
import inspect
import os
import re
from collections.abc import Iterable
from typing import Any

# LightGBM refuses JSON's punctuation in a name, and XGBoost refuses [, ] and <.
REFUSED_LETTERS = re.compile(r'[][{}":,<\r\n]')
COMPLAINTS = re.compile(
    r"special JSON characters in feature name|Feature \(.*\) appears more than one time|feature_names .* not contain"
)


def thread_limit() -> int:
    """Armar sets OMP_NUM_THREADS to 1 unless the user has set it. It may list a count for each level of nesting."""
    first = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return max(1, int(first)) if first.isdecimal() else 1


def limit_cores() -> None:
    """LightGBM overrides OpenMP's limit with joblib's count of cores, which this variable caps."""
    os.environ.setdefault("LOKY_MAX_CPU_COUNT", str(thread_limit()))


def new_estimator(template: Any, keys: dict[str, Any], seed: int) -> Any:
    """Makes an estimator from a class or an example of one, and fills in its parts' unset seeds and thread counts."""
    keys = copy.deepcopy(keys)
    if inspect.isclass(template):
        if "random_state" in inspect.signature(template).parameters and keys.get("random_state") is None:
            keys["random_state"] = seed
        estimator = template(**keys)
    else:
        estimator = copy.deepcopy(template)
        if keys:
            estimator.set_params(**keys)
    if hasattr(estimator, "get_params") and (unset := unset_parameters(estimator, seed)):
        estimator.set_params(**unset)
    return estimator


def unset_parameters(estimator: Any, seed: int) -> dict[str, int]:
    parameters = estimator.get_params()
    filled = {}
    for path in (path for path, value in parameters.items() if value is None):
        part, _, name = path.rpartition("__")
        # In scikit-learn itself an unset n_jobs means one job, and elsewhere it often means every core.
        is_sklearn = type(parameters.get(part, estimator)).__module__.startswith("sklearn.")
        if name == "random_state":
            filled[path] = seed
        elif name == "n_jobs" and not is_sklearn:
            filled[path] = thread_limit()
    return filled


def is_about_names(error: Exception) -> bool:
    return COMPLAINTS.search(str(error)) is not None


def plain_names(names: Iterable[str]) -> tuple[str, ...]:
    """The names with _ for each refused letter. They stay distinct even if spaces become _, as they do in LightGBM."""
    plain: dict[str, str] = {}
    for name in names:
        changed = REFUSED_LETTERS.sub("_", name)
        while changed.replace(" ", "_") in plain:
            changed += "_"
        plain[changed.replace(" ", "_")] = changed
    return tuple(plain.values())
