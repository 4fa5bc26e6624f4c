"""Writes keywords' values as the command reads them."""

from __future__ import annotations

import datetime
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from armar._errors import InputError


def switch(keyword: str, value: Any) -> str:
    value = unwrapped(value)
    is_number = isinstance(value, numbers.Real) or type(value).__name__ in ("bool", "bool_")
    if not is_number or value not in (True, False):
        raise InputError(f"{keyword}: give True or False, and not {value!r}.")
    return "true" if value else "false"


def one(keyword: str, value: Any) -> str:
    """A number, a name, a date or a path."""
    value = unwrapped(value)
    if isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Real):
        return str(value)
    if type(value).__name__ == "datetime64":
        return one(keyword, value.astype("datetime64[us]").item())
    if isinstance(value, datetime.datetime) and value == value:  # NaT is a datetime too
        return moment(value)
    if type(value) is datetime.date:
        return value.isoformat()
    if type(value).__name__ == "Period":
        return period(value)
    raise InputError(f"{keyword}: give one number, name or date, and not {describe(value)}.")


def unwrapped(value: Any) -> Any:
    """An array with no dimensions stands for its one value."""
    return value[()] if type(value).__name__ == "ndarray" and value.ndim == 0 else value


def moment(value: datetime.datetime) -> str:
    return value.strftime("%Y-%m-%dT%H:%M")


def period(value: Any) -> str:
    """A calendar year, quarter or month stands for all its dates. Any other period is named by its start."""
    is_calendar = value.freqstr in ("M", "Q-DEC", "A-DEC", "Y-DEC")
    return str(value) if is_calendar else moment(value.start_time)


def items(keyword: str, value: Any, *, are_spans: bool = False) -> list[str]:
    """A list's items. A mapping gives NAME=VALUE, and a pair gives FROM..TO."""
    if isinstance(value, Mapping) or is_labelled(value):
        listed = [f"{one(keyword, name)}={entry(keyword, part)}" for name, part in value.items()]
    elif is_single(value) or (are_spans and isinstance(value, tuple) and is_span(value)):
        listed = [item(keyword, value)]
    else:
        ordered = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        listed = [text for part in ordered for text in nested(keyword, part)]
    if not listed or "" in listed:
        raise InputError(f"{keyword}: a value is empty. Give at least one, or leave the keyword out.")
    return listed


def nested(keyword: str, part: Any) -> list[str]:
    return items(keyword, part) if isinstance(part, Mapping | range) else [item(keyword, part)]


def item(keyword: str, value: Any) -> str:
    if not is_span(value):
        return one(keyword, value)
    ends = (value.start, value.stop) if isinstance(value, slice) else value
    return "..".join("" if end is None else one(keyword, end) for end in ends)


def entry(keyword: str, value: Any) -> str:
    """What follows NAME=. For bounds a pair is the limits, and for a simulation's grid it is two values."""
    if is_single(value) or (keyword == "bounds" and is_span(value)):
        return item(keyword, value)
    return ",".join(one(keyword, part) for part in value)


def is_single(value: Any) -> bool:
    return isinstance(value, str | bytes) or not isinstance(value, Iterable) or getattr(value, "ndim", None) == 0


def is_span(value: Any) -> bool:
    if isinstance(value, tuple | list):
        return len(value) == 2 and all(is_single(end) and ".." not in str(end) for end in value)
    return isinstance(value, slice)


def is_labelled(value: Any) -> bool:
    """A pandas series with names for its index, such as transform codes by series."""
    return getattr(getattr(value, "index", None), "inferred_type", None) == "string" and value.ndim == 1


def describe(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 40 and "\n" not in text else f"a {type(value).__name__}"
