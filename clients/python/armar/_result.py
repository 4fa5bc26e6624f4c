"""What a verb returns."""

from __future__ import annotations

import base64
import html
import json
import os
import shutil
import weakref
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from armar import _cache
from armar._errors import ArmarWarning
from armar._frames import Style

# An inspection prints its tables, under these names in its summary.
PRINTED_TABLES = {"series": "results", "pairs": "pairs", "tables": "tables"}


class _Run(NamedTuple):
    fingerprint: str
    data_hash: str


class Result:
    """The answer, the warnings and the tables of a run.

    Each table is an attribute, such as `accuracy` or `forecasts`, and is read when it is first asked for. It is a
    polars frame if the data was one, and otherwise a pandas frame.

    Attributes:
        title: What was done.
        answer: The findings in words.
        warnings: What to distrust.
        folder: The run's folder. Without `out` it is in the cache, which is pruned in time.
        report: The path of the report, an HTML page in that folder.
        details: All that the command printed with --json.
    """

    __module__ = "armar"
    _run: _Run | None = None

    def __init__(
        self, details: dict[str, Any], warnings: list[ArmarWarning], style: Style, reword: Callable[[str], str]
    ) -> None:
        self.details = details
        self.title: str = reword(details.get("title", ""))
        self.answer: str = reword("\n\n".join(details.get("answer", [])))
        self.warnings = warnings
        self.folder: Path | None = Path(details["folder"]).absolute() if details.get("folder") else None
        self.report: Path | None = Path(details["report"]).absolute() if details.get("report") else None
        self._style = replace(style, is_undated=not details.get("dated", True))
        self._frames: dict[str, Any] = {}
        self._files: dict[str, Path] = {}
        self._chart: Path | None = None
        if self.folder is not None:
            self._run = _run_in(self.folder)
            self._keep_files(self.folder)

    @property
    def tables(self) -> list[str]:
        """The names of its tables."""
        if self.folder is None:
            return [name for name, key in PRINTED_TABLES.items() if key in self.details]
        return list(self._files)

    def table(self, name: str) -> Any:
        """A table by its name, such as "tests" or "accuracy-periods"."""
        wanted = _table_name(name)
        if wanted not in self.tables:
            raise KeyError(f"There is no table '{name}'. This result has: {', '.join(self.tables) or 'none'}.")
        if wanted not in self._frames:
            self._frames[wanted] = self._read(wanted)
        return self._frames[wanted]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self.table(name)
        except KeyError as missing:
            raise AttributeError(*missing.args) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __getstate__(self) -> dict[str, Any]:
        """A copy may outlive the files, so it takes every table with it."""
        return vars(self) | {"_frames": {name: self.table(name) for name in self.tables}, "_chart": None}

    def __repr__(self) -> str:
        return "\n\n".join(filter(None, [self.answer, self._list_of_tables()]))

    def _repr_html_(self) -> str:
        parts = [f"<h4>{html.escape(self.title)}</h4>"]
        parts += [f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' for text in self.answer.split("\n\n")]
        if self._chart is not None:
            image = base64.b64encode(self._chart.read_bytes()).decode()
            label = html.escape(self._chart.stem)
            parts.append(f'<img src="data:image/svg+xml;base64,{image}" alt="{label}" style="background: white">')
        parts.append(f"<p><small>{html.escape(self._list_of_tables())}</small></p>")
        # Jupyter would set the text between two dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def _list_of_tables(self) -> str:
        return f"Tables: {', '.join(self.tables)}." if self.tables else ""

    def _folder_now(self) -> Path | None:
        """Where the run's files are, as a later round with the same `out` moves them. None if they are gone."""
        if self.folder is None or self._run is None:
            return self.folder
        for place in [self.folder, *sorted(self.folder.glob("earlier/*"))]:
            if _run_in(place) == self._run:
                return place
        # A larger study of the same data holds all this one's forecasts.
        held = _run_in(self.folder)
        return None if held and held.data_hash != self._run.data_hash else self.folder

    def _keep_files(self, folder: Path) -> None:
        """A later call may rewrite or prune the folder. It never changes a file in place, so links keep these."""
        kept = _cache.new_work_folder()
        weakref.finalize(self, _cache.remove, kept, os.getpid())
        for file in self.details.get("tables") or self.details.get("files") or []:
            self._files[_table_name(file)] = _link(folder / file, kept)
        if self.report is not None:
            written = json.loads((folder / "run.json").read_bytes())["files"]
            chart = next((file for file in written if file.endswith(".svg")), None)
            self._chart = _link(folder / chart, kept) if chart else None

    def _read(self, name: str) -> Any:
        from armar import _tables

        declared = {_table_name(file): types for file, types in self.details.get("columns", {}).items()}
        if self.folder is None:
            return _tables.from_rows(self.details[PRINTED_TABLES[name]], declared.get(name, {}), self._style)
        return _tables.from_file(self._files[name], declared.get(name, {}), self._style)


def _run_in(folder: Path) -> _Run | None:
    try:
        record = json.loads((folder / "run.json").read_bytes())
    except (OSError, ValueError):
        return None
    return _Run(record.get("fingerprint", ""), record.get("data_hash", ""))


def _table_name(file: str) -> str:
    return file.removesuffix(".csv").removesuffix(".parquet").replace("-", "_")


def _link(file: Path, folder: Path) -> Path:
    link = folder / file.name
    try:
        os.link(file, link)
    except OSError:  # it is on another file system
        shutil.copyfile(file, link)
    return link
