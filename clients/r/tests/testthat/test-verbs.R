test_that("a backtest of a frame has an answer, tables with dates and a report, and leaves no file", {
  withr::local_dir(withr::local_tempdir())
  race <- small_backtest(methods = c("ar", "lasso-y"))

  forecasts <- race$forecasts[race$forecasts$method == "ar", ]
  expect_identical(forecasts$date, monthly$date[68:72])
  expect_identical(forecasts$actual, monthly$a[68:72])
  rmsfe <- sqrt(mean((forecasts$actual - forecasts$forecast)^2))
  expect_equal(race$accuracy$rmsfe[race$accuracy$method == "ar"], rmsfe)
  expect_identical(race$table("tests"), race[["tests"]])
  expect_error(race$table("test"), "It has: .*accuracy", class = "armar_input_error")
  for (file in race$tables) expect_s3_class(race$table(file), "data.frame")
  expect_identical(race$failures$origin, as.Date(character()))
  expect_output(print(race), "a, 1 month ahead")
  expect_true(file.exists(race$report))

  again <- quietly(report(race, leave_out = as.Date("2015-12-01")))
  expect_identical(unique(again$accuracy$forecasts), 4L)
  expect_identical(unique(race$accuracy$forecasts), 5L)
  compared <- quietly(compare(race$forecasts[c("target", "horizon", "origin", "method", "forecast", "actual")]))
  expect_equal(compared$accuracy$rmsfe[compared$accuracy$method == "ar"], rmsfe)
  expect_identical(list.files(all.files = TRUE, no.. = TRUE), character())
})

test_that("every form of the same data gives the same forecasts", {
  withr::local_dir(withr::local_tempdir())
  expected <- small_backtest(methods = "lasso-y")$forecasts
  long <- data.table::data.table(
    unique_id = factor(rep(c("a", "b", "c"), each = 72)), ds = monthly$date, y = unlist(monthly[-1])
  )
  series <- ts(monthly[-1], start = 2010, frequency = 12)
  in_berlin <- tibble::tibble(date = as.POSIXct(format(monthly$date), tz = "Europe/Berlin"), monthly[-1])
  for (data in list(long, in_berlin, list(a = series[, "a"], series[, -1]))) {
    expect_identical(small_backtest(data, methods = "lasso-y")$forecasts, expected)
  }
  nanoparquet::write_parquet(monthly, "mine.parquet")
  expect_identical(small_backtest("mine.parquet", methods = "lasso-y", out = "run")$forecasts, expected)
  expect_true(file.exists("run/report.html"))
})

test_that("independent series keep their names, calendars and seasons", {
  series <- list("007" = UKgas, "NA" = AirPassengers, "=x" = Nile)
  for (format in c("csv", "parquet")) {
    result <- quietly(forecast(series, independent = TRUE, horizons = 1, methods = "no-change", format = format))
    made <- result$forecasts[match(names(series), result$forecasts$target), ]
    expect_identical(made$date, as.Date(c("1987-01-01", "1961-01-01", "1971-01-01")))
    expect_identical(made$forecast, c(782.8, 432, 740))
  }

  weekly <- ts(rep_len(c(3, 1, 4, 1, 5, 9, 2), 1400), frequency = 7)
  made <- quietly(forecast(weekly, independent = TRUE, horizons = 1:3, methods = "seasonal-naive"))$forecasts
  expect_identical(made$date, 1401:1403)
  expect_identical(made$forecast, c(3, 1, 4))
})

test_that("whole keys and month ends come back as they went in", {
  month_ends <- function(first, step) seq(as.Date(first), by = step, length.out = 41) - 1
  cases <- list(
    list(keys = c(100000, 7, 3000000), dates = month_ends("2010-02-01", "month"), format = "csv"),
    list(keys = c(100000L, 7L, 3000000L), dates = month_ends("1980-07-01", "year"), format = "csv"),
    list(keys = c(1e10, 7, -3), dates = month_ends("2000-03-01", "quarter"), format = "parquet"),
    list(keys = c("100000", "7", "3"), dates = month_ends("2000-01-01", "quarter"), format = "csv")
  )
  for (case in cases) {
    long <- data.frame(unique_id = rep(case$keys, each = 40), ds = case$dates[1:40], y = sin(1:120))
    result <- quietly(forecast(long, independent = TRUE, horizons = 1, methods = "no-change", format = case$format))
    made <- result$forecasts
    expect_identical(sort(made$target), sort(case$keys))
    expect_identical(made$date, rep(case$dates[41], 3))
    expect_identical(merge(made, long, by.x = c("target", "origin"), by.y = c("unique_id", "ds"))$horizon, rep(1L, 3))
  }
})

