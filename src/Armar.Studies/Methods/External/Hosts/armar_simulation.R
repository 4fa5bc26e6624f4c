# Runs a simulation's generator and estimators, many replications to a request. The data stays in this process.
words_per_seed <- 6
numbers_file <- file.path(Sys.getenv("TMPDIR"), "armar_numbers")
global <- globalenv()
functions <- list()

# The state of L'Ecuyer's generator is six numbers, so no two streams start alike, as two of set.seed()'s might.
start_stream <- function(words) global[[".Random.seed"]] <- c(10407L, words)

# A lone number loses its own name, such as the one that coef() gives it.
plain <- function(value, truths = NULL) {
  if (is.null(value)) {
    return(NaN)
  }
  if (is.data.frame(value) || (is.matrix(value) && length(value) > 1 && !is.null(dimnames(value)))) {
    value <- by_column_and_row(value, truths)
  }
  if (is.list(value)) {
    return(lapply(with_names(value), plain))
  }
  if (!is.numeric(value) && !is.logical(value)) {
    stop("a result holds only numbers, and this one has an object of class ", class(value)[1])
  }
  if (length(value) < 2) {
    return(as.double(value))
  }
  with_names(without_own_names(structure(as.double(value), names = names(value)), truths))
}

# A lone row loses its name too, unless the truth has it.
by_column_and_row <- function(table, truths) {
  rows <- if (is.matrix(table)) rownames(table) else attr(table, "row.names")
  if (!is.character(rows) || (length(rows) == 1 && !rows %in% truths)) rows <- NULL
  column <- function(j) structure(as.list(if (is.matrix(table)) table[, j] else table[[j]]), names = rows)
  structure(lapply(seq_len(ncol(table)), column), names = colnames(table))
}

# c(estimate = coef(fit)[2]) is named estimate.x. The x goes, unless it tells numbers apart or the truth has it.
without_own_names <- function(values, truths) {
  labels <- names(values)
  if (!any(grepl(".", labels, fixed = TRUE))) {
    return(values)
  }
  pattern <- "^(estimate|se|lower|upper|p[._]?value|std[._]?error|stderr|conf[.]low|conf[.]high)[.](.+)$"
  parts <- sub(pattern, "\\1", labels)
  is_lone <- !parts %in% parts[duplicated(parts)] & !sub(pattern, "\\2", labels) %in% c(truths, labels)
  names(values)[is_lone] <- parts[is_lone]
  values
}

with_names <- function(values) {
  if (length(values) > 1 && is.null(names(values))) names(values) <- seq_along(values)
  values
}

# The numbers in a result. A name joins the names, or the positions, that lead to its number.
flatten <- function(result, truths = NULL, columns = NULL) {
  if (!is.list(result) && length(result) < 2) {
    # coef() names a number after a column of the data, which the truth may know by another name.
    if (any(names(result) %in% columns) && !names(result) %in% truths) names(result) <- NULL
    result <- as.list(without_own_names(result, truths))
  }
  numbers <- unlist(plain(result, truths))
  list(names = if (is.null(names(numbers))) rep("", length(numbers)) else names(numbers), numbers = numbers)
}

# A generator that has no truth to give may return its data alone.
generate <- function(call, scope) {
  drawn <- eval(call, scope)
  if (!is.list(drawn) || is.data.frame(drawn) || !"data" %in% names(drawn)) {
    return(list(data = drawn))
  }
  is_known <- names(drawn) %in% c("data", "truth")
  if (!all(is_known)) stop("a generator returns data and truth, and not ", toString(names(drawn)[!is_known]))
  c(flatten(drawn[["truth"]]), list(data = drawn[["data"]]))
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

as_frame <- function(data) {
  frame <- as.data.frame(data, optional = is.list(data))
  is_number <- vapply(frame, function(column) is.null(dim(column)) && (is.numeric(column) || is.logical(column)), TRUE)
  if (!all(is_number)) stop("the column '", names(frame)[!is_number][1], "' does not hold a number in each row")
  list(names = names(frame), numbers = as.double(unlist(frame, use.names = FALSE)))
}

# The outcome of a step, with a note of its first warning and of its error.
attempt <- function(step, call, describe) {
  note <- NULL
  calls <- list()
  outcome <- tryCatch(
    withCallingHandlers(step,
      error = function(error) calls <<- sys.calls(),
      warning = function(warning) {
        if (is.null(note)) note <<- list(warning = conditionMessage(warning)[1])
        if (getOption("warn") < 2) tryInvokeRestart("muffleWarning")
      }
    ),
    error = function(error) {
      note <<- c(note, list(error = "an error", detail = describe(error, calls, call)))
      list()
    }
  )
  outcome$note <- note
  outcome
}

add <- function(request, run, keys) {
  functions[[request$method + 1]] <<- list(
    name = as.name(request$name),
    call = as.call(c(as.name(request$name), quote(data), keys)),
    scope = list2env(structure(list(run), names = request$name), parent = global)
  )
}

# The outcomes of one replication: the truth, the data if it is asked for, and each estimator's result.
replicate_once <- function(generator, estimators, seeds, wants_frame, describe) {
  start_stream(seeds[, 1])
  drawn <- attempt(generate(generator$call, generator$scope), generator$call, describe)
  outcomes <- vector("list", 1 + wants_frame + length(estimators))
  outcomes[[1]] <- drawn[names(drawn) != "data"]
  if (!is.null(drawn$note$error)) {
    return(outcomes)
  }
  data <- drawn[["data"]]
  if (wants_frame) outcomes[[2]] <- attempt(as_frame(data), NULL, describe)
  for (k in seq_along(estimators)) {
    one <- estimators[[k]]
    start_stream(seeds[, k + 1])
    outcomes[[1 + wants_frame + k]] <- attempt(
      flatten(eval(one$call, list(data = own_copy(data)), one$scope), drawn[["names"]], names(data)),
      one$call, describe
    )
  }
  outcomes
}

# Runs the request's first replications, until it has used its time or the reply is large.
run <- function(request, describe) {
  generator <- functions[[request$method + 1]]
  generator$call <- as.call(c(generator$name, request$variables))
  estimators <- functions[unlist(request$estimators) + 1]
  calls <- 1 + length(estimators)
  seeds <- matrix(as.integer(request$numbers), words_per_seed)
  end <- proc.time()[[3]] + request$seconds
  done <- list()
  room <- c(request$names, request$values)
  for (k in seq_len(ncol(seeds) / calls)) {
    own_seeds <- seeds[, (k - 1) * calls + seq_len(calls), drop = FALSE]
    done[[k]] <- replicate_once(generator, estimators, own_seeds, request$frame, describe)
    for (outcome in done[[k]]) room <- room - c(length(outcome$names), length(outcome$numbers))
    if (any(room < 0) || proc.time()[[3]] > end) break
  }
  reply_to(unlist(done, recursive = FALSE))
}

reply_to <- function(outcomes) {
  labels <- lapply(outcomes, `[[`, "names")
  numbers <- lapply(outcomes, `[[`, "numbers")
  notes <- lapply(outcomes, `[[`, "note")
  writeBin(as.double(unlist(numbers, use.names = FALSE)), numbers_file, size = 8, endian = "little")
  list(
    widths = I(lengths(labels)),
    sizes = I(lengths(numbers)),
    names = I(as.character(unlist(labels))),
    notes = lapply(which(lengths(notes) > 0), function(k) c(list(at = k - 1), notes[[k]]))
  )
}

list(add = add, run = run)
