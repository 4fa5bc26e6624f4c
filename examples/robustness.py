"""Persistent predictors and errors, as ARMAr-LASSO assumes them, and three departures from that."""

from typing import Any

import numpy as np
import pandas as pd

BURN_IN = 200
PERSISTENCE = 0.9
RELEVANT = 10
SIGNAL_TO_NOISE = 5


def garch(shocks: Any) -> Any:
    """GARCH(1, 1) shocks with a variance of one, from normal ones."""
    scaled = np.empty_like(shocks)
    variance = np.ones(shocks.shape[1])
    for period, shock in enumerate(shocks):
        scaled[period] = np.sqrt(variance) * shock
        variance = 0.05 + 0.15 * scaled[period] ** 2 + 0.8 * variance
    return scaled


def generate(rng: np.random.Generator, n: int, t: int, departure: str) -> dict[str, Any]:
    # The last series is the error.
    shocks = rng.standard_normal((BURN_IN + t + 1, n + 1))
    series = garch(shocks) if departure == "garch" else shocks
    phi = np.full(n + 1, PERSISTENCE)
    if departure == "unit_roots":
        phi[:n] = 1
    for period in range(1, len(series)):
        series[period] += phi * series[period - 1]

    error_scale = np.sqrt(RELEVANT / SIGNAL_TO_NOISE)
    y = series[BURN_IN - 1 : -1, :RELEVANT].sum(axis=1) + error_scale * series[BURN_IN:, n]
    if departure == "break":
        # The mean of y moves by three of the error's standard deviations, half way through.
        y[t // 2 :] += 3 * error_scale / np.sqrt(1 - PERSISTENCE**2)

    names = [f"x{j + 1}" for j in range(n)]
    data = pd.DataFrame(np.column_stack([y, series[BURN_IN:, :n]]), columns=["y", *names])
    return {"data": data, "truth": dict.fromkeys(names[:RELEVANT], 1.0)}
