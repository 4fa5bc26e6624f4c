"""Runs the Python sessions that the manual quotes, and requires the output that it shows."""

import contextlib
import doctest
import io
import os
import re
import shutil
from pathlib import Path
from typing import Any

import pytest

REPOSITORY = Path(__file__).resolve().parents[3]
SESSION = re.compile(r"(?ms)(?<=^```pycon\n).*?(?=^```$)")
SCRIPT = re.compile(r"(?ms)^```python\n(# (\w+\.py)\n.*?)^```$")


def pages_with_sessions() -> list[str]:
    pages = [REPOSITORY / "README.md", *sorted(REPOSITORY.glob("docs/*.md"))]
    return [page.relative_to(REPOSITORY).as_posix() for page in pages if SESSION.search(page.read_text("utf-8"))]


def check(name: str, folder: Path, edits: dict[str, str] | None = None) -> None:
    """Replays a page beside the example's files, or rewrites its output if ARMAR_UPDATE_DOCS is 1.

    The edits are made to its code before that runs, such as to name a cluster on another port.
    """
    page = REPOSITORY / name
    text = page.read_text("utf-8")
    shutil.copytree(REPOSITORY / "examples", folder)
    for script, file in SCRIPT.findall(text):
        (folder / file).write_text(script, "utf-8")

    notebook: dict[str, Any] = {"__name__": "__main__"}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.syspath_prepend(folder)
        replayed = SESSION.sub(lambda session: replay(session[0], notebook, edits or {}), text)

    if os.environ.get("ARMAR_UPDATE_DOCS") == "1":
        page.write_text(replayed, "utf-8")
    assert page.read_text("utf-8") == replayed, f"{name} is out of date. Run this test with ARMAR_UPDATE_DOCS=1."


def replay(session: str, notebook: dict[str, Any], edits: dict[str, str]) -> str:
    """The session as it should read."""
    lines = []
    for step in doctest.DocTestParser().get_examples(session):
        first, *rest = step.source.splitlines()
        lines += [f">>> {first}", *(f"... {line}" for line in rest)]
        code = step.source
        for old, new in edits.items():
            code = code.replace(old, new)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(compile(code, "<manual>", "single"), notebook)
        lines += printed.getvalue().splitlines()
    return "".join(f"{line.rstrip()}\n" for line in lines)
