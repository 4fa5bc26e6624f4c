# Reads the command's tables.

# `types` gives each column's type by its name: text, whole, number, date or moment.
read_table <- function(path, types, is_dated, style) {
  table <- if (endsWith(path, ".parquet")) read_parquet_table(path) else read_csv_table(path, types)
  for (name in names(types)[types == "date"]) table[[name]] <- dates_of(table[[name]], is_dated, style)
  for (name in names(types)[types == "moment"]) table[[name]] <- moments_of(table[[name]], style)
  for (name in intersect(names(types)[types == "text"], c("target", "series", "predictor"))) {
    table[[name]] <- keys_of(table[[name]], style$key_type)
  }
  for (name in names(types)[types == "whole"]) {
    if (all(abs(table[[name]]) <= .Machine$integer.max, na.rm = TRUE)) table[[name]] <- as.integer(table[[name]])
  }
  table
}

read_parquet_table <- function(path) {
  nanoparquet::read_parquet(path, options = nanoparquet::parquet_options(class = character()))
}

# Only an empty cell is missing, as NA may be a series' name.
read_csv_table <- function(path, types) {
  classes <- if (is.null(types)) NA else ifelse(types %in% c("whole", "number"), "numeric", "character")
  table <- utils::read.csv(path, colClasses = classes, na.strings = "", check.names = FALSE, encoding = "UTF-8")
  # The command puts an apostrophe before text that a spreadsheet would run as a formula.
  for (name in names(types)[types == "text"]) table[[name]] <- sub("^'(?=\\s*[-=+@])", "", table[[name]], perl = TRUE)
  table
}

# Parquet has timestamps, whose clock times are those of the labels in a CSV file.
moments_of <- function(moments, style) {
  known <- unique(moments)
  labels <- format(known, "%Y-%m-%dT%H:%M", tz = "UTC")
  if (all(endsWith(labels, "T00:00"), na.rm = TRUE)) labels <- substr(labels, 1, 10)
  dates <- dates_of(labels, TRUE, style)
  if (!is.null(style$end_months) && all(endsWith(labels, "-01"), na.rm = TRUE)) {
    # A timestamp is a period's start. Its length is taken from the caller's dates.
    span <- months_in_period(style$end_months)
    if (any(as.POSIXlt(dates)$mon %% span != 0, na.rm = TRUE)) span <- 1
    dates <- month_ends(dates, span, style$end_months)
  }
  dates[match(moments, known)]
}

# A period becomes its first day or a month end. Labels that are not all dates or numbers are left as they are.
dates_of <- function(labels, is_dated, style) {
  known <- unique(labels[!is.na(labels) & nzchar(labels)])
  if (!is_dated && all(grepl("^-?[0-9]+$", known))) {
    return(as.integer(labels))
  }
  if (length(known) == 0) {
    return(as.Date(rep(NA, length(labels))))
  }
  if (!all(grepl("^[0-9]{4}(-[QH][1-4]|-[0-9]{2}(-[0-9]{2}(T[0-9:]{5})?)?)?$", known))) {
    return(labels)
  }
  first_months <- c(Q1 = "01", Q2 = "04", Q3 = "07", Q4 = "10", H1 = "01", H2 = "07")
  parts <- substring(known, 6)
  starts <- ifelse(parts %in% names(first_months), paste0(substr(known, 1, 5), first_months[parts]), known)
  starts <- paste0(starts, substring("0000-01-01T00:00", nchar(starts) + 1, 16))
  dates <- if (any(grepl("T", known, fixed = TRUE))) {
    as.POSIXct(starts, format = "%Y-%m-%dT%H:%M", tz = style$time_zone)
  } else {
    as.Date(starts, "%Y-%m-%d")
  }
  are_months <- nchar(known) <= 7
  if (!is.null(style$end_months) && inherits(dates, "Date") && any(are_months)) {
    spans <- ifelse(parts == "", 12, ifelse(startsWith(parts, "H"), 6, ifelse(startsWith(parts, "Q"), 3, 1)))
    dates[are_months] <- month_ends(dates[are_months], spans[are_months], style$end_months)
  }
  dates[match(labels, known)]
}
