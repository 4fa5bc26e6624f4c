"""Forecasts from hundreds of time series, and tests which method to trust.

    race = armar.backtest(frame, target="UNRATE", transform="auto", methods=["auto", my_function, Ridge()])
    race.answer, race.accuracy, race.forecasts

Each verb starts the armar command, which does all the computing. A keyword is the command's flag, with _ for -.
"""

from armar._errors import ArmarWarning, InputError, RunError
from armar._methods import Method
from armar._result import Result
from armar._verbs import backtest, compare, fetch, forecast, infer, inspect, nowcast, report, simulate

__version__ = "0.3.0"

__all__ = [
    "ArmarWarning",
    "InputError",
    "Method",
    "Result",
    "RunError",
    "backtest",
    "compare",
    "fetch",
    "forecast",
    "infer",
    "inspect",
    "nowcast",
    "report",
    "simulate",
]
