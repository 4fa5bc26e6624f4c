% clients/generate.py writes this file from the command's options, so do not edit it.
\encoding{UTF-8}
\name{compare}
\alias{compare}
\title{Score and test forecasts that were made anywhere}
\description{Runs \command{armar compare}. An argument that is \code{NULL} keeps its default,
which is given in brackets. \link{armar-package} says what values the arguments take.}
\usage{
compare(
  forecasts, ..., benchmark = NULL, methods = NULL, target = NULL,
  actuals = NULL, out = NULL, from_levels = NULL, compounded = NULL,
  outcomes = NULL, level = NULL, error_window = NULL, independent = NULL,
  season = NULL, format = NULL, loss = NULL, periods = NULL, leave_out = NULL,
  nested = NULL, all_pairs = NULL, mcs = NULL, mcs_level = NULL,
  mcs_draws = NULL, mcs_block = NULL, mcs_seed = NULL,
  fluctuation_window = NULL, chart_targets = NULL, chart_horizons = NULL,
  codes = NULL, sheet = NULL, table = NULL, dates_run = NULL,
  date_column = NULL, key_columns = NULL, value_column = NULL,
  skip_columns = NULL, missing_markers = NULL, dash = NULL, date_order = NULL,
  time_zone = NULL, decimal_mark = NULL, encoding = NULL, repeated_dates = NULL,
  missing_periods = NULL
)
}
\arguments{
\item{forecasts}{A data frame of forecasts, a result, the path of a file or a run, or a list of them.}
\item{...}{Further values like \code{forecasts}, without names, where the verb takes several.}
\item{benchmark}{The method that the others are held against (ar, or else the first).}
\item{methods}{The methods to compare, and combinations such as mean:A+B or best:A+B (all).}
\item{target}{The series to compare them on (all).}
\item{actuals}{The data that was forecast, or a folder of its releases, to score forecasts that were made live. A path or a data frame.}
\item{out}{The folder for the report and the tables (one in the work folder).}
\item{from_levels}{The files forecast the series' level: convert them to the backtest's target. \code{TRUE} or \code{FALSE}.}
\item{compounded}{The tables give compounded rates of growth: convert them to a run's log rates (if they have an as_of). \code{TRUE} or \code{FALSE}.}
\item{outcomes}{Where there are several releases, the one that forecasts are scored against (first). One of \code{"first"}, \code{"latest"}.}
\item{level}{The coverage of intervals that do not state theirs (90; Prophet's, 80).}
\item{error_window}{How many origins' errors weighted: and best: rest on (monthly: 132).}
\item{independent}{Score statsforecast's cross-validation across its series (if there are more than 1,000). \code{TRUE} or \code{FALSE}.}
\item{season}{The periods in a season of independent series, or in each of two (from the dates).}
\item{format}{How the tables with rows for every series are written (csv). One of \code{"csv"}, \code{"parquet"}.}
\item{loss}{How the tests and the report score a forecast (squared). One of \code{"squared"}, \code{"absolute"}, \code{"pinball"}.}
\item{periods}{Sub-periods to evaluate apart as well, by the date forecast.}
\item{leave_out}{Dates forecast that are not scored.}
\item{nested}{Further methods or grids that nest the benchmark, and so get the Clark–West test.}
\item{all_pairs}{Test every pair of methods, if there are at most this many (50).}
\item{mcs}{The model confidence set's draws; a bootstrap rules out too many (cosine). One of \code{"cosine"}, \code{"bootstrap"}.}
\item{mcs_level}{The confidence of the model confidence set, in percent; \code{level} is for intervals (90).}
\item{mcs_draws}{The number of draws for that set and for the stepwise test (2000).}
\item{mcs_block}{Use the bootstrap for that set, with blocks of this mean length (the overlap, or half the cube root of the number of forecasts if that is more).}
\item{mcs_seed}{The seed of those draws (1).}
\item{fluctuation_window}{The share of the forecasts in the fluctuation test's rolling window (0.3).}
\item{chart_targets}{The targets that the report shows in detail (up to three, or else the first).}
\item{chart_horizons}{The horizons that the report shows in detail (up to three, or else the first and the last).}
\item{codes}{A table of series and their transform codes, over the data file's own. A path or a data frame.}
\item{sheet}{The workbook's sheet, by name or number.}
\item{table}{One of several tables in the file, as inspect lists them.}
\item{dates_run}{Whether the dates run down a column or across a row (auto). One of \code{"auto"}, \code{"down"}, \code{"across"}.}
\item{date_column}{The column of dates; two, as in year,month; or none.}
\item{key_columns}{The columns that name the series of a long file.}
\item{value_column}{The column of numbers in a long file.}
\item{skip_columns}{Columns not to read.}
\item{missing_markers}{Further texts or numbers that mean missing.}
\item{dash}{What a cell with only a dash means (missing). One of \code{"missing"}, \code{"zero"}.}
\item{date_order}{How to read 01/02/03 (auto). One of \code{"auto"}, \code{"day-first"}, \code{"month-first"}, \code{"year-first"}.}
\item{time_zone}{The zone whose calendar dates the rows, such as Europe/Berlin or UTC.}
\item{decimal_mark}{How to read 1,234 (auto). One of \code{"auto"}, \code{"point"}, \code{"comma"}.}
\item{encoding}{A text file's encoding, such as windows-1250.}
\item{repeated_dates}{What to do with two values for one date (refuse). One of \code{"refuse"}, \code{"first"}, \code{"last"}, \code{"mean"}.}
\item{missing_periods}{What to do when a period has no row (refuse). One of \code{"refuse"}, \code{"blank"}, \code{"skip"}, \code{"zero"}.}
}
\value{An \link{armar_result}.}
\examples{
\dontrun{
compare(backtest(Seatbelts, target = "drivers", window = 60), loss = "absolute")
}
}
