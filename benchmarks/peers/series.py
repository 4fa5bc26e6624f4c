"""statsforecast's side of benchmarks/independent.py, and the files that it needs.

series.py forecast LONG.csv MODEL SEASON HORIZON EVERY OUT.csv   forecasts every so many series' last values
series.py hourly TRAIN.csv TEST.csv OUT.csv                      joins M4's two files into a long one
series.py simulate SERIES OUT.parquet                            writes monthly series of 100 points
"""

import sys

import numpy as np
import pandas as pd


def forecast(file: str, model: str, season: str, horizon: str, every: str, out: str) -> None:
    from statsforecast import StatsForecast, models

    data = pd.read_csv(file)
    data = data[data["unique_id"].isin(data["unique_id"].unique()[:: int(every)])]
    data["ds"] = data.groupby("unique_id").cumcount()
    peer = StatsForecast([getattr(models, model)(season_length=int(season))], freq=1)
    peer.cross_validation(df=data, h=int(horizon), n_windows=1, level=[80]).to_csv(out, index=False)


def hourly(train: str, test: str, out: str) -> None:
    first, last = (pd.read_csv(file, index_col=0) for file in (train, test))
    series = {name: np.concatenate([first.loc[name].dropna(), last.loc[name]]) for name in first.index}
    frames = [pd.DataFrame({"unique_id": name, "ds": np.arange(len(y)) + 1, "y": y}) for name, y in series.items()]
    pd.concat(frames).to_csv(out, index=False)


def simulate(count: str, out: str) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    periods, together = 100, 10_000
    dates = pd.date_range("2016-01-01", periods=periods, freq="MS").to_numpy()
    schema = pa.schema([("unique_id", pa.string()), ("ds", pa.timestamp("us")), ("y", pa.float64())])
    draws = np.random.default_rng(1)
    with pq.ParquetWriter(out, schema) as writer:
        for first in range(0, int(count), together):
            keys = min(together, int(count) - first)
            season = draws.uniform(0, 0.2, (keys, 1)) * np.sin(np.arange(periods) * np.pi / 6)
            level = draws.normal(0.002, 0.02, (keys, periods)).cumsum(axis=1)
            y = np.exp(draws.uniform(3, 8, (keys, 1)) + level + season + draws.normal(0, 0.05, (keys, periods)))
            names = np.repeat([f"item{first + key}" for key in range(keys)], periods)
            writer.write_table(pa.table([names, np.tile(dates, keys), y.round(2).ravel()], schema=schema))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
