fail <- function(message, class, ...) {
  stop(errorCondition(message, ..., class = c(class, "armar_error")))
}

refuse <- function(...) fail(paste0(...), "armar_input_error")

# The command's messages name flags, where the caller gave arguments.
in_r_terms <- function(text) {
  found <- gregexpr("(?<![\\w-])--[a-z][a-z0-9-]*", text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), function(flags) {
    arguments <- chartr("-", "_", substring(flags, 3))
    is_known <- arguments %in% unlist(lapply(option_kinds, names))
    replace(flags, is_known, sprintf("`%s`", arguments[is_known]))
  })
  text
}

# The command repeats the start of each of the summary's warnings in its log, which may also have others.
warnings_of <- function(summary, log) {
  texts <- vapply(summary$warning_details, function(details) details$text, "")
  codes <- vapply(summary$warning_details, function(details) details$code, "")
  joined <- strsplit(gsub("\n +", " ", paste(log, collapse = "\n")), "\n", fixed = TRUE)[[1]]
  logged <- sub("^warning: ", "", grep("^warning: ", joined, value = TRUE))
  others <- Filter(function(text) !any(startsWith(texts, sub("[. ]+$", "", text))), logged)
  stats::setNames(in_r_terms(c(texts, others)), c(codes, rep("other", length(others))))
}

signal_warnings <- function(warnings) {
  for (k in seq_along(warnings)) {
    warning(warningCondition(warnings[[k]], code = names(warnings)[k], class = "armar_warning"))
  }
}

error_in <- function(log, status) {
  first <- match(TRUE, startsWith(log, "error: "))
  if (is.na(first)) {
    return(paste(c(sprintf("The armar command ended with code %d.", status), utils::tail(log, 20)), collapse = "\n"))
  }
  in_r_terms(sub("^error: ", "", log[first]))
}
