"""Frames in and frames out. These run under pandas 2 and 3."""

import datetime
import pickle
from pathlib import Path
from typing import Any

import armar
import numpy as np
import pandas as pd
import pytest

LAST: dict[str, Any] = {"methods": "no-change", "horizons": 1}


def test_every_layout_gives_the_same_forecasts(wide: pd.DataFrame, long: pd.DataFrame, tmp_path: Path) -> None:
    wide.to_csv(tmp_path / "wide.csv")
    layouts: list[Any] = [
        wide.to_period("M"),
        wide.rename_axis("month").reset_index(),
        wide.rename_axis("month").reset_index().set_index("month", drop=False),
        wide["a"],
        long,
        long.sample(frac=1, random_state=1),
        long.astype({"unique_id": "category"}),
        long.set_index(["unique_id", "ds"]),
        long.set_index(["ds", "unique_id"])["y"],
        [wide[["a"]], wide[["b", "c"]]],
        tmp_path / "wide.csv",
    ]
    expected = armar.forecast(wide, target="a", methods="ar", horizons=1, window=60).forecasts[["date", "forecast"]]
    assert expected["date"].tolist() == [pd.Timestamp("2010-01-01")]
    for layout in layouts:
        found = armar.forecast(layout, target="a", methods="ar", horizons=1, window=60).forecasts
        pd.testing.assert_frame_equal(found[["date", "forecast"]], expected, check_exact=True)


@pytest.mark.parametrize(
    "step",
    [
        pd.offsets.YearBegin(),
        pd.offsets.QuarterBegin(startingMonth=1),
        pd.offsets.QuarterEnd(),
        pd.offsets.MonthEnd(),
        pd.offsets.BMonthEnd(),
        pd.offsets.Week(weekday=4),
        pd.offsets.BDay(),
        pd.offsets.Hour(),
        pd.offsets.Minute(15),
    ],
    ids=str,
)
def test_dates_continue_the_callers_own(step: Any) -> None:
    dates = pd.date_range("1950-01-01", periods=61, freq=step)
    found = armar.forecast(pd.Series(np.arange(60.0) % 7, dates[:60]), independent=True, **LAST).forecasts
    assert (found["origin"].item(), found["date"].item()) == (dates[59], dates[60])
    assert len(found.merge(pd.DataFrame({"date": dates}))) == 1


@pytest.mark.parametrize("file_format", ["csv", "parquet"])
@pytest.mark.parametrize(
    ("start", "step", "zone"),
    [
        ("1959-06-30", pd.offsets.YearEnd(month=6), None),
        ("2000-02-29", pd.offsets.QuarterEnd(startingMonth=11), None),
        ("2000-03-01", pd.offsets.MonthBegin(3), None),
        ("2000-02-01", pd.offsets.BQuarterBegin(startingMonth=2), None),
        ("2000-02-15", pd.DateOffset(months=6), None),
        ("2000-02-29", pd.offsets.MonthEnd(2), "Asia/Tokyo"),
        ("2021-03-26", pd.offsets.Hour(), "Europe/Berlin"),
    ],
    ids=str,
)
def test_dates_keep_their_month_day_and_zone(start: str, step: Any, zone: str | None, file_format: Any) -> None:
    dates = pd.date_range(start, periods=61, freq=step, tz=zone)
    series = pd.Series(np.arange(60.0) % 7, dates[:60])
    found = armar.forecast(series, independent=True, format=file_format, **LAST).forecasts
    assert (found["origin"].item(), found["date"].item()) == (dates[59], dates[60])
    assert str(found["date"].dt.tz) == str(zone)


def test_a_sparse_frame_is_read_and_stays_sparse(wide: pd.DataFrame) -> None:
    sparse = wide.astype(pd.SparseDtype(float))
    assert armar.inspect(sparse).series["last_value"].tolist() == wide.iloc[-1].tolist()
    assert all(isinstance(kind, pd.SparseDtype) for kind in sparse.dtypes)


def test_numpys_and_pandas_values_are_taken_or_refused(wide: pd.DataFrame) -> None:
    study: dict[str, Any] = {"independent": np.True_, "methods": "no-change"}
    arrays: list[tuple[Any, set[int]]] = [(np.array(1), {1}), (np.array([1.0, 2.0]), {1, 2})]
    for horizons, expected in arrays:
        assert set(armar.forecast(wide, horizons=horizons, **study).forecasts["horizon"]) == expected
    refused: list[dict[str, Any]] = [{"expanding": pd.NA}, {"horizons": pd.NA}, {"horizons": np.array([1.5])}]
    for keywords in refused:
        with pytest.raises(armar.InputError, match=next(iter(keywords))):
            armar.backtest(wide, target="a", **keywords)


def test_quarterly_periods_come_back_as_their_first_days(wide: pd.DataFrame) -> None:
    quarters = wide.set_axis(pd.period_range("1990Q1", periods=120, freq="Q"))
    race = armar.backtest(quarters, target="a", window=40, first_origin=pd.Period("2019Q3"), **LAST)
    assert set(race.forecasts["date"]) == {pd.Timestamp("2019-10-01")}


