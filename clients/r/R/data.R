# Turns data frames and time series into files for the command. Parquet keeps every digit, and text stays text.

# The paths of some data: a path, a result, a table, a series, or a list of any of them.
input_files <- function(value, name, independent = FALSE) {
  items <- flatten_inputs(value)
  is_series <- vapply(items, function(item) is.numeric(item) && (stats::is.ts(item) || is.null(dim(item))), TRUE)
  is_series <- is_series & !vapply(items, inherits, TRUE, "zoo")
  items <- c(items[!is_series], if (any(is_series)) series_tables(items[is_series], independent))
  stems <- make.unique(replace(names_of(items), !nzchar(names_of(items)), name), sep = "-")
  unlist(Map(input_file, items, stems), use.names = FALSE)
}

flatten_inputs <- function(value) {
  if (!is.list(value) || is.object(value)) {
    return(list(value))
  }
  parts <- lapply(value, flatten_inputs)
  as.list(do.call(c, parts))
}

input_file <- function(item, stem) {
  if (inherits(item, "armar_result")) {
    return(folder_of(item))
  }
  if (is.character(item) && is.null(dim(item)) && !anyNA(item)) {
    return(path.expand(item))
  }
  if (!is.data.frame(item) && !is.matrix(item) && !inherits(item, "zoo")) {
    refuse("Data must be a data frame, a time series, a path or a list of them, and not of class ", class(item)[1], ".")
  }
  table <- plain_table(item)
  store(function(path) nanoparquet::write_parquet(table, path), paste0(gsub("[/\\\\:*?\"<>|]", "-", stem), ".parquet"))
}

plain_table <- function(table) {
  dates <- if (inherits(table, "zoo")) stats::time(table)
  table <- as.data.frame(table)
  if (nrow(table) == 0 || ncol(table) == 0) refuse("The data frame is empty.")
  columns <- Map(plain_column, as.list(table), names(table))
  has_dates <- any(vapply(columns, inherits, TRUE, c("Date", "POSIXct"))) || "date" %in% tolower(names(columns))
  if (is.null(dates) && !has_dates && are_labels(attr(table, "row.names"))) dates <- row.names(table)
  list2DF(c(if (!is.null(dates)) list(date = plain_column(dates, "date")), columns))
}

# Row names may be dates. Those that R makes up as it binds rows, such as 3.1, are not.
are_labels <- function(row_names) is.character(row_names) && all(grepl("(^|[^0-9.])[12][0-9]{3}", row_names))

plain_column <- function(column, name) {
  if (inherits(column, "POSIXt")) {
    column <- as.POSIXct(column)
    return(if (is_midnight(column)) as.Date(column, tz = time_zone(column)) else .POSIXct(as.double(column), "UTC"))
  }
  if (is.list(column) || NCOL(column) != 1) {
    refuse("The column '", name, "' holds a list or a matrix. Leave it out, or make plain columns of it.")
  }
  if (inherits(column, "Date")) {
    .Date(floor(as.double(column)))
  } else if (is.numeric(column) || is.logical(column)) {
    as.double(column)
  } else {
    enc2utf8(as.character(column))
  }
}

time_zone <- function(times) c(attr(times, "tzone"), "")[1]

is_midnight <- function(times) all(format(times, "%H%M%S") == "000000", na.rm = TRUE)

# Independent series go into one long table. Others go into a wide table for each frequency.
series_tables <- function(items, independent) {
  series <- single_series(items)
  if (independent) {
    if (length(unique(vapply(series, is_dated, TRUE))) > 1) refuse("Some of the series have dates, and some have none.")
    return(list(data.frame(
      unique_id = rep(names(series), lengths(series)),
      ds = do.call(c, lapply(unname(series), periods_of)),
      y = as.double(unlist(series, use.names = FALSE))
    )))
  }
  frequencies <- vapply(series, stats::frequency, 1)
  lapply(unname(split(series, -frequencies)), function(group) {
    joined <- do.call(stats::ts.union, unname(group))
    values <- matrix(as.double(joined), ncol = length(group), dimnames = list(NULL, names(group)))
    periods <- stats::setNames(list(periods_of(joined)), if (is_dated(joined)) "date" else "period")
    data.frame(periods, values, check.names = FALSE)
  })
}

single_series <- function(items) {
  columns_of <- function(item) {
    if (length(item) == 0) refuse("A series is empty.")
    if (NCOL(item) == 1 && is.null(colnames(item))) {
      return(list(stats::as.ts(drop(item))))
    }
    stats::setNames(lapply(seq_len(ncol(item)), function(j) item[, j]), colnames(item))
  }
  series <- do.call(c, lapply(items, columns_of))
  unnamed <- which(!nzchar(names_of(series)))
  names(series) <- replace(names_of(series), unnamed, paste0("y", if (length(series) > 1) unnamed))
  repeated <- names(series)[duplicated(names(series))]
  if (length(repeated) > 0) refuse("Two series are named '", repeated[1], "'.")
  series
}

# A ts tells its dates only if it starts in a plausible year and its periods are whole months.
is_dated <- function(series) {
  stats::frequency(series) %in% c(1, 2, 3, 4, 6, 12) && stats::tsp(series)[1] >= 1200 && stats::tsp(series)[2] <= 2300
}

periods_of <- function(series) {
  frequency <- stats::frequency(series)
  steps <- seq_len(NROW(series)) - 1
  start <- stats::tsp(series)[1]
  if (!is_dated(series)) {
    return(as.integer(steps + if (start < 1200) round((start - 1) * frequency) + 1 else 1))
  }
  months <- round(12 * start) + steps * 12 / frequency
  as.Date(sprintf("%d-%d-01", months %/% 12, months %% 12 + 1))
}

# Without dates, the command must be told the season that the series' frequency states.
undated_season <- function(inputs) {
  undated <- Filter(function(item) stats::is.ts(item) && !is_dated(item), flatten_inputs(inputs))
  seasons <- unique(round(vapply(undated, stats::frequency, 1)))
  if (length(seasons) > 1) refuse("The series have no dates and differ in frequency. Give each frequency by itself.")
  if (length(seasons) == 1 && seasons > 1) seasons
}
