import re
from pathlib import Path
from typing import Any

import pytest

REPOSITORY = Path(__file__).resolve().parents[3]


def test_the_example_in_the_manual_runs(monkeypatch: pytest.MonkeyPatch) -> None:
    page = (REPOSITORY / "docs/notebooks.md").read_text("utf-8")
    monkeypatch.chdir(REPOSITORY / "examples")
    notebook: dict[str, Any] = {"__name__": "__main__"}

    exec("".join(re.findall(r"(?ms)^```python\n(.*?)^```$", page)), notebook)

    accuracy = notebook["race"].accuracy
    assert set(accuracy["method"]) == {"ar", "armar-lasso", "recent", "DecisionTreeRegressor"}
    assert accuracy["failed"].sum() == 0
