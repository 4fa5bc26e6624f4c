# Reads a FRED-MD file: its levels, its months, and its series transformed by their codes.
step_back <- function(z) c(NA, head(z, -1))
change <- function(z) z - step_back(z)
apply_code <- function(z, code) {
  switch(code,
    z, change(z), change(change(z)), log(z), change(log(z)), change(change(log(z))), change(z / step_back(z) - 1)
  )
}

read_fred <- function(path) {
  file <- read.csv(path, check.names = FALSE)
  codes <- unlist(file[1, -1])
  file <- file[-1, ][file[-1, 1] != "", ]
  list(
    levels = file[-1],
    dates = format(as.Date(file[[1]], "%m/%d/%Y"), "%Y-%m"),
    transformed = mapply(apply_code, file[-1], codes)
  )
}
