import datetime
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

import armar
import numpy as np
import pandas as pd
import pytest
from armar._command import find_command
from armar._request import Request
from armar._wording import reword

REPOSITORY = Path(__file__).resolve().parents[3]
RACE: dict[str, Any] = {"target": "a", "methods": ["rw", "lasso"], "horizons": 1, "window": 80}


def test_the_signatures_are_those_of_the_commands_options() -> None:
    generate = [sys.executable, "-B", str(REPOSITORY / "clients/generate.py"), "--check", str(find_command())]
    done = subprocess.run(generate, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_version_is_the_commands() -> None:
    printed = subprocess.run([find_command(), "--version"], capture_output=True, text=True, check=True).stdout
    assert printed.startswith(armar.__version__)
    assert all(found.version == armar.__version__ for found in metadata.distributions(name="armar"))


def test_importing_loads_no_large_library() -> None:
    code = "import sys, armar; print(*{'numpy', 'pandas', 'pyarrow', 'cloudpickle', 'tqdm'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""


def test_a_backtest_gives_its_answer_tables_and_chart(wide: pd.DataFrame) -> None:
    race = armar.backtest(wide.rename(columns={"a": "<a>"}), target="<a>", methods="lasso", horizons=1, window=80)
    errors = (race.forecasts["actual"] - race.forecasts["forecast"]).groupby(race.forecasts["method"])
    rmsfe = errors.apply(lambda error: np.sqrt(np.mean(error**2))).to_dict()
    assert race.accuracy.set_index("method")["rmsfe"].to_dict() == pytest.approx(rmsfe)
    assert race.answer.startswith("<a>, 1 month ahead: lasso")
    assert race.table("naive-forecasts") is race.naive_forecasts
    assert "tests" in dir(race)
    assert race.report is not None and race.report.is_file()
    page = race._repr_html_()
    assert "&lt;a&gt;, 1 month ahead" in page and "<a>" not in page and "data:image/svg+xml" in page
    with pytest.raises(AttributeError, match=r"no table 'acuracy'.*accuracy"):
        _ = race.acuracy


def test_compare_scores_a_result_or_its_forecasts_alike(wide: pd.DataFrame) -> None:
    race = armar.backtest(wide, **RACE)
    expected = race.accuracy.set_index("method")["rmsfe"].to_dict()
    for given in (race, race.forecasts):
        assert armar.compare(given).accuracy.set_index("method")["rmsfe"].to_dict() == pytest.approx(expected)


def test_infer_finds_the_predictor(wide: pd.DataFrame) -> None:
    effects = armar.infer(wide, target="a", unfiltered=True, window=110).inference.set_index("predictor")
    assert effects.loc["b", "lower"] < 1 < effects.loc["b", "upper"]


def test_a_nowcast_takes_frames_of_two_frequencies(wide: pd.DataFrame) -> None:
    quarterly = wide["a"].groupby(pd.PeriodIndex(wide.index, freq="Q")).mean().rename("gdp").iloc[:-1]
    made = armar.nowcast(wide[["b", "c"]], quarterly, target="gdp", methods="ar", transform={"gdp": 1, "b": 1, "c": 1})
    assert made.forecasts["date"].min() == pd.Timestamp("2009-10-01")


def test_simulate_runs_lists_and_replays() -> None:
    assert "paper-general-arma" in armar.simulate(list=True).answer
    study: dict[str, Any] = {"set": {"n": [10, 20]}, "methods": "lasso", "replications": 2}
    assert set(armar.simulate("paper-general-arma", **study).summary["n"]) == {10, 20}
    replayed = armar.simulate("paper-general-arma", replay=1, **study)
    assert len(replayed.table(replayed.tables[0])) > 0


@pytest.mark.parametrize(
    ("keyword", "value", "flags"),
    [
        ("horizons", range(1, 3), ["--horizons=1", "--horizons=2"]),
        ("horizons", np.array([6]), ["--horizons=6"]),
        ("transform", {"CPI": 5}, ["--transform=CPI=5"]),
        ("transform", ["auto", {"CPI": 5}], ["--transform=auto", "--transform=CPI=5"]),
        ("transform", pd.Series({"CPI": 5}), ["--transform=CPI=5"]),
        ("exclude", pd.Index(["-x"]), ["--exclude=-x"]),
        ("bounds", {"RATE": (0, None)}, ["--bounds=RATE=0.."]),
        ("outliers", ("2020-03", pd.Period("2020-09")), ["--outliers=2020-03..2020-09"]),
        ("periods", [(2007, 2009), slice(2010, None)], ["--periods=2007..2009", "--periods=2010.."]),
        ("leave_out", [2008, 2020], ["--leave-out=2008", "--leave-out=2020"]),
        ("first_origin", datetime.date(2015, 1, 31), ["--first-origin=2015-01-31"]),
        ("first_origin", np.datetime64("2015-01-31T13"), ["--first-origin=2015-01-31T13:00"]),
        ("lambda_", np.float64(0.5), ["--lambda=0.5"]),
        ("expanding", False, ["--expanding=false"]),
        ("reuse", False, ["--reuse=none"]),
        ("methods", {"s": armar.Method("lasso", max_selected=[5, 9])}, ["--methods=s=lasso(max-selected=5|9)"]),
    ],
)
def test_keywords_take_natural_values(keyword: str, value: Any, flags: list[str], tmp_path: Path) -> None:
    assert Request("backtest", ["x.csv"], {keyword: value}, tmp_path).arguments == ["backtest", "x.csv", *flags]


def test_a_forecast_says_what_has_changed_since_an_earlier_result(wide: pd.DataFrame) -> None:
    options: dict[str, Any] = {"target": "a", "methods": "ar", "horizons": [1, 2], "window": 60}
    earlier = armar.forecast(wide.iloc[:-1], **options)
    changes = armar.forecast(wide, since=earlier, **options).changes
    assert set(changes["before"]) == {earlier.forecasts["level"].iloc[1]}
    assert changes["change"].sum() == pytest.approx(changes["now"].iloc[0] - changes["before"].iloc[0])


def test_a_result_stands_for_its_own_round_when_a_later_one_takes_its_folder(
    wide: pd.DataFrame, tmp_path: Path
) -> None:
    options: dict[str, Any] = {"target": "a", "methods": "ar", "horizons": 1, "window": 60}
    rounds = [armar.forecast(wide.iloc[:-cut], **options, out=tmp_path / "forecast") for cut in (2, 1)]
    scored = armar.compare(*rounds, actuals=wide).forecasts
    assert list(scored["forecast"]) == pytest.approx([one.forecasts["forecast"].iloc[0] for one in rounds])

    races = [armar.backtest(wide.iloc[:-cut], **options, out=tmp_path / "backtest") for cut in (2, 1)]
    with pytest.raises(armar.InputError, match="now holds a run on other data"):
        armar.compare(races[0])


def test_a_range_of_timestamps_is_left_out(wide: pd.DataFrame) -> None:
    whole, part = (armar.backtest(wide, **RACE, leave_out=span) for span in (None, (wide.index[-6], wide.index[-1])))
    assert set(whole.accuracy["forecasts"] - part.accuracy["forecasts"]) == {6}


def test_warnings_have_codes_and_name_the_callers_line(wide: pd.DataFrame) -> None:
    with pytest.warns(armar.ArmarWarning) as caught:
        race = armar.backtest(wide, **RACE, first_origin="2009-06", trees=7)
    assert [warning.message for warning in caught] == race.warnings
    assert {warning.filename for warning in caught} == {__file__}
    few = next(warning for warning in race.warnings if warning.code == "few-forecasts")
    assert few.subjects == ("a",)
    assert sum("trees" in warning.text for warning in race.warnings) == 1
    assert len({warning.text for warning in race.warnings}) == len(race.warnings)


def test_errors_speak_of_keywords_and_frames(wide: pd.DataFrame) -> None:
    with pytest.raises(ValueError, match=r"^first_origin: '1066-01' is not among the dates"):
        armar.backtest(wide, **RACE, first_origin="1066-01")
    with pytest.raises(armar.InputError, match="missing_periods") as raised:
        armar.backtest(wide.drop(wide.index[50]), **RACE)
    assert not any(trace in str(raised.value) for trace in ("--", ".parquet", "cache"))
    refused: list[dict[str, Any]] = [{"expanding": "no"}, {"exclude": []}, {"origin_step": [1]}, {"methods": [3]}]
    for keywords in refused:
        with pytest.raises(armar.InputError, match=f"^{next(iter(keywords))}: "):
            armar.backtest(wide, **RACE | keywords)


def test_advice_is_given_as_keywords() -> None:
    advice = "Add --seasonal, --missing-periods blank or --transform y=1. A shorter --window helps, or --window 60."
    assert reword(advice, {}) == (
        'Add seasonal=True, missing_periods="blank" or transform="y=1". A shorter `window` helps, or window=60.'
    )
    for_a_shell = "'armar node --role worker --allow-code' starts one."
    assert reword(for_a_shell, {}) == for_a_shell


def test_out_keeps_the_run(wide: pd.DataFrame, tmp_path: Path, cache: Path) -> None:
    race = armar.backtest(wide, **RACE, out=tmp_path / "mine")
    assert race.report == tmp_path / "mine" / "report.html"
    assert list((cache / "runs").iterdir()) == []


def test_the_cache_is_private_and_bounded(wide: pd.DataFrame, cache: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("ARMAR_CACHE_MB", "0")
    first, second = (armar.backtest(wide * scale, **RACE) for scale in (1, 2))
    assert list((cache / "runs").iterdir()) == [second.folder]
    assert (2 * first.accuracy["mae"]).tolist() == pytest.approx(second.accuracy["mae"].tolist())
    assert os.name == "nt" or cache.stat().st_mode & 0o777 == 0o700
    del first, second
    assert [path.name for path in (cache / "work").glob("*/*")] == [".lock"]


def test_progress_is_shown_when_asked_for(wide: pd.DataFrame, capsys: pytest.CaptureFixture[str]) -> None:
    armar.backtest(wide, **RACE)
    assert capsys.readouterr() == ("", "")
    armar.backtest(wide + 1, **RACE, progress=True)
    assert "backtest: " in capsys.readouterr().err
