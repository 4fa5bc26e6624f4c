test_that("values become flags", {
  flags <- function(...) {
    line <- command_line("backtest", list(), list(...))
    line[-c(1, length(line))]
  }
  expect_identical(flags(horizons = c(1, 100000)), c("--horizons=1", "--horizons=100000"))
  expect_identical(flags(quantiles = c(0.1, 0.1 + 0.2)), c("--quantiles=0.1", "--quantiles=0.30000000000000004"))
  expect_identical(flags(transform = c("auto", CPI = 5)), c("--transform=auto", "--transform=CPI=5"))
  expect_identical(flags(bounds = c(0, Inf), expanding = FALSE), c("--bounds=0..", "--expanding=false"))
  expect_identical(flags(periods = list(as.Date(c(NA, "2009-06-01")))), "--periods=..2009-06-01")
  expect_error(flags(window = 1:2), "takes one value", class = "armar_input_error")
  expect_error(flags(target = NA), "missing", class = "armar_input_error")
})

test_that("keys make grids", {
  spec <- method_spec(with_keys("lasso", max_selected = c(5, 10), sizes = list(c(8, 4)), note = "a,b"), TRUE)
  expect_identical(spec, "lasso(max-selected=5|10,sizes=[8,4],note=\"a,b\")")
})
