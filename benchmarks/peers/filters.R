# Sets the filters of a backtest of a FRED-MD file against auto.arima's, and lists those where R has the better BIC.
#   Rscript benchmarks/peers/filters.R FILE RUN_FOLDER
source("benchmarks/peers/fred.R")
source("benchmarks/peers/methods.R")
arguments <- commandArgs(trailingOnly = TRUE)
fred <- read_fred(arguments[1])
ours <- read.csv(file.path(arguments[2], "filters.csv"))
margin <- 0.5

theirs <- mapply(function(origin, series, window) {
  last <- match(origin, fred$dates)
  fit <- arma_filter(fred$transformed[(last - window + 1):last, series], 12)
  c(p = fit$arma[1], q = fit$arma[2], bic = fit$bic)
}, ours$origin, ours$series, ours$window)

ours$r_p <- theirs["p", ]
ours$r_q <- theirs["q", ]
ours$gap <- -2 * ours$log_likelihood + (ours$p + ours$q + 1) * log(ours$window) - theirs["bic", ]
cat(sprintf(
  "Of %d filters, Armar has the better BIC for %d and R for %d.\n",
  nrow(ours), sum(ours$gap < -margin), sum(ours$gap > margin)
))
print(ours[ours$gap > margin, c("origin", "series", "p", "q", "r_p", "r_q", "gap")], row.names = FALSE)
