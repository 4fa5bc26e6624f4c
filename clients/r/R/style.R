# Notes what the caller's data was like, so that the tables of a result can be joined to it.

# The first table among the inputs decides. A result that is reported again keeps its own style.
style_for <- function(inputs, options) {
  items <- flatten_inputs(inputs)
  first <- Find(function(item) inherits(item, c("data.frame", "zoo", "armar_result")), items)
  style <- if (inherits(first, "armar_result")) {
    attr(first, "style")
  } else if (inherits(first, "zoo")) {
    list(end_months = end_months(list(stats::time(first))))
  } else {
    list(key_type = key_type(as.list(first), options[["key_columns"]]), end_months = end_months(as.list(first)))
  }
  earlier <- unlist(lapply(items, function(item) attr(item, "style")[["time_zone"]]))
  style$time_zone <- c(options[["time_zone"]], earlier, "UTC")[1]
  style
}

# "integer" or "double", if numbers name the series of a long table.
key_type <- function(columns, key_columns) {
  keys <- Find(is.numeric, columns[names(columns) %in% c("unique_id", key_columns)])
  if (!is.null(keys)) typeof(keys)
}

# The months of the year in which the data has dates, if each date is the last day of its month.
end_months <- function(columns) {
  dates <- Find(function(column) inherits(column, c("Date", "POSIXt")), columns)
  days <- if (!is.null(dates)) plain_column(unique(dates[!is.na(dates)]), "date")
  if (inherits(days, "Date") && length(days) > 0 && isTRUE(all(as.POSIXlt(days + 1)$mday == 1))) {
    unique(as.POSIXlt(days)$mon + 1)
  }
}

# The length in months of the calendar periods by which the command names dates in these months.
months_in_period <- function(months) Find(function(span) length(unique(months %% span)) == 1, c(12, 6, 3, 1))

# The month end that dates each period of `spans` months. A year may end in June, if the data's years do.
month_ends <- function(starts, spans, months) {
  months_to_end <- function(span) {
    places <- unique((months - 1) %% span) + 1
    if (length(places) == 1) places else span
  }
  parts <- as.POSIXlt(starts)
  following <- 12 * (parts$year + 1900) + parts$mon + vapply(spans, months_to_end, 1)
  as.Date(sprintf("%d-%d-01", following %/% 12, following %% 12 + 1), "%Y-%m-%d") - 1
}

# Names that are not all whole numbers are left as they are.
keys_of <- function(keys, type) {
  if (is.null(type) || !all(grepl("^(0|-?[1-9][0-9]{0,15})$", unique(keys[!is.na(keys)])))) {
    return(keys)
  }
  numbers <- as.double(keys)
  if (type == "integer" && all(abs(numbers) <= .Machine$integer.max, na.rm = TRUE)) as.integer(numbers) else numbers
}
