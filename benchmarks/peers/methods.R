# The six methods of docs/methods.md in R, on forecast and glmnet, written to be as quick as those allow.
suppressMessages({
  library(forecast)
  library(glmnet)
})

# glmnet's own tolerance is its fastest setting. It stops short of the optimum, so checks set a tighter one.
tolerance <- as.numeric(Sys.getenv("GLMNET_TOLERANCE", "1e-7"))

lasso <- function(x, y) {
  rows <- nrow(x)
  path <- suppressWarnings(glmnet(x, y, thresh = tolerance, maxit = 1e7, dfmax = rows %/% 2, pmax = ncol(x)))
  bic <- rows * log(deviance(path) / rows) + path$df * log(rows)
  best <- which.min(bic[cumsum(path$df > rows %/% 2) == 0])
  c(path$a0[best], path$beta[, best])
}

autoregression <- function(lags, y) {
  fits <- lapply(0:ncol(lags), function(p) .lm.fit(cbind(1, lags[, seq_len(p), drop = FALSE]), y))
  bic <- sapply(fits, function(fit) length(y) * log(sum(fit$residuals^2)) + fit$rank * log(length(y)))
  fits[[which.min(bic)]]$coefficients
}

arma_filter <- function(series, max_order) {
  auto.arima(
    series - mean(series), d = 0, max.p = max_order, max.q = max_order, seasonal = FALSE, stationary = TRUE,
    allowmean = FALSE, approximation = FALSE, ic = "bic"
  )
}

arma_residuals <- function(x, max_order) apply(x, 2, function(series) residuals(arma_filter(series, max_order)))

factors <- function(x) {
  parts <- svd(scale(x), nv = 0)
  k <- seq_len(min(20, min(dim(x)) %/% 2))
  parts$u[, seq_len(which.max(parts$d[k] / parts$d[k + 1])), drop = FALSE]
}

# Forecasts from the window's last row. `outcomes` stops a horizon short of it.
forecasts <- function(x, u, f, y, outcomes, y_lags, max_error_order, ardl_lags = y_lags, farm_lags = y_lags) {
  rows <- max(y_lags, 3):nrow(x)
  known <- outcomes[rows[1]:length(outcomes)]
  train <- seq_along(known)
  last <- length(rows)
  lags <- sapply(seq_len(y_lags), function(k) y[rows - k + 1])
  penalised <- function(design, response = known) sum(lasso(design[train, ], response) * c(1, design[last, ]))

  ar <- autoregression(lags[train, ], known)

  errors <- embed(as.vector(known - cbind(1, x[rows[train], ]) %*% lasso(x[rows[train], ], known)), max_error_order + 1)
  phi <- autoregression(errors[, -1], errors[, 1])[-1]
  later <- (length(phi) + 1):last
  filtered <- x[rows, ]
  filtered[later, ] <- Reduce(function(sum, k) sum - phi[k] * x[rows[later - k], ], seq_along(phi), x[rows[later], ])
  gls <- lasso(filtered[intersect(later, train), ], as.vector(embed(known, length(phi) + 1) %*% c(1, -phi)))
  path <- known
  for (t in (length(known) + 1):last) path[t] <- sum(gls * c(1, filtered[t, ])) + sum(phi * path[t - seq_along(phi)])

  common <- cbind(1, f[rows, , drop = FALSE])
  rest <- cbind(x[rows, ], lags[, seq_len(farm_lags)])
  loadings <- qr.solve(common[train, ], cbind(known, rest[train, ]))
  fitted <- common %*% loadings

  c("ar" = sum(ar * c(1, lags[last, ])[seq_along(ar)]),
    "lasso-y" = penalised(cbind(x[rows, ], lags)),
    "gls-lasso" = path[[last]],
    "ardl-lasso" = penalised(cbind(x[rows, ], x[rows - 1, ], x[rows - 2, ], lags[, seq_len(ardl_lags)])),
    "farm-select" = fitted[[last, 1]] + penalised(rest - fitted[, -1], known - fitted[train, 1]),
    "armar-lasso" = penalised(cbind(u[rows, ], lags)))
}
