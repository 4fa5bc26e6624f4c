# Finds the names that some code may take from its surroundings. A name too many costs only a needless recomputation,
# so any doubt counts as a use. Unlike codetools, this sees formulas, and a variable that is read before it is set.

# Each name is itself named "function" if only a function can be meant, and otherwise "any", as get() has it.
# The name of an option is named "option".
free_names <- function(code, bound = character()) {
  if (is.name(code)) {
    name <- sub("^\\.\\.[0-9]+$", "...", as.character(code))
    return(c(any = setdiff(name, c(bound, ""))))
  }
  if (is.character(code) && length(code) == 1) {
    # Text may name a function, as in do.call("helper", arguments), or be a formula.
    as_function <- if (isTRUE(nchar(code, "bytes") %in% 1:200)) c("function" = unname(code))
    return(c(as_function, free_in_texts(formula_texts(code), bound)))
  }
  if (is.call(code)) c(free_in_call(code, bound), named_by_text(code, bound))
}

formula_texts <- function(texts) texts[grepl("~", texts, fixed = TRUE, useBytes = TRUE)]

# Text that is not code names nothing.
free_in_texts <- function(texts, bound) {
  free_in_text <- function(text) {
    tryCatch(free_in_all(suppressWarnings(str2expression(text)), bound), error = function(error) NULL)
  }
  unlist(lapply(unname(texts), free_in_text))
}

# Some functions take an option's name, or code, as text.
named_by_text <- function(code, bound) {
  head <- code[[1]]
  if (is.call(head) && identical(head[[1]], as.name("::"))) head <- head[[3]]
  if (identical(head, as.name("getOption"))) {
    texts <- texts_in(code)
    stats::setNames(texts, rep("option", length(texts)))
  } else if (is.name(head) && as.character(head) %in% code_readers) {
    free_in_texts(texts_in(code), bound)
  }
}

code_readers <- c("as.formula", "formula", "reformulate", "parse", "str2lang", "str2expression")

texts_in <- function(code) {
  texts <- as.character(if (is.call(code)) unlist(lapply(as.list(code), texts_in)) else if (is.character(code)) code)
  texts[!is.na(texts) & nzchar(texts)]
}

free_in_all <- function(parts, bound) unlist(lapply(unname(as.list(parts)), free_names, bound))

free_in_call <- function(code, bound) {
  if (!is.name(code[[1]])) {
    return(free_in_all(code, bound))
  }
  head <- as.character(code[[1]])
  parts <- as.list(code)[-1]
  in_parts <- switch(head,
    "::" = ,
    ":::" = NULL,
    "$" = ,
    "@" = free_in_all(parts[1], bound),
    "function" = free_in_all(c(as.list(parts[[1]]), parts[2]), c(bound, names(parts[[1]]))),
    "for" = c(free_in_all(parts[2], bound), free_in_all(parts[3], c(bound, as.character(parts[[1]])))),
    "{" = free_in_block(parts, bound),
    "=" = ,
    "<-" = c(if (is.call(parts[[1]])) free_in_target(parts[[1]], bound), free_in_all(parts[2], bound)),
    "<<-" = c(free_in_target(parts[[1]], character()), free_in_all(parts[2], bound)),
    "get" = ,
    "get0" = ,
    "exists" = free_in_all(lapply(parts, function(part) if (is.character(part)) as.name(part) else part), bound),
    free_in_all(parts, bound)
  )
  c("function" = head, in_parts)
}

free_in_block <- function(statements, bound) {
  found <- character()
  for (statement in statements) {
    found <- c(found, free_names(statement, bound))
    assigns <- is.call(statement) && deparse(statement[[1]])[1] %in% c("<-", "=") && is.name(statement[[2]])
    if (assigns) bound <- c(bound, as.character(statement[[2]]))
  }
  found
}

# An assignment such as label(x) <- value calls the function `label<-`.
free_in_target <- function(target, bound) {
  if (!is.call(target) || !is.name(target[[1]])) {
    return(free_names(target, bound))
  }
  c("function" = paste0(target[[1]], "<-"), free_names(target, bound), free_in_target(target[[2]], bound))
}
