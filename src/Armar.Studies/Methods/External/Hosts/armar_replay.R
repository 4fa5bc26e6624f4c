# One replication of a simulation, with the random numbers that it has in Armar.
#
# Put browser() in your own function, or set options(error = recover), and source() this file in an R session.
# It stops at the first error.

script <- function(path) {
  scope <- new.env(parent = globalenv())
  source(path, scope, keep.source = TRUE, encoding = "UTF-8")
  scope
}

module <- asNamespace

start_stream <- function(seed) {
  global <- globalenv()
  global[[".Random.seed"]] <- c(10407L, as.integer(seed))
}

generate <- function(label, run, seed, variables) {
  writeLines(label)
  force(run)
  start_stream(seed)
  drawn <- do.call(run, variables)
  if (is.list(drawn) && !is.data.frame(drawn) && "data" %in% names(drawn)) drawn[["data"]] else drawn
}

# R copies a value when it is changed, unless it is an environment or a data.table.
holds_reference <- function(value) {
  is.environment(value) || inherits(value, "data.table") ||
    (is.list(value) && any(vapply(unclass(value), holds_reference, TRUE)))
}

own_copy <- function(data) {
  if (!holds_reference(data)) {
    return(data)
  }
  copied <- unserialize(serialize(data, NULL))
  # A data.table that was unserialized has no room for new columns.
  if (isNamespaceLoaded("data.table")) data.table::copy(copied) else copied
}

estimate <- function(data, name, run, seed, keys) {
  data <- own_copy(data)
  parameters <- names(formals(run))
  known <- match(chartr("-.", "__", names(keys)), chartr("-.", "__", parameters))
  names(keys)[!is.na(known)] <- parameters[known[!is.na(known)]]
  start_stream(seed)
  result <- unlist(do.call(run, c(list(quote(data)), keys)))
  writeLines(paste0("  ", name, ": ", toString(paste(names(result), result))))
}
