% clients/generate.py writes this file from the command's options, so do not edit it.
\encoding{UTF-8}
\name{report}
\alias{report}
\title{Write a run's report and tables again from its journal, computing nothing}
\description{Runs \command{armar report}. An argument that is \code{NULL} keeps its default,
which is given in brackets. \link{armar-package} says what values the arguments take.}
\usage{
report(
  run, ..., loss = NULL, periods = NULL, leave_out = NULL, level = NULL,
  intervals = NULL, bounds = NULL, quantiles = NULL, probability = NULL,
  paths = NULL, figure_intervals = NULL, format = NULL, nested = NULL,
  all_pairs = NULL, mcs = NULL, mcs_level = NULL, mcs_draws = NULL,
  mcs_block = NULL, mcs_seed = NULL, fluctuation_window = NULL,
  chart_targets = NULL, chart_horizons = NULL, out = NULL
)
}
\arguments{
\item{run}{A result, or the folder of a run.}
\item{...}{Further values like \code{run}, without names, where the verb takes several.}
\item{loss}{How the tests and the report score a forecast (squared). One of \code{"squared"}, \code{"absolute"}, \code{"pinball"}.}
\item{periods}{Sub-periods to evaluate apart as well, by the date forecast.}
\item{leave_out}{Dates forecast that are not scored.}
\item{level}{The intervals' coverage in percent; the first fills lower and upper (90).}
\item{intervals}{Whether intervals follow the target's volatility, and its season too (seasonal). One of \code{"scaled"}, \code{"plain"}, \code{"seasonal"}.}
\item{bounds}{Limits on a target's level, such as 0.. or 0..100; none infers no limits (auto: a series that has never been negative stays so).}
\item{quantiles}{Write the quantiles at these probabilities to quantiles.csv.}
\item{probability}{Write these events' probabilities at each date to probabilities.csv. The figure is the level unless named.}
\item{paths}{Write this many joint paths of the targets' levels to paths.parquet.}
\item{figure_intervals}{How a figure that needs several forecasts gets its interval from past errors: ratios is as in Armar 0.2, and comes with \code{auto_version} 1 or 2 (paths). One of \code{"paths"}, \code{"ratios"}.}
\item{format}{How the tables with rows for every series are written (csv). One of \code{"csv"}, \code{"parquet"}.}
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
\item{out}{Write the files here, and leave the run's folder alone. Needed while the run is going on.}
}
\value{An \link{armar_result}.}
\examples{
\dontrun{
report(backtest(Seatbelts, target = "drivers", window = 60), leave_out = 1983)
}
}
