"""Makes the command's arguments from those of a call."""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from armar import _code, _frames, _methods, _values
from armar._errors import InputError
from armar._frames import Style
from armar._options import SHAPES
from armar._result import Result

# What a verb's first argument is called, where that is not data.
INPUTS = {"compare": "forecasts", "simulate": "study", "report": "run", "fetch": "run"}

# The keywords whose flags have other names.
FLAGS = {"grid": "set"}


class Request:
    """One call. The files that stand for its frames go into `folder`.

    Attributes:
        arguments: The verb, its inputs and its flags.
        names: What messages should say in place of each path that was made here.
        style: That of the first frame or result among the inputs.
        has_code: Whether a function or an estimator was passed.
    """

    def __init__(self, verb: str, inputs: list[Any], options: dict[str, Any], folder: Path) -> None:
        self.verb = verb
        self.options = options
        self.folder = folder
        self.names: dict[str, str] = {}
        self.has_code = False
        self._styles: list[Style] = []

        paths = self._inputs(inputs)
        self.style = self._styles[0] if self._styles else Style()
        flags = [
            f"--{FLAGS.get(keyword, keyword).rstrip('_').replace('_', '-')}={text}"
            for keyword, value in options.items()
            for text in self._texts(keyword, value)
        ]
        self.arguments = [verb, *paths, *flags]

    def code(self, code: Any, name: str, keyword: str = "methods") -> str:
        """How the command is to name a function or an estimator, for any option that takes one."""
        reference = _code.reference(code, f"{keyword}: {name}", travels="cluster" in self.options)
        self.has_code = True
        self.names[reference] = name
        self.names[reference.removeprefix("python:").removesuffix(":code")[1:-1]] = name
        return reference

    def _inputs(self, inputs: list[Any]) -> list[str]:
        keyword = INPUTS.get(self.verb, "data")
        given = [value for value in inputs if value is not None]
        if self.verb == "fetch":
            self._styles += [run._style for run in given if isinstance(run, Result)]
            return [str(run.details.get("id") if isinstance(run, Result) else run) for run in given]
        if not given and self.verb != "simulate":
            raise InputError(f"{keyword}: give a data frame or a path as the first argument.")
        return self._files(keyword, given)

    def _texts(self, keyword: str, value: Any) -> list[str]:
        """The values of a keyword's flag, which is repeated for each."""
        shape = SHAPES[self.verb][keyword]
        if keyword == "methods":
            return _values.items(keyword, _methods.specs(value, self.code))
        if keyword == "generate" and callable(value):
            return [self.code(value, _methods.name_of(value), keyword)]
        if keyword == "reuse":
            runs = value if isinstance(value, list | tuple) else [value]
            return ["none" if run is False else self._location(keyword, run) for run in runs if run is not True]
        if keyword == "horizons":  # an array of whole numbers often holds them as floats
            return [text.removesuffix(".0") for text in _values.items(keyword, value, are_spans=shape == "spans")]
        if shape == "switch":
            return [_values.switch(keyword, value)]
        if shape == "path":
            return [self._location(keyword, value)]
        if shape == "table":
            return [self._file(keyword, keyword, value)]
        if shape == "tables":
            return self._files(keyword, [value])
        if shape == "value":
            return [_values.one(keyword, self._in_datas_zone(value))]
        return _values.items(keyword, self._in_datas_zone(value), are_spans=shape == "spans")

    def _in_datas_zone(self, value: Any) -> Any:
        """Times with a zone went to the command in UTC, so a keyword's must too."""
        if not self.style.is_in_utc:
            return value
        if isinstance(value, list | tuple):
            return type(value)(map(self._in_datas_zone, value))
        is_zoned = isinstance(value, datetime.datetime) and value.tzinfo is not None
        return value.astimezone(datetime.timezone.utc) if is_zoned else value

    def _files(self, keyword: str, values: list[Any]) -> list[str]:
        """A file's name becomes that of a scenario, or of a method that is compared. A dictionary gives it."""
        listed = [one for value in values for one in (value if isinstance(value, list | tuple) else [value])]
        paths = []
        for number, value in enumerate(listed, start=1):
            named = value if _names_tables(value) else {keyword if len(listed) == 1 else f"{keyword}-{number}": value}
            paths += [self._file(keyword, str(name), table, renamed=named is value) for name, table in named.items()]
        return paths

    def _file(self, keyword: str, name: str, value: Any, *, renamed: bool = False) -> str:
        is_stored = isinstance(value, str | os.PathLike | Result)
        if is_stored and not renamed:
            return self._location(keyword, value)
        if not name or any(letter in name for letter in "/\\\0"):
            raise InputError(f"{keyword}: {name!r} cannot be a name. Leave out slashes.")
        if is_stored:
            raise InputError(f"{keyword}: a dictionary names data frames. A file or a run has its own name already.")

        path = self.folder / str(len(self.names)) / f"{name}.parquet"
        path.parent.mkdir()
        key_columns = _values.items("key_columns", self.options.get("key_columns", "unique_id"))
        style = _frames.write(value, path, keyword, keep_zone="time_zone" in self.options, key_columns=key_columns)
        self._styles.append(style)
        self.names[str(path)] = name
        self.names[path.name] = name
        return str(path)

    def _location(self, keyword: str, value: Any) -> str:
        if isinstance(value, Result):
            if value.folder is None or not value.folder.is_dir():
                raise InputError(f"{keyword}: this result has no folder, or the cache has dropped it. Run it again.")
            if (folder := value._folder_now()) is None:
                raise InputError(
                    f"{keyword}: this result's folder, {value.folder}, now holds a run on other data. "
                    "Run it again with another `out`."
                )
            self._styles.append(value._style)
            return str(folder)
        if not isinstance(value, str | os.PathLike) or not os.fspath(value):
            raise InputError(f"{keyword}: give a path, and not {_values.describe(value)}.")
        path = os.path.expanduser(os.fsdecode(value))
        return os.path.join(os.curdir, path) if path.startswith("-") else path


def _names_tables(value: Any) -> bool:
    """Whether it maps names to whole tables, and not series to their values."""
    return isinstance(value, Mapping) and bool(value) and all(map(_is_table, value.values()))


def _is_table(value: Any) -> bool:
    if isinstance(value, Mapping):
        return bool(value) and not any(map(_values.is_single, value.values()))
    is_frame = _frames.library_of(value) is not None and type(value).__name__ != "Series"
    return is_frame or isinstance(value, str | os.PathLike | Result)
