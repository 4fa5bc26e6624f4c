"""The tests use the installed package and its command, or those that PYTHONPATH and ARMAR_COMMAND name."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Path]:
    """Gives each test its own cache, and an empty working folder, which must stay empty."""
    working = tmp_path / "working"
    working.mkdir()
    monkeypatch.chdir(working)
    monkeypatch.setenv("ARMAR_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("ARMAR_PYTHON", raising=False)
    yield tmp_path / "cache" / "python"
    assert list(working.iterdir()) == []


@pytest.fixture
def wide() -> pd.DataFrame:
    """Ten years of months, to December 2009. The series a follows last month's b."""
    values = np.random.default_rng(1).normal(size=(120, 3))
    values[1:, 0] += values[:-1, 1]
    return pd.DataFrame(values, pd.date_range("2000-01", periods=120, freq="MS"), ["a", "b", "c"])


@pytest.fixture
def long(wide: pd.DataFrame) -> pd.DataFrame:
    """The same values in statsforecast's layout."""
    return wide.rename_axis("ds").reset_index().melt("ds", var_name="unique_id", value_name="y")
