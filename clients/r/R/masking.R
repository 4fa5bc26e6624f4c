# Other packages have functions named like the verbs, such as stats::simulate and forecast::forecast. Attaching this
# package hides them, so calls that are meant for them are passed on.

masked_function <- function(verb) {
  for (package in setdiff(grep("^package:", search(), value = TRUE), "package:armar")) {
    found <- get0(verb, as.environment(package), mode = "function", inherits = FALSE)
    if (!is.null(found) && !identical(found, get(verb))) {
      return(found)
    }
  }
  NULL
}

is_for_masked <- function(call, inputs, options, argument_names) {
  if (is.call(call[[1]]) && identical(call[[1]][[2]], quote(armar))) {
    return(FALSE)
  }
  if (length(inputs) == 0) {
    return(any(c("object", "x") %in% argument_names))
  }
  input <- inputs[[1]]
  # Both packages forecast a bare series. Only an argument that forecast::forecast lacks makes the call ours.
  if (is.numeric(input)) {
    return(all(options %in% c("level", "lambda", "seed")))
  }
  is_table <- is.data.frame(input) && !inherits(input, "mdl_df")
  is.object(input) && !is_table && !inherits(input, "armar_result")
}

# The first argument has been evaluated, and may have fitted a model, so it is passed by its value.
masked_call <- function(other, matched, first, inputs) {
  matched[[1]] <- other
  if (length(inputs) > 0) {
    if (!is.name(matched[[first]])) matched[[first]] <- call("quote", inputs[[1]])
    names(matched)[names(matched) == first] <- ""
  }
  matched
}
