# Repeats one kernel on a file with a series in each line; for the LASSO, the first is the response.
#   Rscript benchmarks/peers/kernels.R lasso|arma FILE COUNT
arguments <- commandArgs(trailingOnly = TRUE)
series <- t(as.matrix(read.csv(arguments[2], header = FALSE)))
dimnames(series) <- NULL

if (arguments[1] == "lasso") {
  suppressMessages(library(glmnet))
  x <- series[, -1]
  # Each shape gets the quicker of glmnet's two algorithms.
  kind <- if (ncol(x) > nrow(x)) "naive" else "covariance"
  work <- function() glmnet(x, series[, 1], type.gaussian = kind)
} else {
  fit <- function(x) arima(x - mean(x), c(2, 0, 2), include.mean = FALSE, method = "ML")
  work <- function() apply(series, 2, function(x) try(suppressWarnings(fit(x)), silent = TRUE))
}
for (i in seq_len(as.integer(arguments[3]))) work()