@pytest.mark.parametrize("step", [pd.offsets.Hour(), pd.offsets.Day()], ids=str)
def test_zoned_dates_keep_their_zone_across_a_change_of_the_clocks(wide: pd.DataFrame, step: Any) -> None:
    dates = pd.date_range("2021-03-26", periods=120, freq=step, tz="Europe/Berlin")
    race = armar.backtest(wide.set_axis(dates), target="a", window=60, first_origin=dates[-2], **LAST)
    assert set(race.forecasts["date"]) == {dates[-1]}
    assert str(race.forecasts["date"].dt.tz) == "Europe/Berlin"


def test_numbered_periods_are_not_taken_for_years() -> None:
    numbered = pd.DataFrame({"unique_id": "a", "ds": range(1, 2001), "y": np.arange(2000.0) % 7})
    assert armar.forecast(numbered, independent=True, **LAST).forecasts["date"].tolist() == [2001]
    years = numbered.tail(50)
    assert armar.forecast(years, independent=True, **LAST).forecasts["date"].tolist() == [pd.Timestamp("2001")]


@pytest.mark.parametrize(
    "study", [{"independent": True}, {"independent": True, "format": "parquet"}, {"target": "all"}]
)
@pytest.mark.parametrize(
    "keys",
    [["007", "7", "1e3"], ["=x", "-1", "@a"], ["NA", 'a,"b"', "é"], [" a", "'=b", "c  d"], [30, 4, 100]],
    ids=str,
)
def test_keys_come_back_as_they_went_in(long: pd.DataFrame, keys: list[Any], study: dict[str, Any]) -> None:
    long["unique_id"] = long["unique_id"].map(dict(zip("abc", keys, strict=True)))
    found = armar.forecast(long, **study, **LAST).forecasts
    assert dict(zip(found["target"], found["forecast"], strict=True)) == long.groupby("unique_id")["y"].last().to_dict()


def test_levels_of_headings_are_joined(wide: pd.DataFrame) -> None:
    both = pd.concat({"US": wide[["a"]], "UK": wide[["b"]]}, axis=1)
    assert armar.inspect(both).series["series"].tolist() == ["US.a", "UK.b"]


def test_the_callers_frame_is_left_alone(wide: pd.DataFrame) -> None:
    numbered = wide.set_axis([1, 2, 3], axis=1)
    before = numbered.copy(deep=True)
    assert armar.forecast(numbered, target=2, window=60, **LAST).forecasts["target"].tolist() == [2]
    pd.testing.assert_frame_equal(numbered, before)


def test_tables_of_series_may_be_mappings_or_frames(wide: pd.DataFrame) -> None:
    codes: list[Any] = [{"b": 2}, pd.Series({"b": 2}), pd.DataFrame({"transform": [2]}, ["b"])]
    for given in codes:
        assert armar.inspect(wide, codes=given).series["transform"].tolist() == [1, 2, 1]
    groups: list[Any] = [{"b": "Real", "c": "Real"}, {"Real": ["b", "c"]}]
    for given in groups:
        selected = armar.backtest(wide, target="a", methods="lasso", horizons=1, window=110, groups=given).selection
        assert set(selected.loc[selected["predictor"] == "b", "group"]) == {"Real"}


def test_scenarios_may_be_frames_or_mappings(wide: pd.DataFrame) -> None:
    high = pd.DataFrame({"b": 3.0}, pd.date_range("2010-01", periods=2, freq="MS"))
    study: dict[str, Any] = {"target": "a", "methods": "bvar", "horizons": 2, "lags": 1, "draws": 100, "window": 110}
    named = armar.forecast(wide, scenario={"high": high, "low": -high}, **study).forecasts
    forecasts = named.set_index("scenario")["forecast"]
    assert forecasts["low"] < forecasts["baseline"] < forecasts["high"]
    plain = armar.forecast(wide, scenario={"b": {"2010-01": 3.0, "2010-02": 3.0}}, **study).forecasts
    assert plain.set_index("scenario")["forecast"]["scenario"] == forecasts["high"]


def test_statsforecasts_cross_validation_is_compared(long: pd.DataFrame) -> None:
    table = long.assign(cutoff=long["ds"] - pd.DateOffset(months=1), Near=long["y"] + 0.1, Far=long["y"] - 0.3)
    table = table[table["ds"] >= "2008"]
    each = armar.compare(table).accuracy
    assert each.groupby("method")["rmsfe"].mean().to_dict() == pytest.approx({"Near": 0.1, "Far": 0.3})
    across = armar.compare(table, independent=True, actuals=long).summary.set_index("method")["mase"]
    assert across["Far"] == pytest.approx(3 * across["Near"])


def test_a_results_tables_outlast_a_later_call_on_its_folder(wide: pd.DataFrame) -> None:
    race = armar.backtest(wide, target="a", methods="rw", horizons=1, window=60, first_origin=datetime.date(2008, 1, 1))
    later = armar.report(race, leave_out=2009)
    assert later.folder == race.folder
    assert (set(race.accuracy["forecasts"]), set(later.accuracy["forecasts"])) == ({23}, {11})
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(race)).forecasts, race.forecasts)


def test_frames_that_cannot_be_used_are_refused(wide: pd.DataFrame) -> None:
    refused: list[tuple[Any, str]] = [
        (wide.to_numpy(), "data: give a pandas or polars frame"),
        (wide.head(0), "data: the frame is empty"),
        (wide.set_axis(["a", "b", "a"], axis=1), "two columns are named 'a'"),
        (wide.assign(c=[1.5, "x"] * 60), "one type of value.*column c"),
    ]
    for frame, message in refused:
        with pytest.raises(armar.InputError, match=message):
            armar.inspect(frame)
