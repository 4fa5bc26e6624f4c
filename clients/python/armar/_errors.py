"""What the package raises and warns with."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from armar._result import Result


class InputError(ValueError):
    """The data or a keyword cannot be used."""

    __module__ = "armar"


class RunError(RuntimeError):
    """The run failed. `result` has what it did compute, if it got as far as its tables."""

    __module__ = "armar"

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


class ArmarWarning(UserWarning):
    """Something to distrust in a result. `code` names its kind, and `subjects` the series or methods concerned."""

    __module__ = "armar"

    def __init__(self, text: str, code: str = "note", severity: str = "note", subjects: Iterable[str] = ()) -> None:
        super().__init__(text)
        self.text = text
        self.code = code
        self.severity = severity
        self.subjects = tuple(subjects)

    def __str__(self) -> str:
        return f"[{self.code}] {self.text}"
