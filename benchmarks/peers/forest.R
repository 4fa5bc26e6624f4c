# Prints the CPU seconds of one forest from ranger, on the design of Armar's `forest`, and that design's size.
#   Rscript benchmarks/peers/forest.R FREDMD.csv ORIGIN_ROW
library(ranger)

arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[1], check.names = FALSE)[, -1]
table[1, "CPIAUCSL"] <- 5
origin <- as.integer(arguments[2])

window <- sapply(table, function(column) {
  code <- column[1]
  z <- column[1 + 1:origin]
  f <- if (code %in% 4:6) log(z) else if (code == 7) c(NA, z[-1] / head(z, -1) - 1) else z
  differences <- c(0, 1, 2, 0, 1, 2, 1)[code]
  tail(if (differences > 0) diff(f, differences = differences) else f, 348)
})
window <- window[, colSums(is.na(window)) == 0]
factors <- prcomp(window[, colnames(window) != "CPIAUCSL"], scale. = TRUE)$x[, 1:4]
design <- as.data.frame(embed(cbind(window, factors), 4))
last <- nrow(design)

seconds <- system.time({
  forest <- ranger(
    x = design[-last, ], y = window[-(1:4), "CPIAUCSL"],
    num.trees = 500, mtry = ncol(design) %/% 3, min.node.size = 5,
    importance = "impurity", oob.error = FALSE, num.threads = 1, seed = 1, verbose = FALSE
  )
  predict(forest, design[last, ], num.threads = 1)
})
cat(seconds[["user.self"]] + seconds[["sys.self"]], last - 1, ncol(design), "\n")
