# Backtests CPIAUCSL in a FRED-MD file from every STEP-th origin of 2007-01 to 2018-11, and prints the forecasts.
#   Rscript benchmarks/peers/backtest.R FILE HORIZONS STEP
source("benchmarks/peers/fred.R")
source("benchmarks/peers/methods.R")
arguments <- commandArgs(trailingOnly = TRUE)
horizons <- as.integer(strsplit(arguments[2], ",")[[1]])
window <- 132

fred <- read_fred(arguments[1])
dates <- fred$dates
transformed <- fred$transformed

price <- log(fred$levels$CPIAUCSL)
outcome <- function(t, h) 1200 / h * (price[t + h] - price[t]) - 1200 * (price[t] - price[t - 1])

cat("horizon,origin,method,forecast,actual\n")
for (origin in seq(match("2007-01", dates), match("2018-11", dates), by = as.integer(arguments[3]))) {
  rows <- (origin - window + 1):origin
  due <- horizons[!is.na(outcome(origin, horizons))]
  if (length(due) == 0) next
  x <- transformed[rows, colnames(transformed) != "CPIAUCSL"]
  x <- x[, which(apply(x, 2, sd) > 0)]
  u <- arma_residuals(x, 12)
  f <- factors(x)
  for (h in due) {
    made <- forecasts(x, u, f, 1200 * transformed[rows, "CPIAUCSL"], outcome(head(rows, -h), h), 12, 12)
    cat(sprintf("%d,%s,%s,%.10g,%.10g\n", h, dates[origin], names(made), made, outcome(origin, h)), sep = "")
  }
}
