# Backtests CPIAUCSL in a FRED-MD file from every STEP-th origin of 2007-01 to 2018-11, and prints the forecasts.
#   Rscript benchmarks/peers/backtest.R FILE HORIZONS STEP
source("benchmarks/peers/methods.R")
arguments <- commandArgs(trailingOnly = TRUE)
horizons <- as.integer(strsplit(arguments[2], ",")[[1]])
window <- 132

file <- read.csv(arguments[1], check.names = FALSE)
codes <- unlist(file[1, -1])
file <- file[-1, ][file[-1, 1] != "", ]
dates <- format(as.Date(file[[1]], "%m/%d/%Y"), "%Y-%m")
step_back <- function(z) c(NA, head(z, -1))
change <- function(z) z - step_back(z)
apply_code <- function(z, code) {
  switch(code,
    z, change(z), change(change(z)), log(z), change(log(z)), change(change(log(z))), change(z / step_back(z) - 1)
  )
}
transformed <- mapply(apply_code, file[-1], codes)

price <- log(file$CPIAUCSL)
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
