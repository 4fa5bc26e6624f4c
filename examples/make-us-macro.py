#!/usr/bin/env python3
"""Write us-macro.csv and us-gdp.csv from gretl's copy of FRED and the list in us-macro-groups.csv."""

import argparse
import csv
import struct
import sys
from decimal import Decimal
from pathlib import Path

HERE = Path(__file__).resolve().parent
DEBIAN_DATABASE = Path("/usr/share/gretl/db/fedstl.bin")
MONTHS = [(year, month) for year in range(1985, 2020) for month in range(1, 13)]
# GDP for the last quarter is left out: it was not yet published when December's figures were new.
QUARTERS = [(year, quarter) for year in range(1985, 2020) for quarter in range(1, 5)][:-1]
FLOAT32 = struct.Struct("<f")
MISSING = -999.0  # gretl's mark for a missing value
LOG_CODES = {"4", "5", "6"}

Series = dict[tuple[int, int], float]  # by (year, month or quarter)


def read_series(database: Path, wanted: str, per_year: int) -> dict[str, Series]:
    """Read a gretl database's series of one frequency, M or Q, by upper-case name.

    The .idx file has two lines a series: "name  title" and
    "M  1992.01 - 2022.08  n = 368". The .bin file has the values, end to end.
    """
    index = database.with_suffix(".idx").read_text(encoding="latin-1")
    lines = [line.split() for line in index.splitlines() if line and line[0] != "#"]
    data = database.with_suffix(".bin").read_bytes()
    if len(data) != FLOAT32.size * sum(int(span[-1]) for span in lines[1::2]):
        raise ValueError(f"{database}: the .idx and .bin files do not match")

    stream = FLOAT32.iter_unpack(data)
    series: dict[str, Series] = {}
    for (name, *_), (frequency, start, *_, count) in zip(lines[::2], lines[1::2], strict=True):
        values = [next(stream)[0] for _ in range(int(count))]
        if frequency == wanted:
            year, period = map(int, start.split("."))
            series[name.upper()] = {
                (year + i // per_year, i % per_year + 1): value
                for i, value in enumerate(values, start=period - 1)
                if value != MISSING
            }
    return series


def shortest_decimal(value: float) -> str:
    """Give the fewest digits that read back as the same float32, with no exponent."""
    candidates = (f"{value:.{digits}g}" for digits in range(1, 10))
    text = next(c for c in candidates if FLOAT32.pack(float(c)) == FLOAT32.pack(value))
    return f"{Decimal(text):f}"


def make_column(name: str, code: str, series: Series) -> list[str]:
    """Give a series' name, code and values, refusing gaps and impossible logs."""
    column = [name, code]
    for year, month in MONTHS:
        value = series.get((year, month))
        if value is None:
            raise ValueError(f"{name} has no value for {year}-{month:02}")
        if code in LOG_CODES and value <= 0:
            raise ValueError(f"{name} has a log code but is {value:g} in {year}-{month:02}")
        column.append(shortest_decimal(value))
    return column


def write_example(database: Path) -> None:
    monthly = read_series(database, "M", 12)
    columns = [["date", "Transform:", *(f"{year}-{month:02}" for year, month in MONTHS)]]
    with (HERE / "us-macro-groups.csv").open(encoding="utf-8", newline="") as listing:
        for row in csv.DictReader(listing):
            name = row["series"]
            if name not in monthly:
                raise ValueError(f"{database} has no monthly series {name}")
            columns.append(make_column(name, row["transform"], monthly[name]))

    with (HERE / "us-macro.csv").open("w", encoding="utf-8", newline="") as output:
        csv.writer(output, lineterminator="\n").writerows(zip(*columns, strict=True))
    print(f"Wrote us-macro.csv: {len(columns) - 1} series, {len(MONTHS)} months")


def write_gdp(database: Path) -> None:
    gdp = read_series(database, "Q", 4)["GDPC1"]
    rows = [[f"{year}-Q{quarter}", shortest_decimal(gdp[year, quarter])] for year, quarter in QUARTERS]
    with (HERE / "us-gdp.csv").open("w", encoding="utf-8", newline="") as output:
        csv.writer(output, lineterminator="\n").writerows([["date", "GDPC1"], ["Transform:", "5"], *rows])
    print(f"Wrote us-gdp.csv: {len(rows)} quarters")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "database",
        nargs="?",
        type=Path,
        default=DEBIAN_DATABASE,
        help="fedstl.bin, with fedstl.idx beside it (default: %(default)s)",
    )
    database = parser.parse_args().database
    try:
        write_example(database)
        write_gdp(database)
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
