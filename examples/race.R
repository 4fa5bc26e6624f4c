# Regresses on the target's latest values, and on the principal components of the predictors that are the most
# correlated with what those values leave unexplained. It needs no package.
#
# X holds the training rows, y their outcomes and x_new the origin's row.
targeted_factors <- function(X, y, x_new, keep = 30, components = 2) {
  rows <- as.matrix(rbind(X, x_new))
  training <- seq_along(y)
  target <- attr(X, "target")
  is_lag <- colnames(rows) == target | startsWith(colnames(rows), paste0(target, "_lag"))
  lags <- cbind(1, rows[, is_lag])
  predictors <- rows[, !is_lag]

  unexplained <- lm.fit(lags[training, ], y)$residuals
  strength <- abs(cor(predictors[training, ], unexplained))
  selected <- colnames(predictors)[head(order(strength, decreasing = TRUE), keep)]

  factors <- prcomp(predictors[, selected], scale. = TRUE, rank. = components)$x
  regressors <- cbind(lags, factors)
  fit <- lm.fit(regressors[training, ], y)
  list(forecast = sum(regressors[nrow(rows), ] * fit$coefficients), selected = selected)
}
