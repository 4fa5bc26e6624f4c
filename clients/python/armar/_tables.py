"""Reads the command's tables into frames of the caller's kind. Only reading a table imports this."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from armar._dating import Dating
from armar._frames import ESCAPE, Style

TYPES = {"text": pa.string(), "date": pa.string(), "whole": pa.int64(), "number": pa.float64()}

# The columns that name a series.
KEYS = ("target", "series", "predictor")

MONTHS_IN = {"H": 6, "Q": 3, "": 1}


def from_file(path: Path, types: dict[str, str], style: Style) -> Any:
    if path.suffix == ".parquet":
        import pyarrow.parquet as pq

        with pq.ParquetFile(path) as file:
            return _to_frame(file.read(), types, style)

    from pyarrow import csv

    # Only an empty cell is missing: NA may be Namibia.
    converting = csv.ConvertOptions(
        column_types={name: TYPES[kind] for name, kind in types.items()}, null_values=[""], strings_can_be_null=True
    )
    table = csv.read_csv(path, parse_options=csv.ParseOptions(newlines_in_values=True), convert_options=converting)
    for name in (name for name, kind in types.items() if kind == "text"):
        table = _changed(table, name, lambda texts: pc.replace_substring_regex(texts, ESCAPE, r"\1"))
    return _to_frame(table, types, style)


def from_rows(rows: list[dict[str, Any]], types: dict[str, str], style: Style) -> Any:
    schema = pa.schema({name: TYPES[kind] for name, kind in types.items()}) if types else None
    return _to_frame(pa.Table.from_pylist(rows, schema), types, style)


def _to_frame(table: Any, types: dict[str, str], style: Style) -> Any:
    dates = [name for name, kind in types.items() if kind == "date"]
    for name in dates:
        table = _changed(table, name, lambda labels: _dates(labels, style))
    for name in (name for name, kind in types.items() if kind == "moment"):
        table = _changed(table, name, lambda starts: _dates(_labels(starts, style), style))
    if style.has_whole_keys or style.spellings:
        for name in (name for name in KEYS if types.get(name) == "text"):
            table = _changed(table, name, lambda keys: _keys(keys, style))

    if style.library == "polars":
        import polars as pl

        return pl.from_arrow(table)
    return table.to_pandas(coerce_temporal_nanoseconds=_needs_nanoseconds(table), date_as_object=False)


def _needs_nanoseconds(table: Any) -> bool:
    """pandas 2 makes dates in nanoseconds, and joins them with no others. Those reach from 1678 to 2261."""
    import pandas as pd

    dates = [column for column in table.columns if pa.types.is_temporal(column.type)]
    ends = [end for column in dates for end in pc.min_max(pc.year(column)).as_py().values() if end is not None]
    return pd.__version__.startswith("2.") and all(1678 <= year <= 2261 for year in ends)


def _changed(table: Any, name: str, change: Callable[[Any], Any]) -> Any:
    """A long table repeats a few labels, so each is converted once."""
    labels = pc.unique(table[name])
    changed = change(labels)
    if changed.equals(labels):
        return table
    column = changed.take(pc.index_in(table[name], labels))
    return table.set_column(table.schema.get_field_index(name), name, column)


def _keys(keys: Any, style: Style) -> Any:
    if spellings := dict(style.spellings):
        keys = pa.array([spellings.get(key, key) for key in keys.to_pylist()], keys.type)
    if not style.has_whole_keys:
        return keys
    are_whole = pc.all(pc.match_substring_regex(keys, r"^(0|-?[1-9]\d{0,17})$"), min_count=0).as_py()
    return keys.cast(pa.int64()) if are_whole else keys


def _labels(starts: Any, style: Style) -> Any:
    """Parquet has each period's start and not its length, which is taken from the caller's dates."""
    moments = starts.to_pylist()
    known = [moment for moment in moments if moment is not None]
    if any(moment.time() != datetime.time() for moment in known):
        labels = {moment: moment.isoformat() for moment in known}
    elif style.dating is None or any(moment.day != 1 for moment in known):
        labels = {moment: moment.date().isoformat() for moment in known}
    else:
        length = style.dating.months_in_period
        if any((moment.month - 1) % length for moment in known):
            length = 1
        dates = {moment: style.dating.date_in(moment.year, moment.month, length) for moment in known}
        labels = {moment: date.date().isoformat() for moment, date in dates.items()}
    return pa.array([labels.get(moment) for moment in moments], pa.string())


def _dates(labels: Any, style: Style) -> Any:
    texts = [text or None for text in labels.to_pylist()]
    if style.is_undated and all(text is None or text.lstrip("-").isdecimal() for text in texts):
        return pa.array([None if text is None else int(text) for text in texts], pa.int64())
    try:
        moments = [None if text is None else _moment(text, style) for text in texts]
    except ValueError:  # some series are dated and others are not
        return labels

    dates = pa.array(moments, pa.timestamp("us"))
    if style.is_in_utc:
        return dates.cast(pa.timestamp("us", style.zone))
    if style.zone:
        return pc.assume_timezone(dates, style.zone, ambiguous="earliest", nonexistent="latest")
    has_times = any("T" in text for text in texts if text)
    return dates.cast(pa.date32()) if style.library == "polars" and not (has_times or style.has_times) else dates


def _moment(label: str, style: Style) -> datetime.datetime:
    """A label is 2020, 2020-H1, 2020-Q1, 2020-01, 2020-01-31 or 2020-01-31T13:00."""
    match = re.fullmatch(r"(\d{4})(?:-([HQ]?)(\d\d?))?", label)
    if match is None:
        return datetime.datetime.fromisoformat(label)
    months = MONTHS_IN[match[2]] if match[3] else 12
    first_month = (int(match[3] or 1) - 1) * months + 1
    return (style.dating or Dating()).date_in(int(match[1]), first_month, months)
