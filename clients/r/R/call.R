# What every verb does. `frame` is the verb's own, and holds its arguments.
run_verb <- function(verb, frame, call, caller) {
  matched <- match.call(get(verb), call, envir = caller)
  given <- intersect(names_of(matched), names(option_kinds[[verb]]))
  first <- names(formals(get(verb)))[1]
  inputs <- if (first %in% names(matched)) list(frame[[first]])
  other <- masked_function(verb)
  if (!is.null(other) && is_for_masked(call, inputs, given, names(matched))) {
    return(eval(masked_call(other, matched, first, inputs), caller))
  }

  further <- eval(quote(list(...)), frame)
  check_further(verb, names(further))
  options <- Filter(Negate(is.null), mget(given, frame))
  if (!is.null(options[["methods"]])) options$methods <- name_functions(options$methods, matched$methods)
  run_study(verb, Filter(Negate(is.null), c(inputs, further)), options)
}

check_further <- function(verb, names) {
  unknown <- names[nzchar(names)]
  if (length(unknown) > 0) {
    known <- names(formals(get(verb)))
    distances <- utils::adist(unknown[1], known)
    advice <- if (min(distances) <= 2) sprintf(" Did you mean `%s`?", known[which.min(distances)])
    refuse(verb, "() has no argument `", unknown[1], "`.", advice, " ?armar::", verb, " lists them all.")
  }
}

run_study <- function(verb, inputs, options) {
  # These list no tables, and without a folder would write none. A report would write over the earlier result's.
  is_unlisted <- verb == "inspect" || !is.null(options[["replay"]])
  if (is.null(options[["out"]]) && (is_unlisted || verb == "report")) options$out <- tempfile(verb, work_folder())
  ended <- run_command(command_line(verb, inputs, options), isTRUE(options[["verbose"]]))
  if (ended$status == 2) refuse(error_in(ended$log, ended$status))

  result <- if (identical(ended$output[1], "{")) {
    new_result(paste(ended$output, collapse = "\n"), ended$log, style_for(inputs, options))
  }
  signal_warnings(result$warnings)
  if (ended$status != 0) fail(error_in(ended$log, ended$status), "armar_run_error", result = result)
  if (is.null(result)) {
    writeLines(ended$output)
    return(invisible(ended$output))
  }
  if (is_unlisted) with_folder(result, options[["out"]]) else result
}

command_line <- function(verb, inputs, options) {
  independent <- isTRUE(options[["independent"]])
  if (independent && is.null(options[["season"]])) options$season <- undated_season(inputs)
  operands <- switch(verb,
    simulate = study_names(inputs),
    fetch = unlist(lapply(inputs, function(run) if (inherits(run, "armar_result")) run$id else as_text(run, "run"))),
    input_files(inputs, "data", independent)
  )
  flags <- lapply(names(options), function(name) {
    flags_of(name, options[[name]], option_kinds[[verb]][[name]], is_local = is.null(options[["cluster"]]))
  })
  c(verb, operands, unlist(flags), "--json")
}

# A simulation is named by its file, or is one of the built-in ones.
study_names <- function(inputs) {
  if (!all(vapply(inputs, is.character, TRUE))) refuse("A simulation is the name of a built-in study, or a file.")
  path.expand(as.character(unlist(inputs)))
}
