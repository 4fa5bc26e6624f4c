# Turns the arguments' values into the command's flags.

flags_of <- function(name, value, kind, is_local) {
  if (name == "since" && inherits(value, "armar_result")) value <- folder_of(value)
  if (length(value) == 0) refuse("`", name, "` is empty. Give a value, or leave it out.")
  texts <- if (name == "methods") {
    method_specs(value, is_local)
  } else if (is.function(value)) {
    function_reference(value, is_local)
  } else {
    switch(kind,
      switch = switch_text(value, name),
      value = ,
      path = single_text(value, name),
      list = list_items(value, name),
      repeated = with_names(vapply(as.list(value), function(item) paste(as_text(item, name), collapse = ","), "")),
      file = side_file(value, name),
      files = if (identical(value, "none")) value else input_files(value, name)
    )
  }
  if (kind == "path") texts <- path.expand(texts)
  paste0("--", if (name == "grid") "set" else chartr("_", "-", name), "=", texts)
}

switch_text <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) refuse("`", name, "` must be TRUE or FALSE.")
  tolower(value)
}

single_text <- function(value, name) {
  if (length(value) != 1) refuse("`", name, "` takes one value, and was given ", length(value), ".")
  as_text(value, name)
}

# A pair within a list is a range, as in periods = list(c(2007, 2009), c(2010, NA)).
list_items <- function(value, name) {
  if (name == "bounds" && is.numeric(value) && length(value) == 2 && is.null(names(value))) value <- list(value)
  if (inherits(value, "POSIXlt")) value <- as.POSIXct(value)
  item_text <- function(item) {
    if (length(item) == 1) {
      return(as_text(item, name))
    }
    if (length(item) != 2) refuse("Each item of `", name, "` must be one value, or the two ends of a range.")
    is_closed <- !is.na(item) & !is.infinite(item)
    paste(replace(c("", ""), is_closed, as_text(item[is_closed], name)), collapse = "..")
  }
  texts <- if (is.list(value)) vapply(value, item_text, "") else as_text(value, name)
  with_names(stats::setNames(texts, names(value)))
}

names_of <- function(values) if (is.null(names(values))) character(length(values)) else names(values)

with_names <- function(texts) paste0(names_of(texts), ifelse(nzchar(names_of(texts)), "=", ""), texts)

as_text <- function(values, name) {
  if (!is.atomic(values)) refuse("`", name, "` cannot take a value of class ", class(values)[1], ".")
  if (anyNA(values)) refuse("`", name, "` has a missing value.")
  if (inherits(values, "POSIXct")) {
    sub(" 00:00$", "", format(values, "%Y-%m-%d %H:%M", tz = if (!is_midnight(values)) "UTC" else time_zone(values)))
  } else if (is.logical(values)) {
    tolower(values)
  } else if (is.numeric(values)) {
    vapply(as.double(values), number_text, "")
  } else {
    as.character(values)
  }
}

# Fifteen digits if they give the number back, and otherwise seventeen. R's own parser may be off in the last place.
number_text <- function(number) {
  short <- sprintf("%.15g", number)
  if (!is.finite(number) || jsonlite::parse_json(short) == number) short else sprintf("%.17g", number)
}

# A named vector stands for a table with a row for each series.
side_file <- function(value, name) {
  if (is.atomic(value) && !is.null(names(value)) && name %in% c("groups", "codes", "descriptions")) {
    heading <- c(groups = "group", codes = "transform", descriptions = "description")[[name]]
    value <- stats::setNames(data.frame(names(value), unname(value)), c("series", heading))
  }
  single_text(input_files(value, name, independent = name == "actuals"), name)
}
