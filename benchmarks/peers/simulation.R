# Replications of paper-general-arma at n = 150, SNR 10 and no factor; prints each method's RMSFE.
#   Rscript benchmarks/peers/simulation.R REPLICATIONS
source("benchmarks/peers/methods.R")
set.seed(1)
n <- 150
periods <- 150
burn_in <- 150
kinds <- list(
  list(ar = 0.8, ma = 0), list(ar = c(0.6, 0.3), ma = 0), list(ar = c(0.5, 0.4), ma = 0.3), list(ar = 0.7, ma = 0.4)
)
models <- rep(kinds, c(4, 3, 3, n - 10))
error_model <- list(ar = c(0.7, 0.2), ma = 0)

drive <- function(model, shocks) {
  as.vector(stats::filter(shocks + model$ma * c(0, head(shocks, -1)), model$ar, "recursive"))
}
responses <- function(model) drive(model, c(1, numeric(500)))
correlations <- toeplitz(0.8^(0:(n - 1)))
mixing <- chol(correlations)
signal_variance <- sum(correlations[1:10, 1:10] * crossprod(sapply(models[1:10], responses)))
error_sd <- sqrt(signal_variance / 10 / sum(responses(error_model)^2))

errors <- replicate(as.integer(commandArgs(trailingOnly = TRUE)[1]), {
  shocks <- matrix(rnorm((burn_in + periods) * n), ncol = n) %*% mixing
  x <- sapply(seq_len(n), function(j) drive(models[[j]], shocks[, j]))
  y <- c(0, rowSums(x[, 1:10])) + drive(error_model, rnorm(burn_in + periods + 1, sd = error_sd))
  kept <- burn_in + seq_len(periods)
  x <- x[kept, ]
  made <- forecasts(x, arma_residuals(x, 2), factors(x), y[kept], y[kept[-1]], 3, 2, ardl_lags = 2, farm_lags = 0)
  y[[burn_in + periods + 1]] - made
})
print(sqrt(rowMeans(errors^2)))
