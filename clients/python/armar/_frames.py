"""Writes data frames as Parquet for the command, and notes what the results' frames should look like."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from armar._dating import Dating, dating_of
from armar._errors import InputError
from armar._values import describe

# For each table of series: the heading of what it says about them.
SIDE_TABLES = {"groups": "group", "codes": "transform", "descriptions": "description"}

# In a CSV file, an apostrophe keeps a spreadsheet from running a name as a formula.
ESCAPE = r"^'(\s*[=+@-])"


@dataclass(frozen=True)
class Style:
    """What the caller's data was like.

    Attributes:
        library: pandas or polars.
        zone: The time zone of its dates.
        is_in_utc: Whether its times were converted from that zone.
        has_times: Whether its dates have a type with a time of day.
        dating: The rule by which it dates months or longer periods, if it has one.
        has_whole_keys: Whether whole numbers name its series.
        spellings: The names that the command tidies, each after the form in which it comes back.
        is_undated: Whether the command numbered its periods. The label 2020 could be either.
    """

    library: str = "pandas"
    zone: str | None = None
    is_in_utc: bool = False
    has_times: bool = False
    dating: Dating | None = None
    has_whole_keys: bool = False
    spellings: tuple[tuple[str, str], ...] = ()
    is_undated: bool = False


def library_of(value: Any) -> str | None:
    """A library that has not been imported made no frame, so none is imported to find out."""
    kinds = {"pandas": ("DataFrame", "Series"), "polars": ("DataFrame", "LazyFrame", "Series"), "pyarrow": ("Table",)}
    for library, names in kinds.items():
        if (module := sys.modules.get(library)) and isinstance(value, tuple(getattr(module, name) for name in names)):
            return library
    return None


def write(value: Any, path: Path, keyword: str, *, keep_zone: bool, key_columns: list[str]) -> Style:
    import pyarrow as pa
    import pyarrow.parquet as pq

    if keyword in SIDE_TABLES:
        value = _side_table(value, keyword)
    elif isinstance(value, Mapping):
        value = _from_mapping(value, keyword)
    library = library_of(value)
    if library is None:
        raise InputError(f"{keyword}: give a pandas or polars frame or series, or a path, and not {describe(value)}.")

    try:
        table = _from_pandas(value, keyword) if library == "pandas" else _from_polars(value)
        if table.num_rows == 0 or table.num_columns == 0:
            raise InputError(f"{keyword}: the frame is empty.")
        dates = [field.name for field in table.schema if str(field.type).startswith(("timestamp", "date"))]
        style = Style(
            "polars" if library == "polars" else "pandas",
            has_whole_keys=_has_whole_keys(value, key_columns),
            spellings=_spellings(table),
        )
        if dates:
            table, style = _with_plain_dates(table, dates, style, keep_zone=keep_zone)
        pq.write_table(table, path, compression="none", write_statistics=False, use_dictionary=_texts(table))
    except (pa.ArrowInvalid, pa.ArrowTypeError, pa.ArrowNotImplementedError) as error:
        reasons = "; ".join(map(str, reversed(error.args)))
        raise InputError(f"{keyword}: each column must hold one type of value. {reasons}.") from error
    return style


def _texts(table: Any) -> list[str]:
    """A long table repeats its keys, and only those are worth a dictionary."""
    return [field.name for field in table.schema if "string" in str(field.type)]


def _spellings(table: Any) -> tuple[tuple[str, str], ...]:
    """The command trims a name and closes up its spaces, and an apostrophe may pass for its own escape."""
    import pyarrow as pa
    import pyarrow.compute as pc

    spellings: dict[str, str] = {}
    keys = [pc.unique(table[name]).cast(pa.large_string()) for name in _texts(table)]
    for names in (pa.array(table.column_names, pa.large_string()), *keys):
        untidy = names.filter(pc.match_substring_regex(names, r"^[ ']| $|  |[\t\r\n\x{a0}]")).to_pylist()
        taken = set(names.to_pylist()) if untidy else set()
        tidied = {re.sub(ESCAPE, r"\1", " ".join(name.split())): name for name in untidy}
        spellings |= {tidy: name for tidy, name in tidied.items() if tidy not in taken}
    return tuple(spellings.items())


def _from_mapping(columns: Mapping[Any, Any], keyword: str) -> Any:
    import pandas as pd

    try:
        return pd.DataFrame(dict(columns))
    except ValueError as error:
        raise InputError(
            f"{keyword}: a dictionary must give each series' values, as in {{'RATE': {{'2030-01': 4.5}}}}. {error}."
        ) from error


def _side_table(value: Any, keyword: str) -> Any:
    """A mapping goes from series to group, code or description, or from a group to its series."""
    if isinstance(value, Mapping) or (library_of(value) == "pandas" and value.ndim == 1):
        import pandas as pd

        rows: list[tuple[str, str]] = []
        for name, said in value.items():
            is_group = isinstance(said, list | tuple | set | pd.Index)
            rows += [(str(series), str(name)) for series in said] if is_group else [(str(name), str(said))]
        return pd.DataFrame(rows, columns=["series", SIDE_TABLES[keyword]])
    if library_of(value) == "pandas":
        has_names = value.index.inferred_type == "string" and "series" not in value.columns
        return value.rename_axis("series").reset_index() if has_names else value.reset_index(drop=True)
    return value


def _from_pandas(frame: Any, keyword: str) -> Any:
    import pandas as pd
    import pyarrow as pa

    if frame.ndim == 1:
        frame = frame.to_frame("y" if frame.name is None else frame.name)
    names = [".".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name) for name in frame.columns]
    if len(set(names)) < len(names):
        repeated = next(name for name in names if names.count(name) > 1)
        raise InputError(f"{keyword}: two columns are named '{repeated}'. Give each a name of its own.")

    frame = frame.copy(deep=False)
    frame.columns = names
    frame.attrs = {}
    for name, kind in frame.dtypes.items():
        if isinstance(kind, pd.SparseDtype):  # Arrow has no sparse columns
            frame[name] = frame[name].to_numpy()
    if frame.index.nlevels == 1 and frame.index.name in names:
        frame = frame.reset_index(drop=True)
    elif frame.index.names == [None] and "date" not in names and frame.index.inferred_type.startswith(("date", "per")):
        frame.index = frame.index.rename("date")
    return pa.Table.from_pandas(frame, nthreads=1)


def _from_polars(frame: Any) -> Any:
    if hasattr(frame, "collect"):
        frame = frame.collect()
    if hasattr(frame, "to_frame"):
        frame = frame.to_frame(frame.name or "y")
    return frame.to_arrow() if hasattr(frame, "to_arrow") else frame


def _has_whole_keys(frame: Any, key_columns: list[str]) -> bool:
    """Whether whole numbers name the series: as a wide frame's headings, or as a long frame's keys."""
    named = ["unique_id", *key_columns]
    if library_of(frame) != "pandas":
        types = frame.collect_schema() if hasattr(frame, "collect_schema") else {}
        return any(types[name].is_integer() for name in named if name in types)
    if frame.index.nlevels > 1 and any(level.inferred_type == "integer" for level in frame.index.levels):
        return not any(level.inferred_type == "string" for level in frame.index.levels)
    if frame.ndim == 1:
        return False
    keys = [frame[name] for name in named if name in frame.columns]
    kinds = [key.cat.categories.dtype.kind if hasattr(key, "cat") else key.dtype.kind for key in keys]
    return frame.columns.inferred_type == "integer" or any(kind in "iu" for kind in kinds)


def _with_plain_dates(table: Any, dates: list[str], style: Style, *, keep_zone: bool) -> tuple[Any, Style]:
    """The command's tables name no zone. So times go to it in UTC, and days as the local days that they are."""
    import pyarrow as pa
    import pyarrow.compute as pc

    zone = None if keep_zone else getattr(table[dates[0]].type, "tz", None)
    local = pc.unique(table[dates[0]]).drop_null()
    local = (pc.local_timestamp(local) if getattr(local.type, "tz", None) else local).cast("timestamp[us]", safe=False)
    are_days = pc.all(pc.equal(pc.floor_temporal(local, unit="day"), local)).as_py()
    dating = _dating(local) if are_days else None

    for name in dates if zone else []:
        column = table[name]
        if getattr(column.type, "tz", None):
            plain = pc.local_timestamp(column) if are_days else column.cast(pa.timestamp(column.type.unit))
            table = table.set_column(table.schema.get_field_index(name), name, plain)
    has_times = pa.types.is_timestamp(table[dates[0]].type)
    is_in_utc = bool(zone and not are_days)
    return table, replace(style, zone=zone, is_in_utc=is_in_utc, has_times=has_times, dating=dating)


def _dating(days: Any) -> Dating | None:
    import pyarrow.compute as pc

    if len(pc.unique(pc.floor_temporal(days, unit="month"))) < len(days):
        return None
    years, months, days_of_month = (part(days).to_pylist() for part in (pc.year, pc.month, pc.day))
    return dating_of(list(zip(years, months, days_of_month, strict=True)))
