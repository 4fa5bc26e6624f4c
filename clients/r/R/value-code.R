# The code that makes a value again, for the script of a function.

empty_argument <- unname(as.list(formals(function(argument) NULL)))

value_code <- function(value, script) {
  if (identical(value, empty_argument[[1]])) {
    return("quote(expr = )")
  }
  script$classes <- union(script$classes, oldClass(value))
  if (isS4(value)) {
    script$packages <- union(script$packages, setdiff(attr(class(value), "package"), c(default_packages, ".GlobalEnv")))
  }
  if (inherits(value, "connection") || typeof(value) %in% c("externalptr", "weakref")) {
    fail("holds a connection or a pointer that another R cannot use. Make it within the function.", "armar_unsendable")
  }
  # A data.table mends this pointer to itself when it is first changed.
  if (inherits(value, "data.table")) attr(value, ".internal.selfref") <- NULL
  if (is_data(value)) {
    return(data_code(value, script))
  }
  packaged <- if (is.function(value)) packaged_code(value)
  if (is.null(packaged)) with_attributes(bare_code(value, script), value, script) else packaged
}

# Whether a value holds no code, environment or S4 object.
is_data <- function(value) {
  if (isS4(value) || (!is.null(value) && !is.atomic(value) && typeof(value) != "list")) {
    return(FALSE)
  }
  all(vapply(c(if (is.list(value)) unclass(value), unname(attributes(value))), is_data, TRUE))
}

bare_code <- function(value, script) {
  switch(typeof(value),
    closure = closure_code(value, script),
    environment = environment_code(value, script),
    symbol = ,
    language = language_code(value, script),
    list = items_code(unclass(value), script),
    pairlist = ,
    expression = sprintf("as.%s(%s)", typeof(value), items_code(as.list(value), script)),
    S4 = "methods:::.defaultPrototype",
    data_code(asS4(`attributes<-`(value, NULL), FALSE, FALSE), script)
  )
}

with_attributes <- function(code, value, script) {
  kept <- attributes(value)
  kept <- kept[setdiff(names(kept), c("srcref", "srcfile", "wholeSrcref"))]
  if (length(kept) == 0 || (is.environment(value) && !startsWith(code, ".scope"))) {
    return(code)
  }
  # A formula needs only its own variables from its environment.
  scope <- kept[[".Environment"]]
  kept[[".Environment"]] <- NULL
  code <- sprintf("`attributes<-`(%s, %s)", code, items_code(kept, script))
  if (isS4(value)) code <- sprintf("asS4(%s)", code)
  if (!is.environment(scope)) {
    return(code)
  }
  capture_free_names(`attributes<-`(value, NULL), scope, script)
  sprintf("`environment<-`(%s, %s)", code, scope_code(scope, script))
}

items_code <- function(items, script) {
  codes <- vapply(seq_along(items), function(k) value_code(items[[k]], script), "")
  labels <- ifelse(nzchar(names_of(items)), paste(encodeString(names_of(items), quote = "\""), "= "), "")
  sprintf("list(%s)", paste0(labels, codes, collapse = ", "))
}

# A package's own function is named, and not copied.
packaged_code <- function(fun) {
  if (is.primitive(fun)) {
    return(sub("^.*\\.Primitive", ".Primitive", deparse(fun)[1]))
  }
  home <- environment(fun)
  if (isNamespace(home)) {
    name <- Find(function(name) identical(home[[name]], fun), sort(names(home), method = "radix"))
    if (!is.null(name)) sprintf("%s:::`%s`", getNamespaceName(home), name)
  }
}

closure_code <- function(fun, script) {
  attributes(fun) <- NULL
  fun <- utils::removeSource(fun)
  definition <- call("function", formals(fun), body(fun), NULL)
  capture_free_names(definition, environment(fun), script)
  sprintf("eval(%s, %s)", language_code(definition, script), scope_code(environment(fun), script))
}

# An environment that is used as a value may be asked for any of its variables.
environment_code <- function(scope, script) {
  code <- scope_code(scope, script)
  if (startsWith(code, ".scope")) {
    for (name in sort(names(scope), method = "radix")) capture(name, scope, script)
  }
  code
}

# Code that was put together by a program may hold values that have no text, and is then made part by part.
language_code <- function(code, script) {
  attributes(code) <- NULL
  text <- exact_text(code, function(parsed) identical(parsed, code))
  if (is.null(text)) sprintf("as.call(%s)", items_code(as.list(code), script)) else sprintf("quote(%s)", text)
}

# The text of a value, if it parses to the very same value.
exact_text <- function(value, is_same) {
  for (numbers in c("digits17", "hexNumeric")) {
    control <- c("keepNA", "keepInteger", "niceNames", "showAttributes", numbers)
    text <- paste(deparse(value, backtick = TRUE, control = control), collapse = "\n")
    if (tryCatch(is_same(str2lang(text)), error = function(error) FALSE)) {
      return(text)
    }
  }
  NULL
}

# Data that is too large for the script goes into a file, whose path changes with its contents.
data_code <- function(value, script) {
  is_same <- function(parsed) identical(eval(parsed, baseenv()), value, num.eq = FALSE)
  text <- if (utils::object.size(value) < script$room) exact_text(value, is_same)
  if (!is.null(text) && nchar(text, "bytes") < script$room) {
    script$room <- script$room - nchar(text, "bytes")
    return(text)
  }
  if (!script$is_local) fail("holds more data than can travel to a cluster with it.", "armar_unsendable")
  path <- store(function(path) saveRDS(value, path, version = 2, compress = FALSE), "value.rds")
  sprintf("readRDS(file.path(Sys.getenv(\"R_ARMAR_WORK_FOLDER\"), \"%s/value.rds\"))", basename(dirname(path)))
}
