# Turns the argument `methods` into the command's specs.

with_keys <- function(method, ...) {
  keys <- list(...)
  if (!is.function(method) && !(is.character(method) && length(method) == 1)) {
    refuse("with_keys() takes a function, or the name of a method.")
  }
  if (length(keys) == 0 || !all(nzchar(names_of(keys)))) refuse("with_keys() needs keys, each with a name.")
  structure(list(method = method, keys = keys, name = written_name(substitute(method))), class = "armar_method")
}

written_name <- function(code) {
  if (is.call(code) && identical(code[[1]], quote(`::`))) code <- code[[3]]
  if (is.name(code) && grepl("^[[:alpha:]][[:alnum:]._]*$", as.character(code))) as.character(code) else "own"
}

# A function without a name in the list takes the one by which the call refers to it.
name_functions <- function(methods, code) {
  if (is.function(methods) || inherits(methods, "armar_method")) {
    methods <- list(methods)
    code <- call("list", code)
  }
  methods <- as.list(methods)
  is_written_out <- is.call(code) && deparse(code[[1]])[1] %in% c("list", "c") && length(code) == length(methods) + 1
  names <- names_of(methods)
  for (k in which(!nzchar(names))) {
    method <- methods[[k]]
    name <- if (is.function(method)) {
      written_name(if (is_written_out) code[[k + 1]])
    } else if (inherits(method, "armar_method") && is.function(method$method)) {
      method$name
    }
    if (!is.null(name)) names[k] <- utils::tail(make.unique(c(names, name), sep = "-"), 1)
  }
  stats::setNames(methods, names)
}

method_specs <- function(methods, is_local) {
  specs <- lapply(methods, method_spec, is_local)
  if (any(lengths(specs) != 1 & nzchar(names(specs)))) refuse("A name in `methods` must stand for one method.")
  with_names(unlist(specs))
}

method_spec <- function(method, is_local) {
  if (is.function(method)) {
    function_reference(method, is_local)
  } else if (inherits(method, "armar_method")) {
    keys <- paste0(chartr("_", "-", names(method$keys)), "=", Map(key_text, method$keys, names(method$keys)))
    sprintf("%s(%s)", method_spec(method$method, is_local), paste(keys, collapse = ","))
  } else if (is.character(method) && !anyNA(method)) {
    unname(method)
  } else {
    refuse("`methods` takes names, specs and functions, and not a value of class ", class(method)[1], ".")
  }
}

# Several values make a grid. A vector within a list is one value.
key_text <- function(values, name) {
  value_text <- function(value) {
    texts <- if (is.null(value)) "NULL" else as_text(value, name)
    if (is.character(value)) texts <- sprintf(ifelse(grepl("\"", texts), "'%s'", "\"%s\""), texts)
    if (length(texts) == 1) texts else sprintf("[%s]", paste(texts, collapse = ","))
  }
  paste(vapply(if (is.null(values)) list(NULL) else as.list(values), value_text, ""), collapse = "|")
}
