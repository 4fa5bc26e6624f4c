# The function that a script makes, in a place that cannot see the global variables.
remade <- function(fun) {
  top <- new.env(parent = parent.env(globalenv()))
  eval(str2expression(script_of(fun, TRUE)), top)
  top$armar_function
}

test_that("a function is computed again when a value or a helper changes, and otherwise reused", {
  as_user({
    shift <- 1 / 3
    helper <- function(value) value + shift
    constant <- (function(base) function(X, y, x_new) helper(base))(2)
  })
  run <- function() quietly(small_backtest(methods = list(mine = constant)))
  expect_identical(forecasts_by(run(), "mine"), rep(2 + 1 / 3, 5))

  for (k in 1:3) constant()
  more <- small_backtest(methods = list(mine = constant, "rw"))
  expect_match(more$log, "Reused the forecasts of .*mine", all = FALSE)

  as_user(shift <- 5)
  expect_identical(forecasts_by(run(), "mine"), rep(7, 5))
  as_user(helper <- function(value) value * shift)
  expect_identical(forecasts_by(run(), "mine"), rep(10, 5))
})

test_that("functions have names, keys, large values and the caller's folder", {
  withr::local_dir(withr::local_tempdir())
  writeLines("4", "number.txt")
  writeLines("eight <- function(X, y, x_new) 8", "model.R")
  large <- sqrt(1:100000)
  picked <- function(X, y, x_new, place) large[place]
  race <- quietly(backtest(
    monthly,
    target = "a", horizons = 1, window = 36, first_origin = "2015-11", workers = 1,
    methods = list(with_keys(picked, place = c(4, 9)), function(...) scan("number.txt"), file = "r:model.R:eight")
  ))
  names <- c("picked(place=4)", "picked(place=9)", "own", "file")
  expect_identical(vapply(names, forecasts_by, 1, result = race, USE.NAMES = FALSE), c(2, 3, 4, 8))
  expect_error(script_of(picked, is_local = FALSE), "'large'.*cluster", class = "armar_input_error")
})

test_that("a function that always fails ends the run with its own message", {
  broken <- function(X, y, x_new) stop("no luck")
  failure <- expect_error(small_backtest(methods = list(broken = broken)), class = "armar_run_error")
  expect_match(failure$result$failures$reason, "no luck")
})

test_that("a script makes all that a function uses", {
  as_user({
    power <- 2
    count <- 1
    model_text <- "dist ~ poly(speed, power)"
    settings <- list2env(list(rate = 0.1 + 0.2))
    steps <- list(double = function(x) 2 * x, root = sqrt, middle = median)
    fit <- glm(dist ~ I(speed^power), poisson, cars)
    predict.toy <- function(object, ...) 7 # nolint: object_name_linter. It is an S3 method.
    by_name <- function() power
    `first<-` <- function(x, value) replace(x, 1, value)
    factory <- function(unused, ...) function() sum(...)
    even <- function(n) n == 0 || odd(n - 1)
    odd <- function(n) n != 0 && even(n - 1)
    table <- data.table::data.table(v = 1:3)
    formal <- methods::new("ObjectsWithPackage", "a", package = "b")
    functions <- list(
      function() coef(lm(dist ~ I(speed^power), cars)),
      function() coef(lm(as.formula("dist ~ poly(speed, power)"), cars)),
      function() coef(lm(as.formula(model_text), cars)),
      function() coef(lm(stats::reformulate(c("speed", "I(speed^power)"), "dist"), cars)),
      function() eval(parse(text = "power + 1")),
      function() c("~/no formula", "", NA),
      function() {
        count <- count + 1
        first(count) <- count * settings$rate
        count
      },
      function() steps$double(steps$root(steps$middle(1:7))),
      function() predict(fit, data.frame(speed = 3)),
      function() predict(structure(1, class = "toy")),
      function() do.call("by_name", list()) + get("count"),
      factory(, 1, 2),
      factory(),
      function() even(4),
      function() sum(table$v),
      function() c(isS4(formal), formal@package),
      Vectorize(function(x = 1) x + power),
      eval(bquote(function() .(c(a = -1, b = pi)) * .(by_name)()))
    )
  })
  for (fun in functions) expect_identical(remade(fun)(), fun())
})

