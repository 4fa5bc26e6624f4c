library(testthat)
library(armar)

test_check("armar")
