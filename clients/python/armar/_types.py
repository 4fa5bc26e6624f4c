"""The types of the verbs' parameters. Only type checkers and editors import this."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd

from armar._methods import Method


class ArrowConvertible(Protocol):
    """A polars frame or series. It is described and not named, as polars need not be installed."""

    def to_arrow(self) -> Any: ...


class Lazy(Protocol):
    def collect(self) -> Any: ...


class Estimator(Protocol):
    def fit(self, X: Any, y: Any, /) -> Any: ...

    def predict(self, X: Any, /) -> Any: ...


Location: TypeAlias = "str | os.PathLike[str]"
Frame: TypeAlias = "pd.DataFrame | pd.Series[Any] | ArrowConvertible | Lazy"
Table: TypeAlias = "Frame | Location | Mapping[Any, Any]"
Tables: TypeAlias = "Table | Sequence[Table]"
Data: TypeAlias = Tables

Date: TypeAlias = "str | int | datetime.date | pd.Period | np.datetime64"
Integers: TypeAlias = "int | str | Iterable[int]"
Numbers: TypeAlias = "float | str | Iterable[float]"
Items: TypeAlias = "Date | float | Location | Iterable[Any]"
Pairs: TypeAlias = "Items | Mapping[Any, Any]"

Function: TypeAlias = "str | Callable[..., Any]"
OneMethod: TypeAlias = "str | Callable[..., Any] | Estimator | Method"
Methods: TypeAlias = "OneMethod | Mapping[str, OneMethod] | Iterable[OneMethod | Mapping[str, OneMethod]]"