test_that("hours come back as times", {
  hours <- data.frame(ds = as.POSIXct("2024-03-01", "Asia/Tokyo") + 3600 * 0:99, y = sin(1:100))
  made <- quietly(forecast(hours, independent = TRUE, horizons = 1, methods = "no-change"))$forecasts
  expect_identical(as.double(made$date), as.double(hours$ds[100]) + 3600)
})

test_that("a frame is a scenario, and a named vector a table of groups", {
  high <- data.frame(date = as.Date(c("2016-01-01", "2016-02-01")), b = 1.25)
  made <- quietly(forecast(
    monthly,
    target = c("a", "b"), horizons = 1:2, lags = 1, draws = 100, error_window = 12, scenario = list(high = high),
    groups = c(a = "One", b = "One", c = "Two"), paths = 2
  ))
  expect_equal(made$paths$b[made$paths$scenario == "high"], rep(1.25, 4))
})

test_that("the other verbs give their tables", {
  seen <- quietly(inspect(ts(monthly[-1], start = 2010, frequency = 12)))$series
  expect_identical(seen$last, rep(as.Date("2015-12-01"), 3))
  expect_identical(seen$last_value, unlist(monthly[72, -1], use.names = FALSE))

  effects <- quietly(infer(monthly, target = "a", horizons = 1, y_lags = 1, max_p = 1, max_q = 0))
  expect_setequal(effects$table(effects$results_table)$predictor, c("b", "c"))

  quarters <- ts(colMeans(matrix(monthly$a, 3))[1:23], start = 2010, frequency = 4)
  now <- quietly(nowcast(monthly, list(q = quarters), target = "q", methods = "ar", y_lags = 1, window = 16))
  expect_identical(now$table(now$results_table)$date[1], as.Date("2015-10-01"))

  study <- quietly(simulate(
    "paper-general-arma",
    set = list(n = c(20, 30), snr = 10, factor = 0), replications = 2, methods = "lasso", workers = 1
  ))
  expect_setequal(study$summary$n, c(20, 30))
})

test_that("bad input is a condition that names the argument", {
  expect_error(backtest(monthly, target = "z"), "'z'", class = "armar_input_error")
  expect_error(backtest(monthly, target = "a", y_lags = -1), "`y_lags`", class = "armar_input_error")
  expect_error(backtest(monthly, horizon = 1), "Did you mean `horizons`", class = "armar_input_error")
  expect_error(backtest(monthly, seasonal = "yes"), "TRUE or FALSE", class = "armar_input_error")
  expect_error(backtest(), class = "armar_input_error")
  expect_error(backtest(monthly[0, ]), "empty", class = "armar_input_error")
  withr::local_options(armar.command = "no-such-command")
  expect_error(inspect(monthly), "docs/install.md", class = "armar_command_error")
})

test_that("the command's warnings are R's, each once", {
  gappy <- cbind(monthly, label = "text")
  warnings <- capture_warnings(result <- inspect(gappy))
  expect_length(grep("label", warnings), 1)
  expect_identical(warnings, unname(result$warnings))
})

test_that("a result stands for its own round when a later one takes its folder", {
  round <- function(verb, data, out) {
    quietly(verb(data, target = "a", horizons = 1, methods = "ar", window = 36, y_lags = 2, out = out))
  }
  out <- tempfile()
  first <- round(armar::forecast, monthly[1:70, ], out)
  published <- first$forecasts
  second <- round(armar::forecast, monthly[1:71, ], out)
  expect_identical(first$forecasts, published)
  scored <- quietly(armar::compare(first, second, actuals = monthly))$forecasts
  expect_equal(scored$forecast, c(published$forecast, second$forecasts$forecast))

  out <- tempfile()
  race <- round(armar::backtest, monthly[1:70, ], out)
  round(armar::backtest, monthly[1:71, ], out)
  expect_error(race$accuracy, "now holds a run on other data")
})

test_that("a forecast says what has changed since an earlier result", {
  round <- function(data, ...) {
    quietly(armar::forecast(data, ..., target = "a", horizons = 1:2, methods = "ar", window = 36, y_lags = 2))
  }
  earlier <- round(monthly[-72, ])
  changes <- round(monthly, since = earlier)$changes
  expect_equal(unique(changes$before), earlier$forecasts$level[2])
  expect_equal(sum(changes$change), changes$now[1] - changes$before[1])
})
