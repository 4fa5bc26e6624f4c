"""What every verb does: it starts the command, and makes a result or an error of what that prints."""

from __future__ import annotations

import functools
import json
import os
import sys
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from armar import _cache, _code, _process
from armar._command import find_command
from armar._errors import ArmarWarning, InputError, RunError
from armar._options import SHAPES
from armar._request import Request
from armar._result import Result
from armar._wording import reword

BAD_INPUT = 2
INTERRUPTED = 130


def call(verb: str, inputs: Iterable[Any], keywords: dict[str, Any]) -> Result:
    command = find_command()
    room = _cache.most_bytes()
    options = {keyword: keywords[keyword] for keyword in SHAPES[verb] if keywords[keyword] is not None}
    if "replay" in options:  # the command would save into the working folder
        options.setdefault("out", _cache.folder("runs") / f"replay-{os.urandom(4).hex()}")

    folder = _cache.new_work_folder()
    try:
        request = Request(verb, list(inputs), options, folder)
        return _run(command, request, _process.Bar(verb, keywords["progress"]))
    finally:
        _cache.remove(folder, os.getpid())
        _cache.prune(room)


def _run(command: Path, request: Request, bar: _process.Bar) -> Result:
    in_our_words = functools.partial(reword, names=request.names)
    given: list[ArmarWarning] = []

    def warn(text: str, **details: Any) -> None:
        given.append(ArmarWarning(in_our_words(text), **details))
        warnings.warn(given[-1], stacklevel=_callers_level())

    variables = _code.variables(has_code=request.has_code) | {"ARMAR_RUNS": str(_cache.folder("runs"))}
    arguments = [str(command), *request.arguments, "--json"]
    ending = _process.run(arguments, variables, bar, warn, verbose=bool(request.options.get("verbose")))
    if ending.code == INTERRUPTED:
        raise KeyboardInterrupt

    summary = _summary(ending)
    coded = summary.get("warning_details", [])
    # The summary's own warnings are repeated last on standard error, without their codes.
    for text in ending.warnings[: len(ending.warnings) - len(coded)]:
        warn(text)
    for warning in coded:
        warn(warning["text"], code=warning["code"], severity=warning["severity"], subjects=warning["subjects"])

    result = Result(summary, given, request.style, in_our_words) if summary else None
    if ending.code == 0 and result is not None:
        return result
    raise _error(ending, result, in_our_words)


def _summary(ending: _process.Ending) -> dict[str, Any]:
    if not ending.output.startswith("{"):  # the list of built-in studies, or the text of one
        return {"answer": [ending.output.rstrip()]} if ending.output else {}
    try:
        summary = dict(json.loads(ending.output))
    except ValueError:  # the command was killed as it printed
        return {}
    if "id" in summary:
        summary.setdefault("answer", [f"The cluster has the run. armar.fetch('{summary['id']}') gets its result."])
    return summary


def _error(ending: _process.Ending, result: Result | None, in_our_words: Callable[[str], str]) -> Exception:
    printed = "\n".join(["", *ending.messages])
    _, found, message = printed.rpartition(f"\n{_process.ERROR}")
    if not found:
        message = f"The armar command ended with code {ending.code}.{printed[-2000:]}"
    elif result is not None:
        tracebacks = [warning.text for warning in result.warnings if "\n" in warning.text]
        message = "\n".join([result.details.get("failure") or message, *tracebacks[:1]])
    message = in_our_words(message)
    return InputError(message) if ending.code == BAD_INPUT else RunError(message, result)


def _callers_level() -> int:
    """The stack level at which a warning names the caller's line."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level
