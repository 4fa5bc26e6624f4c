test_that("models are still simulated by stats", {
  fit <- lm(dist ~ speed, cars)
  expected <- stats::simulate(fit, 2, seed = 1)
  fits <- 0
  counted <- function() {
    fits <<- fits + 1
    fit
  }
  expect_identical(simulate(counted(), 2, seed = 1), expected)
  expect_identical(fits, 1)
  expect_identical(simulate(object = fit, nsim = 2, seed = 1), expected)
  expect_identical(lapply(list(fit), simulate, nsim = 2, seed = 1)[[1]], expected)
})

test_that("models and bare series are still forecast by the package forecast", {
  skip_if_not_installed("forecast")
  suppressMessages(withr::local_package("forecast", pos = length(search())))
  fit <- forecast::ets(Nile)
  expect_identical(forecast(fit, h = 3, level = 50), forecast::forecast(fit, h = 3, level = 50))
  expect_identical(forecast(Nile, h = 3)$mean, forecast::forecast(Nile, h = 3)$mean)
  expect_s3_class(quietly(forecast(Nile, independent = TRUE, horizons = 1)), "armar_result")
})
