# A result is the command's summary. Its tables stay in the run's folder until they are asked for.

new_result <- function(json, log, style) {
  summary <- jsonlite::parse_json(json)
  result <- jsonlite::parse_json(json, simplifyVector = TRUE)
  result$answer <- in_r_terms(as.character(result[["answer"]]))
  result$warnings <- warnings_of(summary, log)
  result$log <- log
  for (name in intersect(c("folder", "report"), names(result))) result[[name]] <- absolute_path(result[[name]])
  # The tables have the same rows, with their dates.
  result[c("results", "pairs", "warning_details")] <- NULL
  structure(result, style = style, run = run_in(result[["folder"]]), class = "armar_result")
}

# What tells the run in a folder from any other; NULL if it holds none.
run_in <- function(folder) {
  record <- file.path(folder, "run.json")
  if (length(record) == 1 && file.exists(record)) jsonlite::read_json(record)[c("fingerprint", "data_hash")]
}

# Where a run's files are, as a later round with the same `out` moves them.
folder_of <- function(result) {
  folder <- .subset2(result, "folder")
  run <- attr(result, "run")
  held <- run_in(folder)
  if (is.null(run) || is.null(held) || identical(held, run)) {
    return(folder)
  }
  rounds <- list.dirs(file.path(folder, "earlier"), recursive = FALSE)
  kept <- Find(function(round) identical(run_in(round), run), rounds)
  # A larger study of the same data holds all this one's forecasts.
  if (is.null(kept) && !identical(held$data_hash, run$data_hash)) {
    refuse("The result's folder, ", folder, ", now holds a run on other data. Run it again with another `out`.")
  }
  if (is.null(kept)) folder else kept
}

# For a command that writes tables without listing them.
with_folder <- function(result, folder) {
  result$folder <- absolute_path(folder)
  result$tables <- list.files(folder, "\\.(csv|parquet)$")
  result
}

table_files <- function(result) {
  files <- as.character(.subset2(result, "tables"))
  stats::setNames(files, chartr("-", "_", tools::file_path_sans_ext(files)))
}

table_of <- function(result, name) {
  files <- table_files(result)
  file <- files[chartr("-", "_", sub("\\.(csv|parquet)$", "", name))]
  if (length(file) != 1 || is.na(file)) {
    refuse("The result has no table '", toString(name), "'. It has: ", toString(names(files)), ".")
  }
  path <- file.path(folder_of(result), file)
  if (!file.exists(path)) refuse(path, " is gone. To keep a run's files beyond the session, give `out`.")
  types <- unlist(.subset2(result, "columns")[[file]])
  read_table(path, types, isTRUE(.subset2(result, "dated")), attr(result, "style"))
}

`[[.armar_result` <- function(x, i, ...) {
  if (identical(i, "table")) {
    function(name) table_of(x, name)
  } else if (i %in% setdiff(names(table_files(x)), "warnings")) {
    # A simulation's warnings.csv must not hide the run's own warnings.
    table_of(x, i)
  } else {
    .subset2(x, i)
  }
}

`$.armar_result` <- function(x, name) x[[name]]

.DollarNames.armar_result <- function(x, pattern = "") { # nolint: object_name_linter. It is a method of utils.
  grep(pattern, union(c(names(x), "table"), names(table_files(x))), value = TRUE)
}

print.armar_result <- function(x, ...) {
  for (paragraph in x$answer) writeLines(c(strwrap(paragraph), ""))
  if (length(x$warnings) > 0) writeLines(sprintf("Warnings: %d, in $warnings", length(x$warnings)))
  if (length(x$tables) > 0) writeLines(strwrap(paste("Tables:", toString(names(table_files(x)))), exdent = 2))
  if (!is.null(x$report)) writeLines(paste("Report:", x$report))
  if (!is.null(x$id)) writeLines(sprintf("The cluster has run %s, which fetch() collects.", x$id))
  invisible(x)
}
