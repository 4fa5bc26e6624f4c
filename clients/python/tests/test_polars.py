import datetime
from typing import Any

import armar
import pandas as pd
import polars as pl
from polars.testing import assert_frame_equal


def test_polars_frames_give_polars_frames(wide: pd.DataFrame, long: pd.DataFrame) -> None:
    days = pl.from_pandas(long).with_columns(pl.col("ds").cast(pl.Date))
    study: dict[str, Any] = {"target": "a", "methods": "ar", "horizons": 1, "window": 60}
    expected = pl.DataFrame(
        {"date": [datetime.date(2010, 1, 1)], "forecast": armar.forecast(wide, **study).forecasts["forecast"].tolist()}
    )
    layouts: list[Any] = [
        days,
        days.lazy(),
        days.with_columns(pl.col("unique_id").cast(pl.Categorical)),
        days.pivot("unique_id", index="ds"),
    ]
    for layout in layouts:
        assert_frame_equal(armar.forecast(layout, **study).forecasts.select("date", "forecast"), expected)


def test_forecasts_join_the_callers_frame(long: pd.DataFrame) -> None:
    frame = pl.from_pandas(long).with_columns(pl.col("unique_id").rank("dense").cast(pl.Int64))
    race = armar.backtest(frame, independent=True, horizons=1, methods="theta")
    joined = race.forecasts.join(frame, left_on=["target", "date"], right_on=["unique_id", "ds"])
    assert len(joined) == len(race.forecasts) == 9
    assert joined["actual"].equals(joined["y"])
    assert isinstance(armar.report(race).summary, pl.DataFrame)
