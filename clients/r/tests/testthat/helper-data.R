# Six years of three monthly series, the same on every run.
monthly <- withr::with_seed(1, data.frame(
  date = seq(as.Date("2010-01-01"), by = "month", length.out = 72),
  a = rnorm(72) / 3, b = rnorm(72), c = rnorm(72)
))

quietly <- function(code) suppressWarnings(code, classes = "armar_warning")

small_backtest <- function(data = monthly, ...) {
  quietly(armar::backtest(
    data, ...,
    target = "a", horizons = 1, window = 36, y_lags = 2, first_origin = as.Date("2015-07-01"), workers = 1
  ))
}

forecasts_by <- function(result, method) result$forecasts$forecast[result$forecasts$method == method]

# Evaluates code at the top level, as a user would, and removes its variables when the test ends.
as_user <- function(code, test = parent.frame()) {
  before <- ls(globalenv())
  value <- eval(substitute(code), globalenv())
  made <- setdiff(ls(globalenv()), before)
  withr::defer(rm(list = made, envir = globalenv()), test)
  value
}