test_that("an option that a function names goes with it, and is tracked", {
  mine <- function(X, y, x_new) getOption("own.level", 1) + base::getOption("own.shift", default = 0)
  run <- function() forecasts_by(small_backtest(methods = list(mine = mine)), "mine")
  expect_identical(run(), rep(1, 5))
  withr::local_options(own.level = 5, own.shift = 2)
  expect_identical(run(), rep(7, 5))
  withr::local_options(own.level = stdout())
  expect_error(script_of(mine, TRUE), "option 'own.level'.*connection", class = "armar_input_error")
})

test_that("a script ignores variables that the function does not use", {
  fun <- as_user(function(X, y, x_new) {
    level <- mean(y)
    level + x_new$other
  })
  before <- script_of(fun, TRUE)
  as_user(y <- level <- other <- 1)
  expect_identical(script_of(fun, TRUE), before)
})

test_that("a function from an attached package is found", {
  withr::local_package("tibble")
  fun <- as_user(function() tibble(a = 1))
  expect_contains(script_of(fun, TRUE), "tibble <- tibble::tibble")
})

test_that("the package of an S4 object is loaded before it is used", {
  skip_if_not_installed("Matrix")
  weights <- Matrix::Matrix(1:4, 2)
  fun <- function() weights
  expect_contains(script_of(fun, TRUE), "Matrix:::.packageName")
  expect_identical(remade(fun)(), weights)
})

test_that("a connection is refused by its name", {
  log <- stdout()
  expect_error(script_of(function() writeLines("", log), TRUE), "'log'.*connection", class = "armar_input_error")
})

test_that("a run shows progress, stops at an interrupt, and resumes", {
  skip_on_os("windows")
  withr::local_dir(withr::local_tempdir())
  withr::local_options(armar.progress = TRUE)
  slow <- function(X, y, x_new) {
    if (!file.exists("hurry")) Sys.sleep(0.5)
    1
  }
  run <- function() {
    quietly(backtest(monthly, target = "a", horizons = 1, window = 36, methods = slow, workers = 1))
  }
  interrupt_once_begun <- function(progress) {
    if (grepl("] [1-9]", conditionMessage(progress))) tools::pskill(Sys.getpid(), tools::SIGINT)
    invokeRestart("muffleMessage")
  }
  expect_message(
    tryCatch(withCallingHandlers(run(), armar_progress = interrupt_once_begun), interrupt = identity),
    "again to resume"
  )

  file.create("hurry")
  withr::local_options(armar.progress = FALSE)
  resumed <- run()
  expect_true(resumed$finished)
  expect_match(resumed$log, "already", all = FALSE)
})

test_that("a generator and an estimator are simulated to a precision", {
  as_user({
    mu <- 3
    draw <- function(t) list(data = data.frame(y = stats::rnorm(t, mu)), truth = list(mu = mu))
    average <- function(data) list(mu = mean(data$y))
  })
  study <- quietly(simulate(
    generate = draw, methods = list(average, "rw"), grid = list(t = c(25, 400)),
    replications = 2000, precision = c(bias = 0.01), workers = 1
  ))

  # The mean of t draws has a standard deviation of 0.2 or 0.05, so 400 or 25 replications are needed.
  rows <- study$summary
  bias <- rows[rows$method == "average" & rows$metric == "bias", ]
  expect_true(bias$replications[1] >= 300 && bias$replications[1] <= 600)
  expect_equal(bias$replications[2], 100)
  expect_type(study$warnings, "character")
  expect_s3_class(study$table("warnings"), "data.frame")
  expect_true(all(bias$mc_se <= 0.01 & abs(bias$value) < 0.04))
  expect_equal(rows$value[rows$method == "rw" & rows$metric == "rmsfe"], rep(sqrt(2), 2), tolerance = 0.2)
})
