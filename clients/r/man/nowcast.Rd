% clients/generate.py writes this file from the command's options, so do not edit it.
\encoding{UTF-8}
\name{nowcast}
\alias{nowcast}
\title{Estimate this quarter from the monthly data that is already out, or score that in the past}
\description{Runs \command{armar nowcast}. An argument that is \code{NULL} keeps its default,
which is given in brackets. \link{armar-package} says what values the arguments take.}
\usage{
nowcast(
  data, ..., target = NULL, as_of = NULL, first_date = NULL, last_date = NULL,
  publication_lag = NULL, since = NULL, methods = NULL, aggregate = NULL,
  dated_by_latest = NULL, window = NULL, expanding = NULL, transform = NULL,
  transform_version = NULL, exclude = NULL, max_gap = NULL, seasonal = NULL,
  seasonal_version = NULL, outliers = NULL, level = NULL, intervals = NULL,
  bounds = NULL, error_window = NULL, warm_up = NULL, outcomes = NULL,
  y_lags = NULL, x_lags = NULL, unpenalised_lags = NULL, criterion = NULL,
  lambda = NULL, max_selected = NULL, max_p = NULL, max_q = NULL,
  filter_search = NULL, filter_criterion = NULL, max_error_order = NULL,
  error_order = NULL, max_factors = NULL, factors = NULL, folds = NULL,
  inputs = NULL, auto_version = NULL, tightness = NULL, lags = NULL,
  draws = NULL, shrinkage = NULL, l1_ratio = NULL, kernel_width = NULL,
  trees = NULL, split_share = NULL, node_size = NULL, leaf_size = NULL,
  forest_seed = NULL, loss = NULL, periods = NULL, leave_out = NULL,
  nested = NULL, all_pairs = NULL, mcs = NULL, mcs_level = NULL,
  mcs_draws = NULL, mcs_block = NULL, mcs_seed = NULL,
  fluctuation_window = NULL, chart_targets = NULL, chart_horizons = NULL,
  groups = NULL, codes = NULL, descriptions = NULL, sheet = NULL, table = NULL,
  frequency = NULL, dates_run = NULL, date_column = NULL, key_columns = NULL,
  value_column = NULL, skip_columns = NULL, missing_markers = NULL, dash = NULL,
  date_order = NULL, time_zone = NULL, decimal_mark = NULL, encoding = NULL,
  repeated_dates = NULL, missing_periods = NULL, release_dates = NULL,
  out = NULL, workers = NULL, reuse = NULL, retry_failed = NULL,
  allow_code = NULL, verbose = NULL, cluster = NULL, detach = NULL,
  token_file = NULL, tls_ca = NULL, insecure = NULL
)
}
\arguments{
\item{data}{A data frame (wide or long), a \code{ts} or \code{mts}, the path of a data file or a study file, or a list.}
\item{...}{Further values like \code{data}, without names, where the verb takes several.}
\item{target}{The series to nowcast.}
\item{as_of}{Score past nowcasts, made this many months after the period's last month: 0 is in that month (nowcast from today's data).}
\item{first_date}{The first period that is scored: a date that is nowcast, and not an origin (the earliest with a long enough window).}
\item{last_date}{The last period that is scored (the latest with an outcome).}
\item{publication_lag}{Months from a period's last month until its value is published, for all series or for some; a backtest counts periods (what the ragged edge shows).}
\item{since}{An earlier nowcast's folder, or an earlier release of each data file: write what has moved the nowcast since to news.csv (the month before, by the releases or the publication lags). A path or a data frame.}
\item{methods}{Any of a backtest's methods, grids and combinations, or your own (auto). A function is a method too: see \code{\link{with_keys}}.}
\item{aggregate}{How series of a finer frequency than the target's are used: growth, average, sum, last, umidas or none (growth, if several files are named).}
\item{dated_by_latest}{Date the data by its latest value, even in a column that runs ahead. \code{TRUE} or \code{FALSE}.}
\item{window}{The most periods of the target in a window (quarterly: 160).}
\item{expanding}{Start every window at the first period. \code{TRUE} or \code{FALSE}.}
\item{transform}{Transform codes 1 to 7, over the files' own; unit-root tests choose for a series that has none.}
\item{transform_version}{How unit-root tests choose a code: 1 is as in Armar 0.2 (2, or 1 with an earlier \code{auto_version}).}
\item{exclude}{Series that are not predictors.}
\item{max_gap}{The most missing periods in a row that are filled; 0 fills none (3).}
\item{seasonal}{Remove seasonal patterns within each window, and put the target's back into the forecast, as auto does. \code{TRUE} or \code{FALSE}.}
\item{seasonal_version}{How seasonal patterns are estimated: 1 is as in Armar 0.2 (2, or 1 with an earlier \code{auto_version}).}
\item{outliers}{Dates that no fit or interval learns from, such as 2020-03..2020-09.}
\item{level}{The intervals' coverage in percent; the first fills lower and upper (90).}
\item{intervals}{Whether intervals follow the target's volatility, and its season too (seasonal). One of \code{"scaled"}, \code{"plain"}, \code{"seasonal"}.}
\item{bounds}{Limits on a target's level, such as 0.. or 0..100; none infers no limits (auto: a series that has never been negative stays so).}
\item{error_window}{How many periods' errors the intervals and weights rest on (quarterly: 80).}
\item{warm_up}{Also forecast, unscored, from the origins before the first, so that it has intervals. \code{TRUE} or \code{FALSE}.}
\item{outcomes}{With a folder of releases, the one whose values are the actuals that forecasts are scored against (first). One of \code{"first"}, \code{"latest"}.}
\item{y_lags}{How many of the target's latest values are regressors (monthly: 12; simulations: 3).}
\item{x_lags}{Lags of each predictor in ardl-lasso, forest and inputs=lags (monthly: 2).}
\item{unpenalised_lags}{Keep the target's lags out of the LASSO's penalty. \code{TRUE} or \code{FALSE}.}
\item{criterion}{How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default (bic). One of \code{"bic"}, \code{"ebic"}, \code{"aic"}, \code{"cv"}.}
\item{lambda}{A fixed penalty instead, in the target's units.}
\item{max_selected}{The most non-zero coefficients, or a ridge's degrees of freedom (half the training rows).}
\item{max_p}{The most AR terms in a predictor's filter (12; simulations: 2).}
\item{max_q}{The most MA terms in a predictor's filter; 0 gives AR filters (12; simulations: 2).}
\item{filter_search}{Which filter orders are tried; fixed takes max-p and max-q (stepwise). One of \code{"stepwise"}, \code{"exhaustive"}, \code{"fixed"}.}
\item{filter_criterion}{How filter orders are compared (bic). One of \code{"bic"}, \code{"aic"}, \code{"aicc"}, \code{"block-cv"}.}
\item{max_error_order}{The longest autoregression for the errors of gls-lasso (12; simulations: 2).}
\item{error_order}{A fixed order for that autoregression instead.}
\item{max_factors}{The most factors in farm-select (20).}
\item{factors}{The principal components in diffusion-index, and among the inputs (3; forest: 4).}
\item{folds}{Blocks of consecutive rows that cv holds out in turn (5).}
\item{inputs}{What regressions are given: any of series, lags, residuals (of ARMA filters), averages and factors (each kind has its own).}
\item{auto_version}{Which method is called auto: 2 is that of Armar 0.2 (3).}
\item{tightness}{The prior variance of the VAR's coefficients on first lags, summed over the series: less shrinks more (0.32).}
\item{lags}{Lags of every series in the VAR (monthly: 12; quarterly: 4).}
\item{draws}{How many paths the VAR draws (1000).}
\item{shrinkage}{A fixed penalty for the ridges that suits any units: a multiple of the kernel's mean diagonal.}
\item{l1_ratio}{The LASSO's share of the penalty in elastic-net, which glmnet calls alpha (0.5).}
\item{kernel_width}{The mean squared distance at which the kernel of kernel-ridge falls to 1/e (4).}
\item{trees}{The trees in a forest (500).}
\item{split_share}{The share of a forest's columns that is drawn for each split (0.333).}
\item{node_size}{A forest does not split a node of this many rows or fewer (5).}
\item{leaf_size}{The fewest rows that a split may leave on either side (1).}
\item{forest_seed}{Another number gives a forest other random draws (1).}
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
\item{groups}{A table of series and their groups. A path or a data frame.}
\item{codes}{A table of series and their transform codes, over the data file's own. A path or a data frame.}
\item{descriptions}{A table of series and what each is, for the reports. A path or a data frame.}
\item{sheet}{The workbook's sheet, by name or number.}
\item{table}{One of several tables in the file, as inspect lists them.}
\item{frequency}{The target's frequency, where the data has it at several (the finest).}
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
\item{release_dates}{What dates a release: the name of its file or column, or its latest value (names). One of \code{"names"}, \code{"contents"}.}
\item{out}{The folder for the report, the tables and the journal (one in the work folder).}
\item{workers}{Threads that compute (one for each core).}
\item{reuse}{Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh (without \code{out}, the latest in the work folder).}
\item{retry_failed}{Compute every failed fit again, and stop no method early. \code{TRUE} or \code{FALSE}.}
\item{allow_code}{Run the Python, R or other code that the study file names. It can do all that you can. \code{TRUE} or \code{FALSE}.}
\item{verbose}{Log what the engine does, and show what your own methods print. \code{TRUE} or \code{FALSE}.}
\item{cluster}{Compute on this coordinator's cluster, and not here.}
\item{detach}{Submit to the cluster, print the run's id and return. \code{TRUE} or \code{FALSE}.}
\item{token_file}{Holds the cluster's token (or set ARMAR_TOKEN).}
\item{tls_ca}{The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).}
\item{insecure}{Use plain HTTP beyond this machine, where others can read the token and the data. \code{TRUE} or \code{FALSE}.}
}
\value{An \link{armar_result}.}
\examples{
\dontrun{
nowcast("us-macro.csv", "us-gdp.csv", target = "GDPC1")
}
}
